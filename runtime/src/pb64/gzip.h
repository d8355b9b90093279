/* One gzip member, to and from memory. */
#ifndef DV_PB64_GZIP_H
#define DV_PB64_GZIP_H

#include "base/memory.h"

/* A member's header, shortest content and trailer. */
#define DV_GZIP_MIN_SIZE 20U

/* Deflate spends at least two bits on a run of 258 bytes. */
#define DV_GZIP_MAX_RATIO 1032U

typedef enum dv_gzip_status {
    DV_GZIP_OK,
    DV_GZIP_MEMORY,
    DV_GZIP_DAMAGED,
    DV_GZIP_CRC,
    DV_GZIP_CUT,
    DV_GZIP_LENGTH, /* the content is longer or shorter than expected */
    DV_GZIP_TRAILING
} dv_gzip_status;

/* Fills exactly `plain_size` bytes from a member of exactly `size`. Both fit 32 bits. */
dv_gzip_status dv_gzip_inflate(const char *member, size_t size, char *plain, size_t plain_size,
                               const dv_allocator *allocator);

/* The same without libdeflate. It names every fault, so that all builds give the same errors. */
dv_gzip_status dv_gzip_inflate_with_zlib(const char *member, size_t size, char *plain,
                                         size_t plain_size, const dv_allocator *allocator);

/* Appends a member that is the same on every platform. False if out of memory. */
bool dv_gzip_deflate(const char *plain, size_t size, dv_buffer *out);

#endif
