/* A hash index from 32-bit tags to positions. A bucket is one cache line, searched at once, so a
 * look-up has no branch that is hard to predict. Entries are never removed. */
#ifndef DV_TABLE_KEY_INDEX_H
#define DV_TABLE_KEY_INDEX_H

#include "core/arena.h"

#define DV_BUCKET_SLOTS 8

typedef struct dv_bucket {
    uint32_t tags[DV_BUCKET_SLOTS];
    uint32_t entries[DV_BUCKET_SLOTS]; /* position + 1, filled from the front; 0 is empty */
} dv_bucket;

typedef struct dv_key_index {
    dv_bucket *buckets;
    size_t n_buckets;
    void *memory;
} dv_key_index;

#endif
