/* The index of a table's keys: an array for ids that lie close together, and a hash for the rest.
 */
#include "table/indexes.h"

#include <stdio.h>

/* The array may have this many places for each row: twice the memory of the hash. */
enum { MAX_DENSE_PER_ROW = 8, PREFETCH_AHEAD = 16 };

bool dv_keys_reserve(dv_store *store, size_t count) {
    dv_table_view *view = &store->view;
    if (!dv_hash_reserve(&view->by_key, view->by_key.count + count, &store->arena))
        return false;
    if (store->table->key_is_id && view->by_key.n_slots)
        view->n_hashed_ids = UINT64_C(1) << 32;
    return true;
}

void dv_keys_release(dv_store *store) {
    dv_table_view *view = &store->view;
    dv_hash_release(&view->by_key, &store->arena);
    dv_arena_free_array(&store->arena, (void *)view->dense, view->n_dense, sizeof *view->dense);
}

/* False if the tag is there already, and then nothing is entered. */
static DV_ALWAYS_INLINE bool enter_new_tag(dv_store *store, uint32_t tag, uint32_t number) {
    dv_table_view *view = &store->view;
    if (!store->table->key_is_id)
        return dv_hash_insert_new(&view->by_key, tag, number);
    uint32_t offset = tag - (uint32_t)view->first_dense_id;
    if (offset >= view->n_dense)
        return dv_hash_insert_new(&view->by_key, dv_id_tag(tag), number);
    if (view->dense[offset])
        return false;
    ((uint32_t *)view->dense)[offset] = number;
    return true;
}

void dv_keys_enter(dv_store *store, uint32_t tag, uint32_t position) {
    if (!enter_new_tag(store, tag, position + 1))
        dv_hash_insert(&store->view.by_key, tag, position + 1);
}

static inline uint32_t noted_tag(const dv_store *store, size_t position) {
    return store->notes[position * store->table->n_notes];
}

static bool reserve_for_ids(dv_store *store) {
    dv_table_view *view = &store->view;
    uint32_t lowest = UINT32_MAX;
    uint32_t highest = 0;
    for (size_t i = 0; i < store->count; i++) {
        uint32_t rank = noted_tag(store, i) - (uint32_t)view->lowest_id;
        lowest = rank < lowest ? rank : lowest;
        highest = rank > highest ? rank : highest;
    }
    uint32_t span = highest - lowest;
    if (span / MAX_DENSE_PER_ROW >= store->count || span == UINT32_MAX)
        return dv_keys_reserve(store, store->count);
    uint32_t *dense = dv_arena_resize_array(&store->arena, NULL, 0, span + 1U, sizeof *dense);
    if (!dense)
        return false;
    view->first_dense_id = (uint64_t)(view->lowest_id + lowest);
    view->n_dense = span + 1U;
    view->dense = memset(dense, 0, view->n_dense * sizeof *dense);
    return true;
}

static DV_NOINLINE bool report_repeated_key(const dv_store *store, size_t position, size_t first,
                                            const dv_reporter *reporter, dv_error *error) {
    const dv_field_list *keys = &store->table->keys;
    char key[2 * sizeof(dv_phrase)] = "";
    size_t used = 0;
    for (size_t i = 0; i < keys->count && used < sizeof(dv_phrase) - 2; i++) {
        dv_key part = dv_field_value(keys->items[i], store->rows[position]);
        used += (size_t)snprintf(key + used, sizeof key - used, "%s%s", i ? ", " : "",
                                 dv_key_phrase(keys->items[i], part).text);
    }
    dv_error fault;
    dv_fail(&fault, DV_ERROR_KEY, "duplicate key %s%s%s: %s %zu already has it",
            keys->count > 1 ? "(" : "", key, keys->count > 1 ? ")" : "", store->unit,
            dv_store_line(store, first));
    dv_error_in_field(&fault, keys->items[0]->name);
    dv_error_at(&fault, store->unit, dv_store_line(store, position));
    return dv_report(reporter, &fault, error);
}

bool dv_keys_build(dv_store *store, const dv_reporter *reporter, dv_error *error) {
    bool key_is_id = store->table->key_is_id;
    if (!(key_is_id ? reserve_for_ids(store) : dv_keys_reserve(store, store->count)))
        return dv_arena_fail(&store->arena, error);
    for (uint32_t i = 0; i < store->count; i++) {
        if (!store->view.dense && i + PREFETCH_AHEAD < store->count) {
            uint32_t ahead = noted_tag(store, i + PREFETCH_AHEAD);
            dv_hash_prefetch(&store->view.by_key, key_is_id ? dv_id_tag(ahead) : ahead);
        }
        if (DV_LIKELY(enter_new_tag(store, noted_tag(store, i), i + 1)))
            continue;
        uint32_t first = dv_store_position_of(store, store->rows[i]);
        if (first == DV_NOT_FOUND)
            dv_keys_enter(store, noted_tag(store, i), i);
        else if (!report_repeated_key(store, i, first, reporter, error))
            return false;
    }
    return true;
}
