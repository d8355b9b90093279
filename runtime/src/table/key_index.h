/* A hash index from 32-bit tags to positions. A bucket is one cache line, searched at once, so a
 * look-up has no branch that is hard to predict. Entries are never removed. */
#ifndef DV_TABLE_KEY_INDEX_H
#define DV_TABLE_KEY_INDEX_H

#include "core/message.h"
#include "core/simd.h"

#define DV_BUCKET_SLOTS 8

/* What a search gives when there is nothing (more) to find. */
#define DV_NOWHERE UINT32_MAX

typedef struct dv_bucket {
    uint32_t tags[DV_BUCKET_SLOTS];
    uint32_t positions[DV_BUCKET_SLOTS]; /* filled from the front; the rest are DV_NOWHERE */
} dv_bucket;

/* Starts zeroed, and must have room reserved before it is searched. */
typedef struct dv_key_index {
    dv_bucket *buckets;
    uint32_t n_buckets;
    void *memory;
} dv_key_index;

/* Makes room for `count` entries in all, against the arena's limit. */
bool dv_key_index_reserve(dv_key_index *index, size_t count, dv_arena *arena);
void dv_key_index_release(dv_key_index *index, dv_arena *arena);

/* Every bit of the result depends on every bit of `bits`, so strided keys spread too. */
static inline uint64_t dv_hash_mix(uint64_t bits) {
    bits *= UINT64_C(0x9E3779B97F4A7C15);
    return (bits ^ (bits >> 32)) * UINT64_C(0xD6E8FEB86659FD93);
}

uint64_t dv_hash_string(const char *text);

/* Folds one part of a key into `tag`, which is 0 before the first. */
static inline uint32_t dv_tag_add(uint32_t tag, dv_key part) {
    uint64_t bits = part.string ? dv_hash_string(part.string) : (uint64_t)part.integer;
    return (uint32_t)(dv_hash_mix(bits ^ dv_hash_mix(tag)) >> 32);
}

static inline dv_bucket *dv_home_bucket(const dv_key_index *index, uint32_t tag) {
    return &index->buckets[(dv_hash_mix(tag) >> 32) * index->n_buckets >> 32];
}

static inline dv_bucket *dv_next_bucket(const dv_key_index *index, dv_bucket *bucket) {
    return bucket + 1 == index->buckets + index->n_buckets ? index->buckets : bucket + 1;
}

/* Goes through the positions that have one tag. */
typedef struct dv_probe {
    const dv_key_index *index;
    dv_bucket *bucket;
    unsigned matches;
    uint32_t tag;
} dv_probe;

static DV_ALWAYS_INLINE dv_probe dv_probe_begin(const dv_key_index *index, uint32_t tag) {
    dv_bucket *bucket = dv_home_bucket(index, tag);
    return (dv_probe){index, bucket, dv_match_eight(bucket->tags, tag), tag};
}

/* An empty slot whose tag happens to match comes after all full ones, and so ends the search. */
static DV_ALWAYS_INLINE uint32_t dv_probe_next(dv_probe *probe) {
    while (DV_UNLIKELY(!probe->matches)) {
        if (probe->bucket->positions[DV_BUCKET_SLOTS - 1] == DV_NOWHERE)
            return DV_NOWHERE;
        probe->bucket = dv_next_bucket(probe->index, probe->bucket);
        probe->matches = dv_match_eight(probe->bucket->tags, probe->tag);
    }
    unsigned slot = dv_lowest_bit(probe->matches);
    probe->matches &= probe->matches - 1;
    return probe->bucket->positions[slot];
}

/* Needs reserved room. */
static inline void dv_key_index_insert(dv_key_index *index, uint32_t tag, uint32_t position) {
    dv_bucket *bucket = dv_home_bucket(index, tag);
    while (DV_UNLIKELY(bucket->positions[DV_BUCKET_SLOTS - 1] != DV_NOWHERE))
        bucket = dv_next_bucket(index, bucket);
    unsigned slot = dv_lowest_bit(dv_match_eight(bucket->positions, DV_NOWHERE));
    bucket->tags[slot] = tag;
    bucket->positions[slot] = position;
}

#endif
