/* From a sheet's checked rows to the content of its two files. */
#include "output/encoder.h"

#include "import/compat/row_format.h"
#include "import/view.h"
#include "internal_api.h"

/* The most that a row's line end or length adds to it. */
enum { ROW_FRAME = 5 };

row_encoder encoder_start(const import_options *options, const table_binding *binding,
                          const imported_table *imported, table_files *files,
                          const export_content *content) {
    const dv_message *type = binding->schema->row;
    bool makes_files = content->n_targets > 0 && view_has_table(binding->schema, files->audience);
    row_encoder encoder = {.options = options,
                           .binding = binding,
                           .imported = imported,
                           .files = files,
                           .makes_files = makes_files};
    if (makes_files && !content->has_no_assets)
        encoder.asset = asset_writer_new(&options->runtime, export_earlier_asset(content, files));
    const dv_message *view =
        view_of_row(imported, options->compat ? compat_widen(type) : type, files->audience);
    dv_json_column *keys = NULL;
    size_t n_keys = 0;
    for (size_t i = 0; i < binding->n_columns; i++) {
        const sheet_binding *column = &binding->columns[i];
        const dv_field *field = column->field ? view_field(view, column->field) : NULL;
        if (field)
            *PUSH(keys, n_keys) = (dv_json_column){
                field, options->compat ? compat_key(column) : dv_field_key(column->field),
                options->compat && compat_writes_null(column->field)};
    }
    encoder.writer = dv_json_writer_new(view, NULL, keys, n_keys, &options->runtime);
    need_memory(encoder.writer != NULL);
    return encoder;
}

static bool write_row(row_encoder *encoder, const dv_builder *builder, const void *row) {
    size_t limit = encoder->options->runtime.max_row_bytes;
    dv_buffer *text = &encoder->files->ndjson;
    if (!encoder->makes_files)
        text->size = 0;
    size_t start = text->size;
    if (!dv_json_write_row(encoder->writer, row, text, builder->error))
        return false;
    size_t size = text->size - start;
    if (size > limit) {
        text->size = start;
        return dv_fail_row_size(builder->error, limit);
    }
    encoder->size += size + ROW_FRAME;
    if (encoder->asset)
        asset_writer_add(encoder->asset, text->data + start, size);
    need_memory(dv_buffer_append(text, "\n", 1));
    encoder->files->n_rows++;
    return true;
}

static void drop_asset(row_encoder *encoder) {
    asset_writer_free(encoder->asset);
    encoder->asset = NULL;
}

/* Saves the time of compressing what will not be published. */
static void drop_unwanted_asset(row_encoder *encoder) {
    if (encoder->imported->left_out.count > 0 || report_error_count() > 0)
        drop_asset(encoder);
}

sink_result encoder_add(row_encoder *encoder, const dv_builder *builder, const void *row) {
    drop_unwanted_asset(encoder);
    if (!write_row(encoder, builder, row))
        return SINK_BAD_ROW;
    size_t limit = encoder->options->runtime.max_table_bytes;
    if (encoder->size <= limit)
        return SINK_OK;
    dv_fail_table_size(builder->error, limit);
    return SINK_FULL;
}

void encoder_finish(row_encoder *encoder) {
    table_files *files = encoder->files;
    drop_unwanted_asset(encoder);
    if (files->n_rows == 0 || !encoder->makes_files)
        dv_buffer_free(&files->ndjson);
    else if (encoder->options->compat)
        files->ndjson.size--;
    if (files->n_rows > 0 && encoder->asset)
        asset_writer_finish(encoder->asset, files->name, &files->asset);
    if (!view_has_table(encoder->binding->schema, files->audience))
        files->n_rows = 0;
    drop_asset(encoder);
    dv_json_writer_free(encoder->writer);
}
