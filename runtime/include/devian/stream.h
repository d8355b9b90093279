/* Row streams without a schema: from base64 or an asset to the bytes of each row. */
#ifndef DEVIAN_STREAM_H
#define DEVIAN_STREAM_H

#include "error.h"
#include "memory.h"

DV_BEGIN_DECLS

/* Decodes base64, and the DVGB container in it if there is one, to a bare row stream (one without a
 * container) in `out`, which the caller releases. On failure `out` is unchanged. `options` may be
 * NULL. */
DV_API bool dv_stream_from_base64(const char *text, size_t size, const dv_options *options,
                                  dv_buffer *out, dv_error *error);

/* The same for the text of a Unity asset. */
DV_API bool dv_stream_from_asset(const char *text, size_t size, const dv_options *options,
                                 dv_buffer *out, dv_error *error);

/* A position in a bare stream. It owns nothing. */
typedef struct dv_stream_cursor {
    const char *row; /* the current row: JSON if it starts with '{', else protobuf */
    size_t row_size;
    size_t row_number; /* 1-based */
    const char *next;  /* private from here on */
    const char *end;
    size_t max_row_bytes;
} dv_stream_cursor;

typedef enum dv_stream_step { DV_STREAM_ERROR = -1, DV_STREAM_END, DV_STREAM_ROW } dv_stream_step;

/* A cursor before the first row. `stream` must outlive it; `options` may be NULL. */
DV_API dv_stream_cursor dv_stream_begin(const char *stream, size_t size, const dv_options *options);

/* Moves to the next row. A bad length, a row that is cut off and a row over the limit are errors.
 */
DV_API dv_stream_step dv_stream_next(dv_stream_cursor *cursor, dv_error *error);

DV_END_DECLS

#endif
