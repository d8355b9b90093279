/* Printing the rows added, removed and changed between two files of a table. */
#include "output/table_diff.h"

#include "output/field_diff.h"

#include <stdio.h>
#include <string.h>

typedef enum change_kind { ROW_REMOVED, ROW_ADDED, ROW_CHANGED, CHANGE_KINDS } change_kind;

typedef struct differ {
    bool as_json;
    const dv_table_schema *schema;
    bool has_key;
    bool has_colour;
    dv_json_writer *writer;
    field_printer printer;
    dv_buffer rows[2]; /* the current old and new row, as JSON */
    dv_buffer scratch;
    dv_buffer entry;
    size_t n_fields; /* in the entry */
    size_t counts[CHANGE_KINDS];
} differ;

static void append_quoted(dv_buffer *out, const char *text) {
    need_memory(dv_json_append_string(out, text, strlen(text)));
}

static void append_key(differ *d, const void *row) {
    const dv_message *type = d->schema->row;
    const char *separator = "";
    for (const dv_field *field = type->fields; field < type->fields + type->n_fields; field++) {
        if (!(field->flags & DV_FIELD_KEY))
            continue;
        append(&d->entry, separator);
        (d->as_json ? append_quoted : append)(&d->entry, dv_field_key(field));
        append(&d->entry, d->as_json ? ":" : "=");
        append(&d->entry, field_json(&d->printer, type, field, row, &d->scratch));
        separator = d->as_json ? "," : " ";
    }
}

static void start_entry(differ *d, change_kind kind, const void *row, size_t position) {
    static const struct {
        const char *word;
        char sign;
        colour colour;
    } looks[CHANGE_KINDS] = {{"removed", '-', COLOUR_RED},
                             {"added", '+', COLOUR_GREEN},
                             {"changed", '~', COLOUR_YELLOW}};
    dv_buffer *entry = &d->entry;
    d->counts[kind]++;
    entry->size = 0;
    if (d->as_json)
        need_memory(dv_buffer_format(entry, "{\"change\":\"%s\",\"table\":\"%s\",%s",
                                     looks[kind].word, d->schema->name,
                                     d->has_key ? "\"key\":{" : "\"position\":"));
    else
        need_memory((!d->has_colour || dv_buffer_format(entry, "\033[%dm", looks[kind].colour)) &&
                    dv_buffer_format(entry, "%c %s", looks[kind].sign, d->has_key ? "" : "row "));
    if (d->has_key)
        append_key(d, row);
    else
        need_memory(dv_buffer_format(entry, "%zu", position + 1));
    if (d->as_json)
        append(entry, d->has_key ? "}" : "");
    else
        append(entry, d->has_colour ? "\033[0m" : "");
}

static void add_field(void *context, const char *path, const char *before, const char *after) {
    differ *d = context;
    if (!d->as_json) {
        need_memory(dv_buffer_format(&d->entry, "\n    %s: %s -> %s", path,
                                     before ? before : "(unset)", after ? after : "(unset)"));
        return;
    }
    append(&d->entry, d->n_fields++ ? ",{\"field\":" : "{\"field\":");
    append_quoted(&d->entry, path);
    need_memory(dv_buffer_format(&d->entry, ",\"old\":%s,\"new\":%s}", before ? before : "null",
                                 after ? after : "null"));
}

static const char *row_json(differ *d, size_t side, const void *row) {
    dv_buffer *text = &d->rows[side];
    text->size = 0;
    need_memory(dv_json_write_row(d->writer, row, text, NULL));
    append(text, "");
    return text->data;
}

/* One of the rows may be NULL. */
static void compare_rows(differ *d, const void *before, const void *after, size_t position) {
    if (!before || !after) {
        const void *row = before ? before : after;
        start_entry(d, before ? ROW_REMOVED : ROW_ADDED, row, position);
        printf(d->as_json ? "%s,\"row\":%s}\n" : "%s  %s\n", d->entry.data, row_json(d, 0, row));
    } else if (!same_text(row_json(d, 0, before), row_json(d, 1, after))) {
        start_entry(d, ROW_CHANGED, after, position);
        append(&d->entry, d->as_json ? ",\"fields\":[" : "");
        d->n_fields = 0;
        visit_changes(&d->printer, d->schema->row, before, after, add_field, d);
        printf("%s%s\n", d->entry.data, d->as_json ? "]}" : "");
    }
}

/* Rows of a table without a key pair up by position. */
static const void *counterpart(const differ *d, const dv_store *from, size_t i,
                               const dv_store *other) {
    if (d->has_key)
        return dv_store_find_like(other, from->rows[i]);
    return i < other->count ? other->rows[i] : NULL;
}

/* A protobuf row can hold what JSON cannot show, such as NaN. */
static bool can_be_shown(differ *d, imported_table *imported) {
    for (size_t i = 0; i < imported->store.count && !report_is_full(); i++) {
        dv_error error;
        d->scratch.size = 0;
        if (dv_json_write_row(d->writer, imported->store.rows[i], &d->scratch, &error))
            continue;
        error.line = dv_store_line(&imported->store, i);
        imported_table_reporter(imported).report(imported, &error);
    }
    return report_error_count() == 0;
}

/* The wire format cannot tell [] from unset, so beside such a file the two count as equal. */
static void unset_empty_lists(const dv_message *type, void *message) {
    for (const dv_field *field = type->fields; field < type->fields + type->n_fields; field++) {
        bool is_repeated = dv_field_is_repeated(field);
        size_t count =
            is_repeated ? dv_list_count(field, message) : dv_field_is_set(type, field, message);
        if (is_repeated && count == 0)
            dv_list_set(field, message, NULL, 0);
        for (size_t i = 0; field->kind == DV_KIND_MESSAGE && i < count; i++)
            unset_empty_lists(field->message,
                              dv_slot_pointer(is_repeated ? dv_list_slot(field, message, i)
                                                          : dv_field_slot(field, message)));
    }
}

/* True if they are the same. */
static bool compare_tables(differ *d, const dv_store *before, const dv_store *after) {
    for (size_t i = 0; i < before->count; i++)
        compare_rows(d, before->rows[i], counterpart(d, before, i, after), i);
    for (size_t i = 0; i < after->count; i++)
        if (!counterpart(d, after, i, before))
            compare_rows(d, NULL, after->rows[i], i);
    const size_t *counts = d->counts;
    if (counts[ROW_ADDED] + counts[ROW_REMOVED] + counts[ROW_CHANGED] == 0)
        return true;
    report_success("%s: %zu added, %zu removed, %zu changed.", d->schema->name, counts[ROW_ADDED],
                   counts[ROW_REMOVED], counts[ROW_CHANGED]);
    return false;
}

bool print_table_diff(const import_options *options, const dv_table_schema *schema,
                      const data_file files[2], bool as_json) {
    differ d = {.as_json = as_json,
                .schema = schema,
                .has_key = key_fields(schema->row, NULL) > 0,
                .has_colour = use_colour(stdout),
                .writer = dv_json_writer_new(schema->row, NULL, NULL, 0, &options->runtime),
                .printer.options = &options->runtime};
    need_memory(d.writer != NULL);
    bool has_wire_rows = files[0].format->container == DV_FILE_BASE64 ||
                         files[1].format->container == DV_FILE_BASE64;
    table_list sides = {0};
    bool ok = true;
    for (size_t side = 0; side < 2; side++) {
        imported_table *imported = data_file_load(options, &files[side], schema, &sides);
        ok = can_be_shown(&d, imported);
        for (size_t i = 0; has_wire_rows && i < imported->store.count; i++)
            unset_empty_lists(schema->row, imported->store.rows[i]);
    }
    bool is_same = ok && compare_tables(&d, &sides.tables[0]->store, &sides.tables[1]->store);
    dv_buffer *buffers[] = {&d.rows[0], &d.rows[1], &d.scratch, &d.entry};
    for (size_t i = 0; i < DV_COUNT(buffers); i++)
        dv_buffer_free(buffers[i]);
    field_printer_free(&d.printer);
    dv_json_writer_free(d.writer);
    table_list_free(&sides);
    return is_same;
}
