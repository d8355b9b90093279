/* Every way into a table: decode, read aside, index, and only then commit. */
#include "io/load.h"

#include "base/os.h"
#include "dialect/dialects.h"
#include "io/row_reader.h"
#include "message/rules.h"
#include "pb64/pb64.h"
#include "table/definition.h"
#include "text/ascii.h"
#include "text/base64.h"
#include "text/unicode.h"

static bool has_ending(const char *path, const char *ending) {
    size_t size = strlen(ending);
    if (!path || strlen(path) < size)
        return false;
    path += strlen(path) - size;
    while (*path && dv_to_lower(*path) == (unsigned char)*ending)
        path++, ending++;
    return !*path;
}

static bool is_named_as_json(const char *path) {
    return has_ending(path, ".json") || has_ending(path, ".ndjson") || has_ending(path, ".jsonl");
}

static bool starts_as_base64(const char *text, size_t size) {
    enum { SAMPLE = 64 };
    uint8_t bytes[SAMPLE];
    size_t length = 0;
    while (length < size && length < SAMPLE && text[length] != '\r' && text[length] != '\n')
        length++;
    return length > 0 && dv_base64_decode(bytes, text, length, false, &length);
}

dv_file_format dv_detect_format(const char *path, const char *text, size_t size) {
    /* Passing over marks and zero bytes finds the first character in UTF-16 too. */
    size_t at = 0;
    while (at < size && (dv_is_space(text[at]) || !text[at] || (text[at] & 0x80)))
        at++;
    if (at < size && (text[at] == '{' || text[at] == '['))
        return DV_FILE_NDJSON;
    if (at < size && starts_as_base64(text + at, size - at))
        return DV_FILE_BASE64;
    if ((at < size && text[at] == '%') || dv_looks_like_asset(text, size) ||
        has_ending(path, ".asset"))
        return DV_FILE_ASSET;
    return is_named_as_json(path) ? DV_FILE_NDJSON : DV_FILE_BASE64;
}

static bool decode(dv_file_format format, dv_row_source *source, const dv_options *options,
                   dv_buffer *decoded, dv_error *error) {
    size_t limit = options->max_table_bytes;
    if (format == DV_FILE_NDJSON)
        return dv_text_to_utf8(&source->text, &source->size, limit, decoded, error) &&
               (source->size <= limit || dv_fail_table_size(error, limit));
    if (!(format == DV_FILE_ASSET ? dv_stream_from_asset : dv_stream_from_base64)(
            source->text, source->size, options, decoded, error))
        return false;
    *source = (dv_row_source){decoded->data, decoded->size, true, NULL, source->reporter, false};
    return true;
}

bool dv_store_read(dv_store *store, dv_file_format format, const dv_mapping *mapping,
                   const char *text, size_t size, const dv_reporter *reporter, dv_error *error) {
    if (!text && size)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the text is NULL");
    const dv_options *options = &store->table->options;
    dv_row_source source = {text ? text : "", size, false, mapping, reporter, false};
    dv_buffer decoded = dv_buffer_make(&options->allocator);
    store->unit = format == DV_FILE_NDJSON ? "line" : "row";
    bool ok = decode(format, &source, options, &decoded, error) &&
              dv_read_rows_in_parallel(store, &source, error);
    dv_buffer_free(&decoded);
    return ok;
}

bool dv_read_table_file(const char *path, const dv_options *options, dv_buffer *out,
                        dv_error *error) {
    const size_t asset_header = 4096;
    size_t limit = options->max_table_bytes;
    /* The limit is on decoded bytes, and base64 in lines takes up to half as much again. */
    size_t longest_file = limit;
    if (!is_named_as_json(path) && limit < SIZE_MAX / 2)
        longest_file += limit / 2 + asset_header;
    if (dv_os_read_file(path, longest_file, out, error))
        return true;
    return error && error->code == DV_ERROR_LIMIT && dv_fail_table_size(error, limit);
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

static bool load_text(dv_table *table, dv_file_format format, const char *text, size_t size,
                      dv_load_mode mode, dv_error *error) {
    dv_store staged;
    const dv_mapping *mapping = NULL;
    bool was_read =
        begin(table, mode, &staged, error) &&
        (format != DV_FILE_NDJSON || dv_chosen_mapping(&table->options, &mapping, error)) &&
        dv_store_read(&staged, format, mapping, text, size, NULL, error);
    return finish(table, mode, &staged, was_read, error);
}

bool dv_table_load_json(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                        dv_error *error) {
    return load_text(table, DV_FILE_NDJSON, text, size, mode, error);
}

bool dv_table_load_base64(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                          dv_error *error) {
    return load_text(table, DV_FILE_BASE64, text, size, mode, error);
}

bool dv_table_load_asset(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                         dv_error *error) {
    return load_text(table, DV_FILE_ASSET, text, size, mode, error);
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
    if (!row || !dv_rules_check_row(&builder, staged->table, row, DV_FROM_PROTOBUF))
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
