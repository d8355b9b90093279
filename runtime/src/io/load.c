/* Every way into a table: decode, read aside, index, and only then commit. */
#include "io/load.h"

#include "dff/dff.h"
#include "dialect/mappings.h"
#include "io/row_reader.h"
#include "message/rules.h"
#include "pb64/pb64.h"
#include "table/definition.h"
#include "text/unicode.h"

/* The text of a load, and how to take it. */
typedef struct input {
    const char *text;
    size_t size;
    const dv_mapping *mapping;
    const dv_reporter *reporter;
} input;

/* Each format has a reader of its own, so that a game links only the formats that it loads.
 * `decoded` is for the text after decoding, and the caller releases it. */
typedef bool format_reader(dv_store *store, input in, dv_buffer *decoded, dv_error *error);

static bool read_ndjson(dv_store *store, input in, dv_buffer *decoded, dv_error *error) {
    size_t limit = store->table->options.max_table_bytes;
    dv_row_source source = {
        .text = in.text, .size = in.size, .mapping = in.mapping, .reporter = in.reporter};
    store->unit = "line";
    return dv_text_to_utf8(&source.text, &source.size, limit, decoded, error) &&
           (source.size <= limit || dv_fail_table_size(error, limit)) &&
           dv_read_rows_in_parallel(store, &source, error);
}

static bool read_stream(dv_store *store, const dv_buffer *stream, const dv_reporter *reporter,
                        dv_error *error) {
    dv_row_source source = {
        .text = stream->data, .size = stream->size, .unpack = dv_wire_unpack, .reporter = reporter};
    store->unit = "row";
    return dv_read_rows_in_parallel(store, &source, error);
}

static bool read_base64(dv_store *store, input in, dv_buffer *decoded, dv_error *error) {
    return dv_stream_from_base64(in.text, in.size, &store->table->options, decoded, error) &&
           read_stream(store, decoded, in.reporter, error);
}

static bool read_asset(dv_store *store, input in, dv_buffer *decoded, dv_error *error) {
    return dv_stream_from_asset(in.text, in.size, &store->table->options, decoded, error) &&
           read_stream(store, decoded, in.reporter, error);
}

static bool read_text(dv_store *store, format_reader *reader, input in, dv_error *error) {
    const dv_options *options = &store->table->options;
    if (!in.text && in.size)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the text is NULL");
    if (!in.text)
        in.text = "";
    dv_buffer decoded = dv_buffer_make(&options->allocator);
    bool ok = dv_dff_check_options(options, error) && reader(store, in, &decoded, error);
    dv_buffer_free(&decoded);
    return ok;
}

bool dv_store_read(dv_store *store, dv_file_format format, const dv_mapping *mapping,
                   const char *text, size_t size, const dv_reporter *reporter, dv_error *error) {
    format_reader *reader = format == DV_FILE_NDJSON  ? read_ndjson
                            : format == DV_FILE_ASSET ? read_asset
                                                      : read_base64;
    return read_text(store, reader, (input){text, size, mapping, reporter}, error);
}

bool dv_store_read_file(dv_store *store, const char *path, dv_error *error) {
    const dv_options *options = &store->table->options;
    dv_buffer file = dv_buffer_make(&options->allocator);
    bool ok = dv_read_table_file(path, options, &file, error) &&
              dv_store_read(store, dv_detect_format(path, file.data, file.size), NULL, file.data,
                            file.size, NULL, error);
    dv_buffer_free(&file);
    return ok;
}

static bool begin(const dv_table *table, dv_load_mode mode, dv_store *staged, dv_error *error) {
    dv_error_clear(error);
    *staged = table ? dv_store_make(table, "row") : (dv_store){0};
    if (!table) {
        dv_fail(error, DV_ERROR_ARGUMENT, "the table is NULL");
        return false;
    }
    return mode == DV_LOAD_REPLACE || mode == DV_LOAD_MERGE ||
           dv_fail(error, DV_ERROR_ARGUMENT, "the mode is not DV_LOAD_REPLACE or DV_LOAD_MERGE");
}

static bool finish(dv_table *table, dv_load_mode mode, dv_store *staged, bool was_read,
                   dv_error *error) {
    bool ok = was_read && dv_store_index(staged, NULL, error) &&
              dv_table_commit(table, staged, mode, error);
    dv_store_release(staged);
    return ok;
}

bool dv_table_load_lines(dv_table *table, const dv_mapping *mapping, const char *text, size_t size,
                         dv_load_mode mode, dv_error *error) {
    dv_store staged;
    input in = {.text = text, .size = size, .mapping = mapping};
    bool was_read =
        begin(table, mode, &staged, error) && read_text(&staged, read_ndjson, in, error);
    return finish(table, mode, &staged, was_read, error);
}

bool dv_table_load_json(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                        dv_error *error) {
    const dv_mapping *mapping = NULL;
    return (!table || dv_chosen_mapping(&table->options, &mapping, error)) &&
           dv_table_load_lines(table, mapping, text, size, mode, error);
}

bool dv_table_load_base64(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                          dv_error *error) {
    dv_store staged;
    input in = {.text = text, .size = size};
    bool was_read =
        begin(table, mode, &staged, error) && read_text(&staged, read_base64, in, error);
    return finish(table, mode, &staged, was_read, error);
}

bool dv_table_load_asset(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                         dv_error *error) {
    dv_store staged;
    input in = {.text = text, .size = size};
    bool was_read = begin(table, mode, &staged, error) && read_text(&staged, read_asset, in, error);
    return finish(table, mode, &staged, was_read, error);
}

bool dv_table_load_file(dv_table *table, const char *path, dv_load_mode mode, dv_error *error) {
    if (!path)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the path is NULL");
    dv_store staged;
    bool was_read = begin(table, mode, &staged, error) && dv_store_read_file(&staged, path, error);
    return finish(table, mode, &staged, was_read, error) || dv_error_in_source(error, path);
}

static bool read_proto(dv_store *staged, const void *source, dv_error *error) {
    if (!source)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the row is NULL");
    dv_builder builder = dv_store_builder(staged, error);
    void *row = dv_message_copy(&builder, staged->table->schema->row, source);
    if (!row || !dv_table_check_row(&builder, staged->table, row, DV_FROM_PROTOBUF))
        return false;
    if (protobuf_c_message_get_packed_size(row) > builder.options->max_row_bytes)
        return dv_fail_row_size(error, builder.options->max_row_bytes);
    return dv_store_append(staged, row, 1, error);
}

bool dv_table_load_proto(dv_table *table, const void *row, dv_error *error) {
    dv_store staged;
    bool was_read = begin(table, DV_LOAD_MERGE, &staged, error) && read_proto(&staged, row, error);
    return finish(table, DV_LOAD_MERGE, &staged, was_read, error);
}
