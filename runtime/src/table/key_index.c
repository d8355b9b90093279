/* Growing a hash index, and hashing strings. */
#include "table/key_index.h"

/* A new index is half full, and grows at three quarters. */
enum { FRESH_LOAD = 4, FULL_LOAD = 6 };

bool dv_key_index_reserve(dv_key_index *index, size_t count, dv_arena *arena) {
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
        for (size_t slot = 0; slot < DV_BUCKET_SLOTS && old->positions[slot] != DV_NOWHERE; slot++)
            dv_key_index_insert(&grown, old->tags[slot], old->positions[slot]);
    }
    dv_key_index_release(index, arena);
    *index = grown;
    return true;
}

void dv_key_index_release(dv_key_index *index, dv_arena *arena) {
    dv_arena_free_array(arena, index->memory, index->n_buckets + 1U, sizeof(dv_bucket));
    *index = (dv_key_index){0};
}

uint64_t dv_hash_string(const char *text) {
    size_t size = strlen(text);
    uint64_t hash = size;
    if (size < sizeof hash) {
        for (size_t i = 0; i < size; i++)
            hash = hash << 8 | (unsigned char)text[i];
        return hash;
    }
    const char *last = text + size - sizeof hash;
    for (; text < last; text += sizeof hash) {
        hash = dv_hash_mix(hash ^ dv_load_word(text));
        hash ^= hash >> 29;
    }
    return hash ^ dv_load_word(last);
}
