/* The DVGB container: a row stream in gzip blocks. Its integers are little-endian.
 *
 *   "DVGB" | version u8 | block size u32 | block count u32
 *   each block: plain length u32 | gzip length u32 | a gzip member */
#ifndef DV_PB64_DVGB_H
#define DV_PB64_DVGB_H

#include "pb64/pb64.h"

#define DV_DVGB_MAGIC "DVGB"
#define DV_DVGB_VERSION 1

enum {
    DV_DVGB_VERSION_OFFSET = 4,
    DV_DVGB_BLOCK_SIZE_OFFSET = 5,
    DV_DVGB_COUNT_OFFSET = 9,
    DV_DVGB_HEADER_SIZE = 13,
    DV_DVGB_BLOCK_HEADER_SIZE = 8
};

static inline bool dv_is_dvgb(const char *bytes, size_t size) {
    return size >= DV_DVGB_VERSION_OFFSET &&
           memcmp(bytes, DV_DVGB_MAGIC, DV_DVGB_VERSION_OFFSET) == 0;
}

/* Inflates a container into the empty buffer `stream`, on options->threads threads. */
bool dv_dvgb_read(const char *bytes, size_t size, const dv_options *options, dv_buffer *stream,
                  dv_error *error);

/* The container's header for `count` blocks. */
void dv_dvgb_write_header(char header[DV_DVGB_HEADER_SIZE], size_t count);

/* Cuts a stream into *count blocks and compresses them on options->threads threads. The caller
 * releases them with dv_dvgb_free_blocks. NULL if out of memory. */
dv_buffer *dv_dvgb_compress(const char *stream, size_t size, const dv_options *options,
                            size_t *count);
void dv_dvgb_free_blocks(dv_buffer *blocks, size_t count, const dv_allocator *allocator);

#endif
