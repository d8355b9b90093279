/* A set of hashes with open addressing. */
#include "draft/infer/hash_set.h"

#include <stdlib.h>

/* The last step of SplitMix64. */
static uint64_t mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

uint64_t hash_pair(uint64_t first, uint64_t second) {
    uint64_t hash = mix(mix(first) + second);
    return hash ? hash : 1;
}

uint64_t hash_text(dv_span text) {
    uint64_t hash = text.size;
    uint64_t word = 0;
    for (; text.size > sizeof word; text = dv_span_after(text, sizeof word)) {
        memcpy(&word, text.text, sizeof word);
        hash = hash_pair(hash, word);
    }
    word = 0;
    memcpy(&word, text.text, text.size);
    return hash_pair(hash, word);
}

hash_set hash_set_make(size_t capacity) {
    size_t count = 2;
    while (count / 2 < capacity)
        count *= 2;
    hash_set set = {calloc(count, sizeof *set.slots), count - 1};
    need_memory(set.slots != NULL);
    return set;
}

void hash_set_free(hash_set *set) {
    free(set->slots);
    *set = (hash_set){0};
}

static uint64_t *find_slot(const hash_set *set, uint64_t hash) {
    size_t at = (size_t)hash & set->mask;
    while (set->slots[at] && set->slots[at] != hash)
        at = (at + 1) & set->mask;
    return &set->slots[at];
}

bool hash_set_add(hash_set *set, uint64_t hash) {
    uint64_t *slot = find_slot(set, hash);
    bool is_new = !*slot;
    *slot = hash;
    return is_new;
}

bool hash_set_has(const hash_set *set, uint64_t hash) {
    return *find_slot(set, hash) != 0;
}
