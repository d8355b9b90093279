/* Values are compared by 64-bit hashes, so that a column costs 8 bytes a row. Two that differ have
 * the same hash too rarely to matter, and the export checks keys and references in full. */
#ifndef DV_DRAFT_INFER_HASH_SET_H
#define DV_DRAFT_INFER_HASH_SET_H

#include "support/alloc.h"

/* Neither gives 0, which is free to mean "no value". */
uint64_t hash_text(dv_span text);
uint64_t hash_pair(uint64_t first, uint64_t second);

typedef struct hash_set {
    uint64_t *slots;
    size_t mask;
} hash_set;

/* A set for up to `capacity` hashes, which the caller frees. */
hash_set hash_set_make(size_t capacity);
void hash_set_free(hash_set *set);

/* False if the set has it already. */
bool hash_set_add(hash_set *set, uint64_t hash);
bool hash_set_has(const hash_set *set, uint64_t hash);

#endif
