/* The framing of a row stream: each row, JSON or protobuf, is behind its length. */
#include "base/simd.h"
#include "base/varint.h"
#include "io/row_reader.h"
#include "pb64/pb64.h"

_Static_assert(DV_SOURCE_PADDING > DV_FAST_PATH_PADDING, "a row is given a newline, and padding");
_Static_assert(DV_SOURCE_PADDING >= DV_WIRE_PADDING, "protobuf rows are read where they lie");

/* The size of the row at `bytes` with its length; SIZE_MAX if the length is cut off, and 0 if it is
 * bad. */
static inline size_t framed_size(const char *bytes, size_t size, size_t row_limit) {
    const char *row = bytes;
    uint64_t length;
    dv_varint_status status = dv_varint_read(&row, bytes + size, 32, &length);
    if (DV_UNLIKELY(status == DV_VARINT_CUT))
        return SIZE_MAX;
    if (DV_UNLIKELY(status != DV_VARINT_OK || length > row_limit))
        return 0;
    length += (uint64_t)(row - bytes);
    return length < SIZE_MAX ? (size_t)length : SIZE_MAX;
}

/* Both pass a bad length on with all that follows it, for read_rows to report in its turn. */
static size_t rest_of_row(const dv_buffer *begun, const char *bytes, size_t size,
                          size_t row_limit) {
    char start[DV_VARINT32_ROOM];
    size_t known = 0;
    for (; known < sizeof start && known < begun->size + size; known++)
        start[known] = *(known < begun->size ? begun->data + known : bytes + (known - begun->size));
    size_t framed = framed_size(start, known, row_limit);
    return framed ? framed - begun->size : size;
}

static size_t whole_rows(const char *bytes, size_t size, size_t row_limit) {
    for (size_t at = 0;;) {
        size_t framed = framed_size(bytes + at, size - at, row_limit);
        if (framed == 0 || framed > size - at)
            return framed ? at : size;
        at += framed;
    }
}

static bool take_protobuf_row(dv_row_reader *reader, const char *bytes, size_t size) {
    void *row = reader->uses_fast_path
                    ? dv_wire_fast_path_read(&reader->builder, reader->type, bytes, size)
                    : NULL;
    if (DV_LIKELY(row))
        return dv_take_row(reader, row, DV_FROM_PROTOBUF);
    if (reader->builder.arena->failure == DV_ERROR_MEMORY) {
        dv_fail_memory(&reader->fault);
        return dv_refuse_row(reader);
    }
    dv_builder aside = {&reader->unpacked, reader->builder.options, &reader->fault};
    dv_arena_reset(&reader->unpacked);
    row = dv_wire_unpack(&aside, reader->type, bytes, size);
    if (row)
        row = dv_message_copy(&reader->builder, reader->type, row);
    return dv_take_row(reader, row, DV_FROM_PROTOBUF);
}

/* JSON rows that follow each other. Their lengths are overwritten with newlines, so that UTF-8 is
 * checked for all at once, and the fast path reads each row where it lies. */
enum { BATCH_ROWS = 64 };

typedef struct batch {
    size_t count;
    struct {
        const char *start;
        char *end;
    } rows[BATCH_ROWS];
} batch;

static bool read_batch(dv_row_reader *reader, batch *json) {
    if (json->count == 0)
        return true;
    const char *first = json->rows[0].start;
    char *last_end = json->rows[json->count - 1].end;
    bool fits_fast_path = reader->uses_fast_path && dv_is_utf8(first, (size_t)(last_end - first));
    char replaced = *last_end;
    *last_end = '\n';
    bool ok = true;
    for (size_t i = 0; ok && i < json->count; i++) {
        const char *start = json->rows[i].start;
        const char *end = json->rows[i].end;
        const char *next = start;
        reader->line++;
        void *row = fits_fast_path ? dv_fast_path_read(&reader->fast_path, &next, end + 1) : NULL;
        if (DV_LIKELY(row && next == end + 1))
            ok = dv_take_row(reader, row, DV_FROM_TEXT);
        else
            ok = (fits_fast_path ? dv_take_declined_row : dv_take_json_row)(reader, start,
                                                                            (size_t)(end - start));
    }
    *last_end = replaced;
    json->count = 0;
    return ok;
}

/* The public cursor words what is wrong with the next row's length. */
static bool fail_length(const dv_row_reader *reader, const char *at, const char *end) {
    dv_stream_cursor cursor = dv_stream_begin(at, (size_t)(end - at), reader->builder.options);
    cursor.row_number = reader->line;
    dv_stream_next(&cursor, reader->error);
    return false;
}

static bool read_rows(dv_row_reader *reader, const char *bytes, size_t size) {
    const size_t row_limit = reader->builder.options->max_row_bytes;
    batch json;
    json.count = 0;
    for (char *at = (char *)bytes, *end = at + size; at < end;) {
        const char *row = at;
        uint64_t length;
        if (DV_UNLIKELY(dv_varint_read(&row, end, 32, &length) != DV_VARINT_OK ||
                        length > row_limit || length > (size_t)(end - row)))
            return read_batch(reader, &json) && fail_length(reader, at, end);
        if (length == 0 || *row != '{') {
            if (!read_batch(reader, &json))
                return false;
            reader->line++;
            if (!take_protobuf_row(reader, row, (size_t)length))
                return false;
            at += (size_t)(row - at) + (size_t)length;
            continue;
        }
        /* A length's last byte is ASCII already. */
        for (*at++ = '\n'; at + 1 < row; at++)
            *at = '\n';
        at += row - at;
        at += length;
        json.rows[json.count].start = row;
        json.rows[json.count++].end = at;
        if (json.count == BATCH_ROWS && !read_batch(reader, &json))
            return false;
    }
    return read_batch(reader, &json);
}

const dv_framing dv_stream_framing = {"row", true, rest_of_row, whole_rows, read_rows};
