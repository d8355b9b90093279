/* Writing row streams and assets, and reading protobuf rows. Reading streams is devian/stream.h.
 * Each function appends to its buffer, and fills `error` and returns false on failure. */
#ifndef DV_PB64_PB64_H
#define DV_PB64_PB64_H

#include "message/message.h"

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

/* The two halves of dv_stream_to_asset, for a caller that compresses while rows still arrive. */
#define DV_DVGB_BLOCK_SIZE 1048576

/* One block of the stream, DV_DVGB_BLOCK_SIZE bytes unless it is the last, as its two lengths and
 * gzip member. Allocates through block->allocator, and may run on several threads at once. */
bool dv_dvgb_compress_block(const char *plain, size_t size, dv_buffer *block, dv_error *error);

/* Such blocks, in order, as the Unity asset `name`. */
bool dv_blocks_to_asset(const dv_buffer *blocks, size_t count, const char *name, dv_buffer *out,
                        dv_error *error);

/* The start of the Unity asset `name`, up to the value of m_Script. */
bool dv_append_asset_header(const char *name, dv_buffer *out, dv_error *error);

/* Whether UTF-8 text starts as a Unity asset does. */
bool dv_looks_like_asset(const char *text, size_t size);

/* A protobuf row in one pass, straight into the builder's arena, as dv_wire_unpack and
 * dv_message_copy would give it. Words no errors: it declines with NULL whatever is wrong or rare.
 * DV_WIRE_PADDING bytes after the row must be readable. */
#define DV_WIRE_PADDING 32U
void *dv_wire_fast_path_read(const dv_builder *builder, const dv_message *type, const char *row,
                             size_t size);

/* Checks what protobuf-c would not (depth, strings, oneofs), then has it unpack the row into the
 * builder's arena. The result is for dv_message_copy. NULL on failure. */
void *dv_wire_unpack(const dv_builder *builder, const dv_message *type, const char *row,
                     size_t size);

#endif
