/* The DVGB container: a row stream in gzip blocks. Its integers are little-endian.
 *
 *   "DVGB" | version u8 | block size u32 | block count u32
 *   each block: plain length u32 | gzip length u32 | a gzip member */
#ifndef DV_PB64_DVGB_H
#define DV_PB64_DVGB_H

#include "base/source.h"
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

/* The row stream in some bytes, which are a container or else the bare stream. A container's
 * blocks are inflated when they are read, and can only be read whole. `rows` may point at the
 * struct, which must stay where it is. */
typedef struct dv_stream_source {
    dv_source rows;
    const dv_source *bytes;
    const dv_options *options;
    struct dv_dvgb_block *blocks;
} dv_stream_source;

/* Checks all lengths, and the table limit. The caller closes the source, also on failure. `bytes`
 * and `options` must outlive it. */
bool dv_stream_source_open(dv_stream_source *source, const dv_source *bytes,
                           const dv_options *options, dv_error *error);
void dv_stream_source_close(dv_stream_source *source);

/* Replaces such bytes by their whole stream, on options->threads threads. */
bool dv_stream_inflate(dv_buffer *bytes, const dv_options *options, dv_error *error);

/* The container's header for `count` blocks. */
void dv_dvgb_write_header(char header[DV_DVGB_HEADER_SIZE], size_t count);

/* Cuts a stream into *count blocks and compresses them on options->threads threads. The caller
 * releases them with dv_dvgb_free_blocks. NULL if out of memory. */
dv_buffer *dv_dvgb_compress(const char *stream, size_t size, const dv_options *options,
                            size_t *count);
void dv_dvgb_free_blocks(dv_buffer *blocks, size_t count, const dv_allocator *allocator);

#endif
