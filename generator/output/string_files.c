/* From the languages of a string table to their files. */
#include "output/string_files.h"

#include "import/strings/chunks.h"

static bool write_line(dv_json_writer *writer, const void *row, const dv_options *limits,
                       dv_buffer *out, dv_error *error) {
    size_t start = out->size;
    if (!dv_json_write_row(writer, row, out, error))
        return false;
    if (out->size - start > limits->max_row_bytes)
        return dv_fail_row_size(error, limits->max_row_bytes);
    append(out, "\n");
    return out->size <= limits->max_table_bytes ||
           dv_fail_table_size(error, limits->max_table_bytes);
}

static void write_ndjson(const import_options *options, const imported_table *imported,
                         dv_buffer *out) {
    dv_json_writer *writer = dv_json_writer_new(&dv_text_schema, NULL, NULL, 0, &options->runtime);
    need_memory(writer != NULL);
    for (size_t i = 0; i < imported->store.count; i++) {
        dv_error error;
        if (write_line(writer, imported->store.rows[i], &options->runtime, out, &error))
            continue;
        report_place place = imported_table_place(imported, i, "text");
        report_dv_error(&place, &error);
        break;
    }
    dv_json_writer_free(writer);
    if (out->size == 0)
        append(out, "\n"); /* a game takes a file of no bytes as damaged */
    else if (options->compat)
        out->size--;
}

void export_language(const import_options *options, const imported_table *imported,
                     export_content *content) {
    const dv_store *store = &imported->store;
    table_files *files =
        export_add_table(content, imported->schema->domain, imported->schema->name);
    files->language = imported->language;
    files->n_rows = store->count;
    if (store->count == 0 && options->compat)
        return;
    write_ndjson(options, imported, &files->ndjson);
    if (content->n_targets == 0)
        dv_buffer_free(&files->ndjson);
    else if (!content->has_no_assets && report_error_count() == 0)
        append_chunks((dv_rows){store->count, (const void *const *)store->rows}, files->name,
                      &files->asset);
}
