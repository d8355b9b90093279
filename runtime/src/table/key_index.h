/* A hash index from 32-bit tags to positions. A bucket is one cache line, searched at once, so a
 * look-up has no branch that is hard to predict. Entries are never removed. */
#ifndef DV_TABLE_KEY_INDEX_H
#define DV_TABLE_KEY_INDEX_H

#include "base/simd.h"
#include "message/message.h"

#define DV_BUCKET_SLOTS 8

/* What a search gives when there is nothing (more) to find. */
#define DV_NOT_FOUND UINT32_MAX

typedef struct dv_bucket {
    uint32_t tags[DV_BUCKET_SLOTS];
    uint32_t positions[DV_BUCKET_SLOTS]; /* filled from the front; the rest are DV_NOT_FOUND */
} dv_bucket;

/* Starts zeroed. */
typedef struct dv_key_index {
    dv_bucket *buckets;
    uint32_t n_buckets;
    void *memory;
    /* Tags that lie close together, as most ids do, skip the hash: their positions are an array. */
    uint32_t *dense;
    uint32_t dense_start;
    uint32_t dense_length;
    uint32_t n_dense; /* the entries in that array */
} dv_key_index;

/* Makes room for these tags in an empty index. They must be whole keys, so that none is entered
 * twice, and are then found only by dv_key_index_find_exact. */
bool dv_key_index_reserve_exact(dv_key_index *index, const uint32_t *tags, size_t count,
                                dv_arena *arena);

/* Makes room for `count` entries in all, against the arena's limit. */
bool dv_key_index_reserve(dv_key_index *index, size_t count, dv_arena *arena);
void dv_key_index_release(dv_key_index *index, dv_arena *arena);

/* Every bit of the result depends on every bit of `bits`, so strided keys spread too. */
static inline uint64_t dv_hash_mix(uint64_t bits) {
    bits *= UINT64_C(0x9E3779B97F4A7C15);
    return (bits ^ (bits >> 32)) * UINT64_C(0xD6E8FEB86659FD93);
}

/* A string's first 16 bytes, padded with zeros: the whole of a shorter one. */
typedef struct dv_string_prefix {
    uint64_t words[2];
} dv_string_prefix;

/* Reads no byte past the string. */
static DV_ALWAYS_INLINE dv_string_prefix dv_prefix_of(const char *text, size_t size) {
    dv_string_prefix prefix = {{0, 0}};
    if (size < 8) {
        for (size_t i = 0; i < size; i++)
            prefix.words[0] |= (uint64_t)(unsigned char)text[i] << 8 * i;
        return prefix;
    }
    size_t end = size < sizeof prefix ? size : sizeof prefix;
    unsigned overlap = (unsigned)(sizeof prefix - end);
    prefix.words[0] = dv_load_word(text);
    prefix.words[1] = dv_load_word(text + end - 8) >> 4 * overlap >> 4 * overlap;
    return prefix;
}

static DV_ALWAYS_INLINE uint64_t dv_hash_string(const char *text, size_t size,
                                                dv_string_prefix prefix) {
    uint64_t hash = dv_hash_mix(prefix.words[0]) ^ prefix.words[1];
    for (size_t at = sizeof prefix; at < size; at += 8)
        hash = dv_hash_mix(hash ^ size) ^ dv_load_word(text + (at + 8 < size ? at : size - 8));
    return hash;
}

/* Folds the hash of one part of a key into `tag`, which is 0 before the first. */
static inline uint32_t dv_tag_add_bits(uint32_t tag, uint64_t bits) {
    return (uint32_t)(dv_hash_mix(bits ^ dv_hash_mix(tag)) >> 32);
}

static inline uint32_t dv_tag_add(uint32_t tag, dv_key part) {
    if (!part.string)
        return dv_tag_add_bits(tag, (uint64_t)part.integer);
    size_t size = strlen(part.string);
    return dv_tag_add_bits(tag, dv_hash_string(part.string, size, dv_prefix_of(part.string, size)));
}

static inline dv_bucket *dv_first_bucket(const dv_key_index *index, uint32_t tag) {
    return &index->buckets[(dv_hash_mix(tag) >> 32) * index->n_buckets >> 32];
}

static inline dv_bucket *dv_next_bucket(const dv_key_index *index, dv_bucket *bucket) {
    return bucket + 1 == index->buckets + index->n_buckets ? index->buckets : bucket + 1;
}

/* Goes through the positions that have one tag, in an index that has buckets. */
typedef struct dv_probe {
    const dv_key_index *index;
    dv_bucket *bucket;
    unsigned matches;
    uint32_t tag;
} dv_probe;

static DV_ALWAYS_INLINE dv_probe dv_probe_begin(const dv_key_index *index, uint32_t tag) {
    dv_bucket *bucket = dv_first_bucket(index, tag);
    return (dv_probe){index, bucket, dv_match_eight(bucket->tags, tag), tag};
}

/* An empty slot whose tag happens to match comes after all full ones, and so ends the search. */
static DV_ALWAYS_INLINE uint32_t dv_probe_next(dv_probe *probe) {
    while (DV_UNLIKELY(!probe->matches)) {
        if (probe->bucket->positions[DV_BUCKET_SLOTS - 1] == DV_NOT_FOUND)
            return DV_NOT_FOUND;
        probe->bucket = dv_next_bucket(probe->index, probe->bucket);
        probe->matches = dv_match_eight(probe->bucket->tags, probe->tag);
    }
    unsigned slot = dv_lowest_bit(probe->matches);
    probe->matches &= probe->matches - 1;
    return probe->bucket->positions[slot];
}

/* The position of a tag that is a whole key, or DV_NOT_FOUND. */
static DV_ALWAYS_INLINE uint32_t dv_key_index_find_exact(const dv_key_index *index, uint32_t tag) {
    if (tag - index->dense_start < index->dense_length)
        return index->dense[tag - index->dense_start];
    if (!index->buckets)
        return DV_NOT_FOUND;
    dv_probe probe = dv_probe_begin(index, tag);
    return dv_probe_next(&probe);
}

/* Needs reserved room. */
static inline void dv_key_index_insert(dv_key_index *index, uint32_t tag, uint32_t position) {
    if (tag - index->dense_start < index->dense_length) {
        index->dense[tag - index->dense_start] = position;
        index->n_dense++;
        return;
    }
    dv_bucket *bucket = dv_first_bucket(index, tag);
    while (DV_UNLIKELY(bucket->positions[DV_BUCKET_SLOTS - 1] != DV_NOT_FOUND))
        bucket = dv_next_bucket(index, bucket);
    unsigned slot = dv_lowest_bit(dv_match_eight(bucket->positions, DV_NOT_FOUND));
    bucket->tags[slot] = tag;
    bucket->positions[slot] = position;
}

#endif
