/* A source: bytes that are read a block at a time, in any order and by several threads. They lie
 * in memory or in a file, or are decoded from another source when they are asked for. */
#ifndef DV_BASE_SOURCE_H
#define DV_BASE_SOURCE_H

#include "base/memory.h"
#include "base/os.h"

/* A block and the rows made from it stay in a core's own cache. */
#define DV_SOURCE_BLOCK ((size_t)128 << 10)

/* The zero bytes after what a source puts in a buffer. */
#define DV_SOURCE_PADDING 128U

/* What one reader of a source reuses from read to read. */
typedef struct dv_source_buffers {
    dv_buffer bytes;
    dv_buffer compressed;
} dv_source_buffers;

typedef struct dv_source {
    /* Puts `size` bytes from `offset` somewhere in buffers->bytes, and returns them; or NULL. */
    char *(*fill)(const struct dv_source *source, size_t offset, size_t size,
                  dv_source_buffers *buffers, dv_error *error);
    const void *origin; /* for `fill`; it must outlive the source */
    size_t start;       /* in the origin */
    size_t size;
    size_t block_size;
    size_t n_blocks;
} dv_source;

dv_source dv_source_of_memory(const char *bytes, size_t size);

/* The file's size is known, and fits a size_t. */
dv_source dv_source_of_file(const dv_os_file *file);

/* A part of a source in memory or in a file. */
dv_source dv_source_slice(const dv_source *source, size_t offset, size_t size);

/* Sets the size, and cuts the source into blocks of DV_SOURCE_BLOCK. */
void dv_source_set_size(dv_source *source, size_t size);

static inline size_t dv_source_block_size(const dv_source *source, size_t index) {
    size_t left = source->size - index * source->block_size;
    return left < source->block_size ? left : source->block_size;
}

dv_source_buffers dv_source_buffers_make(const dv_allocator *allocator);
void dv_source_buffers_free(dv_source_buffers *buffers);

/* For a `fill`: empties `buffer`, and returns room for `size` bytes before the padding; or NULL. */
char *dv_source_room(dv_buffer *buffer, size_t size, dv_error *error);

/* As `fill`, but bytes in memory are not copied, and so have no padding. */
const char *dv_source_read(const dv_source *source, size_t offset, size_t size,
                           dv_source_buffers *buffers, dv_error *error);

/* Reads every block and keeps none, to find the first that cannot be read. */
bool dv_source_check(const dv_source *source, const dv_allocator *allocator, dv_error *error);

#endif
