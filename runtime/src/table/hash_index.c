/* Growing a hash index, and removing from it. */
#include "table/hash_index.h"

/* Half of the slots are for entries. The size is one of sixteen between two powers of two, so that
 * a few more rows seldom move every entry of a baked file. */
static size_t slots_for(size_t count) {
    size_t step = 1;
    while (count / step >= 32)
        step *= 2;
    return (count + step - 1) / step * step * 2;
}

bool dv_hash_reserve(dv_hash_index *index, size_t count, dv_arena *arena) {
    if (dv_hash_has_room(index, count))
        return true;
    if (count > UINT32_MAX / 4) {
        arena->failure = DV_ERROR_LIMIT;
        return false;
    }
    size_t n_slots = slots_for(count);
    dv_hash_slot *slots = dv_arena_resize_array(arena, NULL, 0, n_slots, sizeof *slots);
    if (!slots)
        return false;
    memset(slots, 0, n_slots * sizeof *slots);
    dv_hash_index grown = {slots, (uint32_t)n_slots, 0};
    for (size_t i = 0; i < index->n_slots; i++) {
        if (index->slots[i].number)
            dv_hash_insert(&grown, index->slots[i].tag, index->slots[i].number);
    }
    dv_hash_release(index, arena);
    *index = grown;
    return true;
}

void dv_hash_release(dv_hash_index *index, dv_arena *arena) {
    dv_arena_free_array(arena, (void *)index->slots, index->n_slots, sizeof *index->slots);
    *index = (dv_hash_index){0};
}

static size_t steps_between(const dv_hash_index *index, size_t from, size_t to) {
    return to >= from ? to - from : to + index->n_slots - from;
}

void dv_hash_remove(dv_hash_index *index, uint32_t tag, uint32_t number) {
    dv_hash_slot *slots = (dv_hash_slot *)index->slots;
    size_t gap = dv_home_slot(index, tag);
    for (; slots[gap].tag != tag || slots[gap].number != number; gap = dv_next_slot(index, gap)) {
        if (!slots[gap].number)
            return;
    }
    /* A search stops at an empty slot, so each entry whose search passes the gap moves into it. */
    for (size_t at = dv_next_slot(index, gap); slots[at].number; at = dv_next_slot(index, at)) {
        size_t home = dv_home_slot(index, slots[at].tag);
        if (steps_between(index, home, at) >= steps_between(index, gap, at)) {
            slots[gap] = slots[at];
            gap = at;
        }
    }
    slots[gap] = (dv_hash_slot){0, 0};
    index->count--;
}
