/* Every way out of a table. Output is built aside, and handed over only when it is whole. */
#include "io/save.h"

#include "dialect/mappings.h"
#include "io/hyve_objects.h"
#include "io/read_back.h"
#include "pb64/pb64.h"
#include "table/definition.h"

/* After so many rows, the output takes room for the rest at once rather than by doubling. */
enum { SAMPLE_ROWS = 512, PREFETCH_AHEAD = 4 };

typedef enum framing { JSON_LINES, DIALECT_LINES, JSON_STREAM, PROTOBUF_STREAM } framing;

typedef struct saver {
    const dv_table *table;
    framing framing;
    dv_line_writer *write_line; /* of DIALECT_LINES */
    dv_json_writer *writer;
    dv_buffer row; /* a JSON row, until its length is known */
    dv_save_notes *notes;
    dv_error *error;
} saver;

static inline bool end_line(saver *state, dv_buffer *out) {
    if (!dv_buffer_reserve(out, 1))
        return dv_fail_memory(state->error);
    out->data[out->size++] = '\n';
    return true;
}

static bool append_row(saver *state, size_t index, dv_buffer *out) {
    const void *row = state->table->store.rows[index];
    switch (state->framing) {
    case JSON_LINES:
        return dv_json_write_row(state->writer, row, out, state->error) && end_line(state, out);
    case DIALECT_LINES:
        return state->write_line(state->writer, state->table, index, out, state->error) &&
               end_line(state, out);
    case JSON_STREAM:
        state->row.size = 0;
        return dv_json_write_row(state->writer, row, &state->row, state->error) &&
               dv_stream_append(out, state->row.data, state->row.size, state->error);
    default:
        return dv_stream_append_message(out, row, &state->table->options, state->error);
    }
}

/* The guess is held to the table's own size, in case the first rows are far longer than most. */
static bool reserve_for_rest(const dv_store *store, dv_buffer *out) {
    double guess = 1.125 * (double)out->size / SAMPLE_ROWS * (double)(store->count - SAMPLE_ROWS);
    double most = 1.5 * (double)store->arena.held;
    return dv_buffer_reserve(out, (size_t)(guess < most ? guess : most));
}

static bool append_rows(saver *state, dv_buffer *out) {
    const dv_store *store = &state->table->store;
    size_t limit = state->table->options.max_table_bytes;
    for (size_t i = 0; i < store->count; i++) {
        if (i + PREFETCH_AHEAD < store->count)
            DV_PREFETCH(store->rows[i + PREFETCH_AHEAD]);
        if (i == SAMPLE_ROWS && !reserve_for_rest(store, out))
            return dv_fail_memory(state->error);
        size_t start = out->size;
        if (!append_row(state, i, out))
            return dv_error_at(state->error, "row", i + 1);
        if (out->size - start > state->notes->longest_row)
            state->notes->longest_row = out->size - start;
        if (out->size > limit)
            return dv_fail_table_size(state->error, limit);
    }
    return true;
}

static bool write_rows(const dv_table *table, framing kind, dv_save_notes *notes, dv_buffer *out,
                       dv_error *error) {
    const dv_mapping *mapping = notes->mapping;
    dv_line_writer *write_line = dv_line_writer_for(mapping);
    if (write_line)
        kind = DIALECT_LINES;
    saver state = {table, kind, write_line, NULL, dv_buffer_make(&table->options.allocator),
                   notes, error};
    if (kind != PROTOBUF_STREAM) {
        state.writer = dv_json_writer_new(table->schema->row, mapping, NULL, 0, &table->options);
        if (!state.writer)
            return dv_fail_memory(error);
    }
    bool ok = append_rows(&state, out);
    if (state.writer)
        notes->risks = dv_json_writer_risks(state.writer);
    dv_json_writer_free(state.writer);
    dv_buffer_free(&state.row);
    return ok;
}

/* A save is handed its encoder, so that a game links zlib only if it saves an asset. */
typedef bool stream_encoder(const dv_table *table, const char *stream, size_t size, dv_buffer *out,
                            dv_error *error);

static bool encode_base64(const dv_table *table, const char *stream, size_t size, dv_buffer *out,
                          dv_error *error) {
    (void)table;
    return dv_stream_to_base64(stream, size, out, error);
}

static bool encode_asset(const dv_table *table, const char *stream, size_t size, dv_buffer *out,
                         dv_error *error) {
    return dv_stream_to_asset(stream, size, table->schema->name, &table->options, out, error);
}

static bool save(const dv_table *table, framing kind, dv_save_notes notes, stream_encoder *encode,
                 dv_buffer *out, dv_error *error) {
    dv_error_clear(error);
    if (!table || !out)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the %s is NULL", table ? "buffer" : "table");
    table = dv_table_borrow(table);
    if (!table)
        return dv_fail_memory(error);
    dv_buffer rows = dv_buffer_make(&table->options.allocator);
    dv_buffer wrapped = rows;
    bool ok = write_rows(table, kind, &notes, &rows, error);
    const char *stream = rows.data ? rows.data : "";
    if (ok && encode)
        ok = encode(table, stream, rows.size, &wrapped, error);
    dv_buffer *saved = encode ? &wrapped : &rows;
    ok = ok && dv_read_back(table, &notes, saved, error) &&
         (dv_buffer_move(saved, out) || dv_fail_memory(error));
    dv_buffer_free(&rows);
    dv_buffer_free(&wrapped);
    dv_table_give_back(table);
    return ok;
}

bool dv_table_save_lines(const dv_table *table, const dv_mapping *mapping, dv_buffer *out,
                         dv_error *error) {
    return save(table, JSON_LINES, (dv_save_notes){.mapping = mapping}, NULL, out, error);
}

bool dv_table_save_json(const dv_table *table, dv_buffer *out, dv_error *error) {
    const dv_mapping *mapping = NULL;
    return (!table || dv_table_is_baked(table) ||
            dv_chosen_mapping(&table->options, &mapping, error)) &&
           dv_table_save_lines(table, mapping, out, error);
}

bool dv_table_save_base64(const dv_table *table, dv_buffer *out, dv_error *error) {
    dv_save_notes notes = {.load = dv_table_load_base64, .is_protobuf = true};
    return save(table, PROTOBUF_STREAM, notes, encode_base64, out, error);
}

bool dv_table_save_asset(const dv_table *table, dv_buffer *out, dv_error *error) {
    return save(table, JSON_STREAM, (dv_save_notes){.load = dv_table_load_asset}, encode_asset, out,
                error);
}
