/* Making room in an index. */
#include "table/key_index.h"

/* A new index is half full, and grows at three quarters. */
enum { FRESH_LOAD = 4, FULL_LOAD = 6 };

/* The dense array may have this many places for each entry: twice the memory of buckets. */
enum { MAX_SLOTS_PER_ENTRY = 8 };

static void free_buckets(dv_key_index *index, dv_arena *arena) {
    dv_arena_free_array(arena, index->memory, index->n_buckets + 1U, sizeof(dv_bucket));
}

bool dv_key_index_reserve(dv_key_index *index, size_t count, dv_arena *arena) {
    count -= index->n_dense;
    if (count <= (size_t)index->n_buckets * FULL_LOAD)
        return true;
    dv_key_index grown = {.n_buckets = (uint32_t)(count / FRESH_LOAD + 1)};
    /* One bucket more, to start at a cache line. */
    grown.memory = dv_arena_resize_array(arena, NULL, 0, grown.n_buckets + 1U, sizeof(dv_bucket));
    if (!grown.memory)
        return false;
    size_t padding = (0 - (uintptr_t)grown.memory) % sizeof(dv_bucket);
    grown.buckets = (void *)((char *)grown.memory + padding);
    memset(grown.buckets, 0xFF, grown.n_buckets * sizeof(dv_bucket));
    for (uint32_t i = 0; i < index->n_buckets; i++) {
        const dv_bucket *old = &index->buckets[i];
        for (size_t slot = 0; slot < DV_BUCKET_SLOTS && old->positions[slot] != DV_NOT_FOUND;
             slot++)
            dv_key_index_insert(&grown, old->tags[slot], old->positions[slot]);
    }
    free_buckets(index, arena);
    index->buckets = grown.buckets;
    index->n_buckets = grown.n_buckets;
    index->memory = grown.memory;
    return true;
}

bool dv_key_index_reserve_exact(dv_key_index *index, const uint32_t *tags, size_t count,
                                dv_arena *arena) {
    int32_t lowest = INT32_MAX;
    int32_t highest = INT32_MIN;
    for (size_t i = 0; i < count; i++) {
        lowest = (int32_t)tags[i] < lowest ? (int32_t)tags[i] : lowest;
        highest = (int32_t)tags[i] > highest ? (int32_t)tags[i] : highest;
    }
    uint32_t span = (uint32_t)highest - (uint32_t)lowest;
    if (span / MAX_SLOTS_PER_ENTRY >= count || span == UINT32_MAX)
        return dv_key_index_reserve(index, count, arena);
    index->dense = dv_arena_resize_array(arena, NULL, 0, span + 1U, sizeof *index->dense);
    if (!index->dense)
        return false;
    index->dense_start = (uint32_t)lowest;
    index->dense_length = span + 1U;
    memset(index->dense, 0xFF, index->dense_length * sizeof *index->dense);
    return true;
}

void dv_key_index_release(dv_key_index *index, dv_arena *arena) {
    free_buckets(index, arena);
    dv_arena_free_array(arena, index->dense, index->dense_length, sizeof *index->dense);
    *index = (dv_key_index){0};
}
