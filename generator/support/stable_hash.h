/* A hash for names in generated files: FNV-1a, which is the same on every machine. */
#ifndef DV_SUPPORT_STABLE_HASH_H
#define DV_SUPPORT_STABLE_HASH_H

#include <stddef.h>
#include <stdint.h>

static inline uint64_t stable_hash(const char *bytes, size_t size) {
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * UINT64_C(0x100000001B3);
    return hash;
}

#endif
