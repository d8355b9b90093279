/* Loading a save's output again, when it is not certain that it loads. */
#include "io/read_back.h"

#include "io/load.h"
#include "table/definition.h"

#include <devian/dialect.h>

/* The most memory that a load needs: for the same rows, compared with the table that has them now;
 * and to read one row, compared with its saved size. */
enum { TABLE_GROWTH = 4, ROW_GROWTH = 256 };

static bool is_near_limit(const dv_table *table, const dv_save_notes *notes) {
    size_t limit = table->options.max_table_bytes;
    return table->store.arena.held > limit / TABLE_GROWTH ||
           notes->longest_row > limit / ROW_GROWTH;
}

/* A program that only writes a dialect does not have to decode it. */
static bool can_decode(const dv_options *options) {
    for (size_t i = 0; i < options->n_codecs; i++) {
        if (!options->codecs[i].decode)
            return false;
    }
    return true;
}

static const char *advice_for(const dv_table *table, const dv_save_notes *notes) {
    if (notes->is_protobuf && (table->rules & DV_RULE_REQUIRED_LIST))
        return "protobuf saves an empty list or map as missing, so save JSON or an asset";
    return notes->risks.advice;
}

static bool fail_save(const dv_error *load_error, const char *advice, dv_error *error) {
    if (load_error->code == DV_ERROR_MEMORY)
        return dv_fail_memory(error);
    bool has_advice = advice && load_error->code != DV_ERROR_LIMIT;
    dv_fail(error, load_error->code, "the saved data would not load again: %s%s%s",
            load_error->reason, has_advice ? "; " : "", has_advice ? advice : "");
    if (load_error->path[0])
        dv_error_in_field(error, load_error->path);
    return load_error->line && dv_error_at(error, "row", load_error->line);
}

bool dv_read_back(const dv_table *table, const dv_save_notes *notes, const dv_buffer *saved,
                  dv_error *error) {
    const char *advice = advice_for(table, notes);
    bool may_fail = advice || notes->risks.calls_codec || is_near_limit(table, notes);
    if (!may_fail || (notes->risks.calls_codec && !can_decode(&table->options)))
        return true;
    dv_table *copy = dv_table_new(table->schema, &table->options);
    if (!copy)
        return dv_fail_memory(error);
    dv_error load_error;
    bool loads = notes->load
                     ? notes->load(copy, saved->data, saved->size, DV_LOAD_REPLACE, &load_error)
                     : dv_table_load_lines(copy, notes->mapping, saved->data, saved->size,
                                           DV_LOAD_REPLACE, &load_error);
    dv_table_free(copy);
    /* Codecs are trusted: whether one decodes what it encodes is for its author to say. */
    bool is_codec_fault =
        !loads && !advice && load_error.code == DV_ERROR_VALUE && notes->risks.calls_codec;
    return loads || is_codec_fault || fail_save(&load_error, advice, error);
}
