/* From one language's file to the rows of a string table. */
#include "io/string_file.h"

#include "message/scalar.h"
#include "pb64/asset.h"
#include "pb64/wire.h"
#include "table/definition.h"
#include "text/ascii.h"
#include "text/base64.h"
#include "text/unicode.h"

#include <devian/string_table.h>

enum { ENTRIES_FIELD = 1 };

typedef struct chunk_reader {
    dv_store *store;
    dv_builder builder;
    dv_buffer converted; /* the file, if it was UTF-16 */
    dv_buffer unescaped; /* m_Script, if it was in quotes */
    dv_buffer chunk;     /* decoded */
} chunk_reader;

/* Reads the next field. Only those up to `last_known` are expected, and each holds bytes. */
static bool read_field(const dv_builder *builder, const char **at, const char *end,
                       uint32_t last_known, dv_record *record) {
    if (!dv_wire_read_record(&dv_text_schema, at, end, record, builder->error))
        return false;
    bool is_expected = record->number <= last_known
                           ? record->wire_type == PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED
                           : builder->options->allow_unknown_fields;
    return is_expected ||
           dv_fail(builder->error, DV_ERROR_FORMAT,
                   "bad protobuf: a string table has no field %lu of the wire type %u",
                   (unsigned long)record->number, (unsigned)record->wire_type);
}

static bool read_entry(chunk_reader *reader, const char *at, size_t size) {
    const dv_builder *builder = &reader->builder;
    if (size > builder->options->max_row_bytes)
        return dv_fail_row_size(builder->error, builder->options->max_row_bytes);
    dv_text *row = dv_message_new(builder, &dv_text_schema);
    if (!row)
        return false;
    for (const char *end = at + size; at < end;) {
        dv_record record;
        if (!read_field(builder, &at, end, (uint32_t)dv_text_schema.n_fields, &record))
            return false;
        if (record.field &&
            !dv_read_string(builder, record.content, record.size, dv_field_set(record.field, row)))
            return dv_error_in_field(builder->error, record.field->name);
    }
    dv_store *store = reader->store;
    return dv_table_check_row(builder, store->table, row, DV_FROM_TEXT) &&
           dv_store_append(store, row, store->count + 1, builder->error);
}

static bool read_chunk(chunk_reader *reader, const char *letters, size_t n_letters) {
    dv_error *error = reader->builder.error;
    size_t size = 0;
    if (!dv_buffer_reserve(&reader->chunk, dv_base64_decoded_room(n_letters)))
        return dv_fail_memory(error);
    if (!dv_base64_decode((uint8_t *)reader->chunk.data, letters, n_letters, false, &size))
        return size == n_letters
                   ? dv_fail(error, DV_ERROR_FORMAT, "the base64 of a chunk is cut off")
                   : dv_fail(error, DV_ERROR_FORMAT, "bad base64: unexpected %s",
                             dv_quote(letters + size, 1).text);
    const char *at = reader->chunk.data;
    if (size >= strlen("DVGB") && memcmp(at, "DVGB", strlen("DVGB")) == 0)
        return dv_fail(error, DV_ERROR_FORMAT,
                       "expected a string table, but this is the asset of an ordinary table");
    for (const char *end = at + size; at < end;) {
        dv_record record;
        if (!read_field(&reader->builder, &at, end, ENTRIES_FIELD, &record) ||
            (record.number == ENTRIES_FIELD && !read_entry(reader, record.content, record.size)))
            return false;
    }
    return true;
}

/* Any spaces end a chunk, since YAML may fold the lines or put them in quotes. */
static bool read_chunks(chunk_reader *reader, const char *text, dv_payload payload) {
    dv_error *error = reader->builder.error;
    const char *start = text + payload.offset;
    if (payload.has_escapes) {
        if (!dv_buffer_append(&reader->unescaped, start, payload.size))
            return dv_fail_memory(error);
        dv_asset_unescape(reader->unescaped.data, payload.size);
        start = reader->unescaped.data;
    }
    const char *end = start + payload.size;
    for (const char *at = dv_skip_spaces(start, end); at < end;) {
        const char *stop = at;
        while (stop < end && !dv_is_space(*stop))
            stop++;
        if (!read_chunk(reader, at, (size_t)(stop - at)))
            return dv_error_at_place(error, text, text + payload.offset + (at - start));
        at = dv_skip_spaces(stop, end);
    }
    return true;
}

static bool read_encoded(chunk_reader *reader, bool is_asset, const char *text, size_t size) {
    dv_error *error = reader->builder.error;
    size_t limit = reader->builder.options->max_table_bytes;
    size_t longest = limit > SIZE_MAX / 4 ? SIZE_MAX : 2 * limit + 1024;
    if (size > longest)
        return dv_fail_table_size(error, limit);
    if (!dv_text_to_utf8(&text, &size, longest, &reader->converted, error))
        return false;
    dv_payload payload = {0, size, false};
    if (is_asset && !dv_asset_find_script(text, size, &payload, error))
        return false;
    /* The format has no count of entries, so only a line end or padding shows that a chunk is
     * whole.
     */
    if (is_asset && payload.offset + payload.size == size && !strchr("\r\n=", text[size - 1]))
        return dv_fail(error, DV_ERROR_FORMAT,
                       "the asset may be cut off: it must end with a line break");
    return read_chunks(reader, text, payload);
}

bool dv_store_read_strings(dv_store *store, dv_file_format format, const char *text, size_t size,
                           const dv_reporter *reporter, dv_error *error) {
    if (size == 0)
        return dv_fail(error, DV_ERROR_FORMAT, "the file is empty; export it again");
    if (format == DV_FILE_NDJSON)
        return dv_store_read_lines(store, text, size, reporter, error);
    dv_buffer empty = dv_buffer_make(&store->table->options.allocator);
    chunk_reader reader = {store, dv_store_builder(store, error), empty, empty, empty};
    bool ok = read_encoded(&reader, format == DV_FILE_ASSET, text, size);
    dv_buffer_free(&reader.converted);
    dv_buffer_free(&reader.unescaped);
    dv_buffer_free(&reader.chunk);
    return ok;
}
