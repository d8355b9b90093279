/* Writing row streams and assets, and reading protobuf rows. Reading streams is devian/stream.h.
 * Each function appends to its buffer, and fills `error` and returns false on failure. */
#ifndef DV_PB64_PB64_H
#define DV_PB64_PB64_H

#include "core/message.h"

#include <devian/stream.h>

/* One row behind its length. */
bool dv_stream_append(dv_buffer *stream, const char *row, size_t size, dv_error *error);

/* One message as a protobuf row, within options->max_row_bytes. */
bool dv_stream_append_message(dv_buffer *stream, const void *message, const dv_options *options,
                              dv_error *error);

/* A bare stream as base64. */
bool dv_stream_to_base64(const char *stream, size_t size, dv_buffer *out, dv_error *error);

/* A bare stream as the Unity asset `name`, compressed on options->threads threads. */
bool dv_stream_to_asset(const char *stream, size_t size, const char *name,
                        const dv_options *options, dv_buffer *out, dv_error *error);

/* Whether UTF-8 text starts as a Unity asset does. */
bool dv_looks_like_asset(const char *text, size_t size);

/* Checks what protobuf-c would not (depth, strings, oneofs), then has it unpack the row into the
 * builder's arena. The result is for dv_message_copy. NULL on failure. */
void *dv_wire_unpack(const dv_builder *builder, const dv_message *type, const char *row,
                     size_t size);

#endif
