/* Sources in memory and in files. */
#include "base/source.h"

#include "base/error.h"

#include <string.h>

char *dv_source_room(dv_buffer *buffer, size_t size, dv_error *error) {
    buffer->size = 0;
    if (size > SIZE_MAX - DV_SOURCE_PADDING ||
        !dv_buffer_reserve(buffer, size + DV_SOURCE_PADDING)) {
        dv_fail_memory(error);
        return NULL;
    }
    memset(buffer->data + size, 0, DV_SOURCE_PADDING);
    return buffer->data;
}

static const char *bytes_in_memory(const dv_source *source, size_t offset) {
    return (const char *)source->origin + source->start + offset;
}

static char *fill_from_memory(const dv_source *source, size_t offset, size_t size,
                              dv_source_buffers *buffers, dv_error *error) {
    char *room = dv_source_room(&buffers->bytes, size, error);
    return room ? memcpy(room, bytes_in_memory(source, offset), size) : NULL;
}

static char *fill_from_file(const dv_source *source, size_t offset, size_t size,
                            dv_source_buffers *buffers, dv_error *error) {
    char *room = dv_source_room(&buffers->bytes, size, error);
    bool ok = room && dv_os_read_at(source->origin, source->start + offset, room, size, error);
    return ok ? room : NULL;
}

void dv_source_set_size(dv_source *source, size_t size) {
    source->size = size;
    source->block_size = DV_SOURCE_BLOCK;
    source->n_blocks = size / DV_SOURCE_BLOCK + (size % DV_SOURCE_BLOCK != 0);
}

dv_source dv_source_of_memory(const char *bytes, size_t size) {
    dv_source source = {.fill = fill_from_memory, .origin = bytes ? bytes : ""};
    dv_source_set_size(&source, size);
    return source;
}

dv_source dv_source_of_file(const dv_os_file *file) {
    dv_source source = {.fill = fill_from_file, .origin = file};
    dv_source_set_size(&source, (size_t)file->size);
    return source;
}

dv_source dv_source_slice(const dv_source *source, size_t offset, size_t size) {
    dv_source slice = *source;
    slice.start += offset;
    dv_source_set_size(&slice, size);
    return slice;
}

dv_source_buffers dv_source_buffers_make(const dv_allocator *allocator) {
    return (dv_source_buffers){dv_buffer_make(allocator), dv_buffer_make(allocator)};
}

void dv_source_buffers_free(dv_source_buffers *buffers) {
    dv_buffer_free(&buffers->bytes);
    dv_buffer_free(&buffers->compressed);
}

const char *dv_source_read(const dv_source *source, size_t offset, size_t size,
                           dv_source_buffers *buffers, dv_error *error) {
    return source->fill == fill_from_memory ? bytes_in_memory(source, offset)
                                            : source->fill(source, offset, size, buffers, error);
}

bool dv_source_check(const dv_source *source, const dv_allocator *allocator, dv_error *error) {
    dv_source_buffers buffers = dv_source_buffers_make(allocator);
    bool ok = true;
    for (size_t i = 0; ok && i < source->n_blocks; i++)
        ok = dv_source_read(source, i * source->block_size, dv_source_block_size(source, i),
                            &buffers, error) != NULL;
    dv_source_buffers_free(&buffers);
    return ok;
}
