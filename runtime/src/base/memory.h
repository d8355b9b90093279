/* The caller's allocator, and growing buffers on top of it. */
#ifndef DV_BASE_MEMORY_H
#define DV_BASE_MEMORY_H

#include "base/compiler.h"

#include <devian/memory.h>

/* `options`, or a zeroed struct for NULL, with every default limit and `threads` filled in.
 * Internal functions take only resolved options. */
dv_options dv_options_resolve(const dv_options *options);

/* A zeroed allocator is malloc and free. NULL if out of memory, or if count * size overflows. */
void *dv_alloc(const dv_allocator *allocator, size_t size);
void *dv_alloc_array(const dv_allocator *allocator, size_t count, size_t size);
void dv_free(const dv_allocator *allocator, void *memory);

/* Moves the first `count` elements to a new array of `capacity`, and frees the old one. NULL, with
 * the old one intact, if out of memory. */
void *dv_resize_array(const dv_allocator *allocator, void *array, size_t count, size_t capacity,
                      size_t size);

static inline dv_buffer dv_buffer_make(const dv_allocator *allocator) {
    return (dv_buffer){.allocator = *allocator};
}

bool dv_buffer_grow(dv_buffer *buffer, size_t extra);

/* Makes room for `extra` bytes after `size`, and a terminator. False if out of memory. */
static inline bool dv_buffer_reserve(dv_buffer *buffer, size_t extra) {
    return DV_LIKELY(extra < buffer->capacity - buffer->size) || dv_buffer_grow(buffer, extra);
}

/* These keep the content NUL-terminated. False if out of memory. */
bool dv_buffer_append(dv_buffer *buffer, const void *bytes, size_t size);
bool dv_buffer_append_text(dv_buffer *buffer, const char *text);
bool dv_buffer_format(dv_buffer *buffer, const char *format, ...) DV_PRINTF(2, 3);

/* Terminates `built` and moves it into a caller's `out`, whose old content is released. If out of
 * memory, releases `built`, leaves `out` and returns false. */
bool dv_buffer_move(dv_buffer *built, dv_buffer *out);

#endif
