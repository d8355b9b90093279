/* Prints the rows added, removed and changed in a table. */
#include "output/diff/diff_text.h"

#include <stdio.h>
#include <string.h>

typedef struct diff_printer {
    const table_diff *diff;
    bool as_json;
    bool has_colour;
    field_printer fields;
    dv_json_writer *writers[SIDES]; /* made when they are first needed */
    dv_buffer entry;
    size_t n_fields; /* in the entry */
} diff_printer;

static void start_entry(diff_printer *out, const row_change *change, size_t side) {
    static const char signs[CHANGE_KINDS] = {'-', '+', '~'};
    static const colour colours[CHANGE_KINDS] = {COLOUR_RED, COLOUR_GREEN, COLOUR_YELLOW};
    bool has_key = out->diff->has_key;
    dv_buffer *entry = &out->entry;
    entry->size = 0;
    if (out->as_json) {
        need_memory(
            dv_buffer_format(entry, "{\"change\":\"%s\",\"table\":", change_word(change->kind)) &&
            dv_json_append_string(entry, out->diff->name, strlen(out->diff->name)));
        append(entry, has_key ? ",\"key\":{" : ",\"position\":");
    } else {
        need_memory(
            (!out->has_colour || dv_buffer_format(entry, "\033[%dm", colours[change->kind])) &&
            dv_buffer_format(entry, "%c %s", signs[change->kind], has_key ? "" : "row "));
    }
    if (has_key)
        append_key(&out->fields, change->rows.types[side], change->rows.messages[side],
                   out->as_json, entry);
    else
        need_memory(dv_buffer_format(entry, "%zu", change->position + 1));
    if (out->as_json)
        append(entry, has_key ? "}" : "");
    else
        append(entry, out->has_colour ? "\033[0m" : "");
}

static void add_field(void *context, const field_pair *pair) {
    diff_printer *out = context;
    if (!pair->differs)
        return;
    const char *unset = out->as_json ? "null" : "(unset)";
    const char *before = pair->values[OLD] ? pair->values[OLD] : unset;
    const char *after = pair->values[NEW] ? pair->values[NEW] : unset;
    if (!out->as_json) {
        need_memory(dv_buffer_format(&out->entry, "\n    %s: %s -> %s", pair->path, before, after));
        return;
    }
    append(&out->entry, out->n_fields++ ? ",{\"field\":" : "{\"field\":");
    need_memory(dv_json_append_string(&out->entry, pair->path, strlen(pair->path)) &&
                dv_buffer_format(&out->entry, ",\"old\":%s,\"new\":%s}", before, after));
}

static void add_whole_row(diff_printer *out, const row_change *change, size_t side) {
    dv_json_writer **writer = &out->writers[side];
    if (!*writer)
        *writer = dv_json_writer_new(change->rows.types[side], NULL, NULL, 0, out->fields.options);
    append(&out->entry, out->as_json ? ",\"row\":" : "  ");
    need_memory(*writer &&
                dv_json_write_row(*writer, change->rows.messages[side], &out->entry, NULL));
}

static void print_change(diff_printer *out, const row_change *change) {
    size_t side = change->kind == ROW_REMOVED ? OLD : NEW;
    start_entry(out, change, side);
    if (change->kind == ROW_CHANGED) {
        append(&out->entry, out->as_json ? ",\"fields\":[" : "");
        out->n_fields = 0;
        visit_field_pairs(&out->fields, change->rows, add_field, out);
        append(&out->entry, out->as_json ? "]" : "");
    } else {
        add_whole_row(out, change, side);
    }
    append(&out->entry, out->as_json ? "}\n" : "\n");
    (void)fputs(out->entry.data, stdout);
}

void print_table_diff(const table_diff *diff, const dv_options *options,
                      const report_options *report) {
    diff_printer out = {diff, report->json, use_colour(stdout), .fields.options = options};
    for (size_t i = 0; i < diff->n_changes; i++)
        print_change(&out, &diff->changes[i]);
    if (!report->json && !report->quiet)
        printf("%s: %zu added, %zu removed, %zu changed.\n", diff->name, diff->counts[ROW_ADDED],
               diff->counts[ROW_REMOVED], diff->counts[ROW_CHANGED]);
    for (size_t side = OLD; side < SIDES; side++)
        if (out.writers[side])
            dv_json_writer_free(out.writers[side]);
    dv_buffer_free(&out.entry);
    field_printer_free(&out.fields);
}
