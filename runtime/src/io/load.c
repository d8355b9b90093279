/* Every way into a table: decode, read aside, index, and only then commit. */
#include "io/load.h"

#include "dff/dff.h"
#include "dialect/mappings.h"
#include "io/block_reader.h"
#include "io/table_file.h"
#include "message/rules.h"
#include "pb64/decode.h"
#include "pb64/dvgb.h"
#include "table/definition.h"
#include "text/unicode.h"

/* The text of a load, and how to take it. */
typedef struct input {
    dv_source text;
    const dv_mapping *mapping;
    const dv_reporter *reporter;
    /* For the rare text that is needed all at once: as it is, and decoded. */
    dv_source_buffers whole;
    dv_buffer decoded;
} input;

/* Each format has a reader of its own, so that a game links only the formats that it loads. */
typedef bool format_reader(dv_store *store, input *in, dv_error *error);

/* Leaves in->text as UTF-8 without a byte-order mark. */
static bool convert_to_utf8(input *in, size_t limit, dv_error *error) {
    size_t size = in->text.size < sizeof(uint32_t) ? in->text.size : sizeof(uint32_t);
    const char *text = dv_source_read(&in->text, 0, size, &in->whole, error);
    if (!text)
        return false;
    if (!dv_may_be_wide_text(text, size)) {
        size_t mark = dv_utf8_mark_size(text, size);
        in->text = dv_source_slice(&in->text, mark, in->text.size - mark);
        return true;
    }
    size = in->text.size;
    text = dv_source_read(&in->text, 0, size, &in->whole, error);
    if (!text || !dv_text_to_utf8(&text, &size, limit, &in->decoded, error))
        return false;
    in->text = dv_source_of_memory(text, size);
    return true;
}

static bool read_ndjson(dv_store *store, input *in, dv_error *error) {
    size_t limit = store->table->options.max_table_bytes;
    dv_row_input rows = {&in->text, &dv_line_framing, in->mapping, in->reporter, false};
    return convert_to_utf8(in, limit, error) &&
           (in->text.size <= limit || dv_fail_table_size(error, limit)) &&
           dv_read_rows(store, &rows, error);
}

/* A damaged block is the error wherever it is, rather than a bad row before it. */
static bool read_stream(dv_store *store, const dv_source *bytes, const dv_reporter *reporter,
                        dv_error *error) {
    const dv_options *options = &store->table->options;
    dv_stream_source stream;
    dv_row_input rows = {&stream.rows, &dv_stream_framing, NULL, reporter, false};
    bool ok = dv_stream_source_open(&stream, bytes, options, error) &&
              (!reporter || dv_source_check(&stream.rows, &options->allocator, error));
    if (ok && !dv_read_rows(store, &rows, error)) {
        if (error->code != DV_ERROR_MEMORY)
            dv_source_check(&stream.rows, &options->allocator, error);
        ok = false;
    }
    dv_stream_source_close(&stream);
    return ok;
}

/* Base64 on one line is decoded a block at a time. Any other layout, and bad base64, is decoded all
 * at once. */
static bool read_encoded(dv_store *store, input *in, bool is_asset, dv_error *error) {
    const dv_options *options = &store->table->options;
    dv_base64_source line;
    if (!in->reporter && dv_base64_source_open(&line, &in->text, is_asset, options)) {
        if (read_stream(store, &line.bytes, NULL, error))
            return true;
        dv_store_release(store);
        if (error->code == DV_ERROR_MEMORY ||
            dv_source_check(&line.bytes, &options->allocator, NULL))
            return false;
    }
    const char *text = dv_source_read(&in->text, 0, in->text.size, &in->whole, error);
    if (!text || !dv_decode_text(text, in->text.size, is_asset, options, &in->decoded, error))
        return false;
    dv_source_buffers_free(&in->whole);
    dv_source bytes = dv_source_of_memory(in->decoded.data, in->decoded.size);
    return read_stream(store, &bytes, in->reporter, error);
}

static bool read_base64(dv_store *store, input *in, dv_error *error) {
    return read_encoded(store, in, false, error);
}

static bool read_asset(dv_store *store, input *in, dv_error *error) {
    return read_encoded(store, in, true, error);
}

static format_reader *reader_of(dv_file_format format) {
    return format == DV_FILE_NDJSON  ? read_ndjson
           : format == DV_FILE_ASSET ? read_asset
                                     : read_base64;
}

static bool read_input(dv_store *store, format_reader *reader, input in, dv_error *error) {
    const dv_options *options = &store->table->options;
    in.whole = dv_source_buffers_make(&options->allocator);
    in.decoded = dv_buffer_make(&options->allocator);
    /* The readers look at an error's code, and may recover from one. */
    dv_error fault;
    bool ok = dv_dff_check_options(options, &fault) && reader(store, &in, &fault);
    dv_source_buffers_free(&in.whole);
    dv_buffer_free(&in.decoded);
    return ok || dv_report(NULL, &fault, error);
}

static bool read_text(dv_store *store, format_reader *reader, const char *text, size_t size,
                      input in, dv_error *error) {
    if (!text && size)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the text is NULL");
    in.text = dv_source_of_memory(text, size);
    return read_input(store, reader, in, error);
}

bool dv_store_read(dv_store *store, dv_file_format format, const dv_mapping *mapping,
                   const char *text, size_t size, const dv_reporter *reporter, dv_error *error) {
    return read_text(store, reader_of(format), text, size,
                     (input){.mapping = mapping, .reporter = reporter}, error);
}

bool dv_store_read_lines(dv_store *store, const char *text, size_t size,
                         const dv_reporter *reporter, dv_error *error) {
    return read_text(store, read_ndjson, text, size, (input){.reporter = reporter}, error);
}

bool dv_store_read_file(dv_store *store, const char *path, dv_error *error) {
    dv_table_file file;
    if (!dv_table_file_open(&file, path, &store->table->options, error))
        return false;
    bool ok = read_input(store, reader_of(file.format), (input){.text = file.text}, error);
    dv_table_file_close(&file);
    return ok;
}

static bool begin(const dv_table *table, dv_load_mode mode, dv_store *staged, dv_error *error) {
    dv_error_clear(error);
    *staged = (dv_store){0};
    if (!dv_table_check_loadable(table, error))
        return false;
    *staged = dv_store_make(table, "row");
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
    bool was_read = begin(table, mode, &staged, error) &&
                    read_text(&staged, read_ndjson, text, size, (input){.mapping = mapping}, error);
    return finish(table, mode, &staged, was_read, error);
}

bool dv_table_load_json(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                        dv_error *error) {
    const dv_mapping *mapping = NULL;
    return dv_table_check_loadable(table, error) &&
           dv_chosen_mapping(&table->options, &mapping, error) &&
           dv_table_load_lines(table, mapping, text, size, mode, error);
}

bool dv_table_load_base64(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                          dv_error *error) {
    dv_store staged;
    bool was_read = begin(table, mode, &staged, error) &&
                    read_text(&staged, read_base64, text, size, (input){0}, error);
    return finish(table, mode, &staged, was_read, error);
}

bool dv_table_load_asset(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                         dv_error *error) {
    dv_store staged;
    bool was_read = begin(table, mode, &staged, error) &&
                    read_text(&staged, read_asset, text, size, (input){0}, error);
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
