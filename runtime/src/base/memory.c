/* Default options, the caller's allocator, and growing buffers. */
#include "base/memory.h"

#include "base/os.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Readers recurse, and jansson stops at 2048 brackets: an object and a list for each level. */
enum { DEEPEST_NESTING = 1000, MOST_THREADS = 64, SMALLEST_BUFFER = 128 };

dv_options dv_options_resolve(const dv_options *options) {
    dv_options resolved = options ? *options : (dv_options){0};
    if (!resolved.max_depth)
        resolved.max_depth = DV_DEFAULT_MAX_DEPTH;
    if (resolved.max_depth > DEEPEST_NESTING)
        resolved.max_depth = DEEPEST_NESTING;
    if (!resolved.max_row_bytes)
        resolved.max_row_bytes = DV_DEFAULT_MAX_ROW_BYTES;
    if (!resolved.max_table_bytes)
        resolved.max_table_bytes = DV_DEFAULT_MAX_TABLE_BYTES;
    if (!resolved.threads)
        resolved.threads = 1;
    if (resolved.threads > MOST_THREADS)
        resolved.threads = MOST_THREADS;
    return resolved;
}

void *dv_alloc(const dv_allocator *allocator, size_t size) {
    if (size == 0)
        size = 1;
    if (allocator->alloc)
        return allocator->alloc(allocator->allocator_data, size);
    return size < DV_LARGE_BLOCK ? malloc(size) : dv_os_alloc_large(size);
}

void *dv_alloc_array(const dv_allocator *allocator, size_t count, size_t size) {
    return size && count > SIZE_MAX / size ? NULL : dv_alloc(allocator, count * size);
}

void dv_free(const dv_allocator *allocator, void *memory) {
    if (!allocator->alloc)
        free(memory);
    else if (memory && allocator->free)
        allocator->free(allocator->allocator_data, memory);
}

void *dv_resize_array(const dv_allocator *allocator, void *array, size_t count, size_t capacity,
                      size_t size) {
    void *resized = dv_alloc_array(allocator, capacity, size);
    if (!resized)
        return NULL;
    if (count)
        memcpy(resized, array, count * size);
    dv_free(allocator, array);
    return resized;
}

void dv_buffer_free(dv_buffer *buffer) {
    if (!buffer)
        return;
    dv_free(&buffer->allocator, buffer->data);
    *buffer = (dv_buffer){.allocator = buffer->allocator};
}

bool dv_buffer_grow(dv_buffer *buffer, size_t extra) {
    if (extra >= SIZE_MAX - buffer->size)
        return false;
    size_t capacity = buffer->size + extra + 1;
    if (capacity < SMALLEST_BUFFER)
        capacity = SMALLEST_BUFFER;
    if (capacity / 2 < buffer->capacity && buffer->capacity < SIZE_MAX / 4)
        capacity = buffer->capacity * 2;
    char *data = dv_resize_array(&buffer->allocator, buffer->data, buffer->size, capacity, 1);
    if (!data)
        return false;
    data[buffer->size] = '\0';
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

bool dv_buffer_append(dv_buffer *buffer, const void *bytes, size_t size) {
    if (!dv_buffer_reserve(buffer, size))
        return false;
    if (size)
        memcpy(buffer->data + buffer->size, bytes, size);
    buffer->size += size;
    buffer->data[buffer->size] = '\0';
    return true;
}

bool dv_buffer_append_text(dv_buffer *buffer, const char *text) {
    return dv_buffer_append(buffer, text, strlen(text));
}

bool dv_buffer_format(dv_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (size < 0 || !dv_buffer_reserve(buffer, (size_t)size))
        return false;
    va_start(arguments, format);
    (void)vsnprintf(buffer->data + buffer->size, (size_t)size + 1, format, arguments);
    va_end(arguments);
    buffer->size += (size_t)size;
    return true;
}

bool dv_buffer_move(dv_buffer *built, dv_buffer *out) {
    if (!dv_buffer_reserve(built, 0)) {
        dv_buffer_free(built);
        return false;
    }
    built->data[built->size] = '\0';
    dv_buffer_free(out);
    *out = *built;
    *built = dv_buffer_make(&out->allocator);
    return true;
}
