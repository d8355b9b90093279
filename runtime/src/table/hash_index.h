/* Changing a dv_hash_index, which starts zeroed. Its slots count against an arena's limit. */
#ifndef DV_TABLE_HASH_INDEX_H
#define DV_TABLE_HASH_INDEX_H

#include "table/search.h"

static inline bool dv_hash_has_room(const dv_hash_index *index, uint64_t count) {
    return count * 3 <= (uint64_t)index->n_slots * 2;
}

/* Makes room for `count` entries in all. False if the arena fails. */
bool dv_hash_reserve(dv_hash_index *index, size_t count, dv_arena *arena);
void dv_hash_release(dv_hash_index *index, dv_arena *arena);

/* Needs reserved room. A tag may be entered more than once. */
static inline void dv_hash_insert(dv_hash_index *index, uint32_t tag, uint32_t number) {
    size_t at = dv_home_slot(index, tag);
    while (index->slots[at].number)
        at = dv_next_slot(index, at);
    ((dv_hash_slot *)index->slots)[at] = (dv_hash_slot){tag, number};
    index->count++;
}

/* The same, unless the tag is there already: then it returns false. */
static inline bool dv_hash_insert_new(dv_hash_index *index, uint32_t tag, uint32_t number) {
    size_t at = dv_home_slot(index, tag);
    for (; index->slots[at].number; at = dv_next_slot(index, at)) {
        if (DV_UNLIKELY(index->slots[at].tag == tag))
            return false;
    }
    ((dv_hash_slot *)index->slots)[at] = (dv_hash_slot){tag, number};
    index->count++;
    return true;
}

/* Removes one entry, if it is there. */
void dv_hash_remove(dv_hash_index *index, uint32_t tag, uint32_t number);

static inline void dv_hash_prefetch(const dv_hash_index *index, uint32_t tag) {
    DV_PREFETCH(&index->slots[dv_home_slot(index, tag)]);
}

#endif
