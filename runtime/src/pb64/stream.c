/* Row streams: rows back to back, each behind its length. */
#include "pb64/stream.h"

#include "base/error.h"
#include "base/varint.h"
#include "pb64/pb64.h"

bool dv_stream_read_length(const char **at, const char *end, size_t max_row_bytes, size_t *length,
                           dv_error *error) {
    uint64_t value;
    dv_varint_status status = dv_varint_read(at, end, 32, &value);
    *length = (size_t)value;
    if (DV_UNLIKELY(status != DV_VARINT_OK))
        return dv_fail(error, DV_ERROR_FORMAT,
                       status == DV_VARINT_CUT ? "the stream is cut off inside the row's length"
                                               : "the row's length is not a varint of 32 bits");
    return DV_LIKELY(value <= max_row_bytes) || dv_fail_row_size(error, max_row_bytes);
}

dv_stream_cursor dv_stream_begin(const char *stream, size_t size, const dv_options *options) {
    return (dv_stream_cursor){.next = stream,
                              .end = size ? stream + size : stream,
                              .max_row_bytes = dv_options_resolve(options).max_row_bytes};
}

static bool take_row(dv_stream_cursor *cursor, dv_error *error) {
    const char *row = cursor->next;
    size_t length;
    if (!dv_stream_read_length(&row, cursor->end, cursor->max_row_bytes, &length, error))
        return false;
    size_t left = (size_t)(cursor->end - row);
    if (DV_UNLIKELY(length > left))
        return dv_fail(error, DV_ERROR_FORMAT,
                       "the row is cut off: its length is %zu, but the stream ends after %zu",
                       length, left);
    cursor->row = row;
    cursor->row_size = length;
    cursor->row_number++;
    cursor->next = row + length;
    return true;
}

dv_stream_step dv_stream_next(dv_stream_cursor *cursor, dv_error *error) {
    if (cursor->next == cursor->end) {
        dv_error_clear(error);
        return DV_STREAM_END;
    }
    if (DV_LIKELY(take_row(cursor, error)))
        return DV_STREAM_ROW;
    dv_error_at(error, "row", cursor->row_number + 1);
    return DV_STREAM_ERROR;
}

/* Appends a row's length and room for the row, which it returns. NULL on failure. */
static char *append_frame(dv_buffer *stream, size_t size, dv_error *error) {
    const size_t longest = UINT32_MAX - DV_VARINT32_ROOM;
    if (size > longest) {
        dv_fail_row_size(error, longest);
        return NULL;
    }
    if (!dv_buffer_reserve(stream, DV_VARINT32_ROOM + size)) {
        dv_fail_memory(error);
        return NULL;
    }
    char *row = dv_varint_write(stream->data + stream->size, (uint32_t)size);
    row[size] = '\0';
    stream->size = (size_t)(row - stream->data) + size;
    return row;
}

bool dv_stream_append(dv_buffer *stream, const char *row, size_t size, dv_error *error) {
    char *room = append_frame(stream, size, error);
    if (room && size)
        memcpy(room, row, size);
    return room != NULL;
}

bool dv_stream_append_message(dv_buffer *stream, const void *message, const dv_options *options,
                              dv_error *error) {
    size_t size = protobuf_c_message_get_packed_size(message);
    if (size > options->max_row_bytes)
        return dv_fail_row_size(error, options->max_row_bytes);
    char *room = append_frame(stream, size, error);
    if (room)
        protobuf_c_message_pack(message, (uint8_t *)room);
    return room != NULL;
}
