/* The tag of a value: the 32-bit hash by which an index knows it. Baked tables hold tags, so they
 * are the same on every platform, and any change here needs a new DV_VIEW_VERSION. */
#ifndef DV_TABLE_TAG_H
#define DV_TABLE_TAG_H

#include "base/simd.h"
#include "message/message.h"

/* Four bytes, the first one lowest on any CPU. */
static inline uint64_t dv_load_half_word(const unsigned char *bytes) {
    return (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 |
           (uint32_t)bytes[3] << 24;
}

/* Reads no byte past the string: its first bytes and its last ones, which may overlap. */
static DV_ALWAYS_INLINE dv_string_prefix dv_prefix_of(const char *text, size_t size) {
    const unsigned char *bytes = (const unsigned char *)text;
    dv_string_prefix prefix = {{0, 0}};
    if (size >= 8) {
        size_t end = size < sizeof prefix ? size : sizeof prefix;
        unsigned overlap = (unsigned)(sizeof prefix - end);
        prefix.words[0] = dv_load_word(bytes);
        prefix.words[1] = dv_load_word(bytes + end - 8) >> 4 * overlap >> 4 * overlap;
    } else if (size >= 4) {
        prefix.words[0] = dv_load_half_word(bytes);
        prefix.words[0] |= dv_load_half_word(bytes + size - 4) << 8 * (size - 4);
    } else {
        for (size_t i = 0; i < size; i++)
            prefix.words[0] |= (uint32_t)bytes[i] << 8 * i;
    }
    return prefix;
}

/* A hash starts as 0, takes each part of a key, and ends as a tag. */
static inline uint64_t dv_hash_word(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 32;
}

static DV_ALWAYS_INLINE uint64_t dv_hash_string(uint64_t hash, const char *text, size_t size,
                                                dv_string_prefix prefix) {
    hash = dv_hash_word(dv_hash_word(hash, prefix.words[0]), prefix.words[1]);
    for (size_t at = sizeof prefix; at < size; at += 8)
        hash = dv_hash_word(hash + size, dv_load_word(text + (at + 8 < size ? at : size - 8)));
    return hash;
}

static inline uint64_t dv_hash_value(uint64_t hash, dv_key value) {
    if (!value.string)
        return dv_hash_word(hash, (uint64_t)value.integer);
    size_t size = strlen(value.string);
    return dv_hash_string(hash, value.string, size, dv_prefix_of(value.string, size));
}

static inline uint32_t dv_hash_to_tag(uint64_t hash) {
    return (uint32_t)(hash * UINT64_C(0xD6E8FEB86659FD93) >> 32);
}

/* Of a value in a `unique` or `index` field. */
static inline uint32_t dv_value_tag(dv_key value) {
    return dv_hash_to_tag(dv_hash_value(0, value));
}

#endif
