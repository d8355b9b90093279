/* Moving staged rows into a table. All that can fail comes before the first visible change. */
#include "table/list_edits.h"

/* Overwritten rows stay in the arena. When it has grown by half, and by this much, a merge copies
 * the table afresh; that bounds memory, and spreads the copy's cost over the rows merged. */
enum { TOLERATED_GARBAGE = 8192 };

static void replace(dv_table *table, dv_store *staged) {
    dv_store_release(&table->store);
    table->store = *staged;
    *staged = dv_store_make(table, staged->unit);
    if (!table->refs.count)
        dv_store_drop_lines(&table->store);
    table->bytes_at_replace = table->store.arena.held;
    table->has_garbage = false;
}

typedef struct merge {
    dv_table *table;
    const dv_store *staged;
    uint32_t *positions; /* where each staged row goes */
    size_t final_count;
    dv_arena scratch;
    dv_error *error;
} merge;

static bool place_rows(merge *state) {
    const dv_store *staged = state->staged;
    state->positions =
        dv_arena_alloc_array(&state->scratch, staged->count, sizeof *state->positions);
    if (!state->positions)
        return dv_arena_fail(&state->scratch, state->error);
    for (size_t i = 0; i < staged->count; i++) {
        uint32_t position = dv_store_position_of(&state->table->store, staged->rows[i]);
        state->positions[i] = position == DV_NOT_FOUND ? (uint32_t)state->final_count++ : position;
    }
    return true;
}

static bool merge_by_copying_all(merge *state) {
    const dv_store *live = &state->table->store;
    void **sources = dv_arena_alloc_array(&state->scratch, state->final_count, sizeof *sources);
    if (!sources)
        return dv_arena_fail(&state->scratch, state->error);
    memcpy(sources, live->rows, live->count * sizeof *sources);
    for (size_t i = 0; i < state->staged->count; i++)
        sources[state->positions[i]] = state->staged->rows[i];

    dv_store fresh = dv_store_make(state->table, "row");
    dv_builder builder = dv_store_builder(&fresh, state->error);
    bool ok = dv_store_reserve(&fresh, state->final_count, true, state->error);
    for (size_t i = 0; ok && i < state->final_count; i++) {
        void *row = dv_message_copy(&builder, state->table->schema->row, sources[i]);
        ok = row && dv_store_append(&fresh, row, i + 1, state->error);
    }
    ok = ok && dv_store_index(&fresh, NULL, state->error);
    if (ok)
        replace(state->table, &fresh);
    dv_store_release(&fresh);
    return ok;
}

static bool prepare_in_place(merge *state, void **copies, dv_list_edits *edits) {
    dv_store *live = &state->table->store;
    dv_builder builder = dv_store_builder(live, state->error);
    for (size_t i = 0; i < state->staged->count; i++) {
        uint32_t position = state->positions[i];
        copies[i] = dv_message_copy(&builder, state->table->schema->row, state->staged->rows[i]);
        if (!copies[i] || !dv_list_edits_add(edits, copies[i], position, true, state->error))
            return false;
        if (position < live->count &&
            !dv_list_edits_add(edits, live->rows[position], position, false, state->error))
            return false;
    }
    size_t new_keys = state->table->keys.count ? state->final_count - live->count : 0;
    if (!dv_keys_reserve(live, new_keys) || !dv_unique_reserve(live, state->staged))
        return dv_arena_fail(&live->arena, state->error);
    /* Last, because it frees the array that dv_table_all has given out. */
    return dv_list_edits_prepare(edits, state->error) &&
           dv_store_reserve(live, state->final_count, false, state->error);
}

static bool merge_in_place(merge *state) {
    dv_table *table = state->table;
    dv_store *live = &table->store;
    dv_list_edits edits = {.store = live, .scratch = &state->scratch};
    void **copies = dv_arena_alloc_array(&state->scratch, state->staged->count, sizeof *copies);
    if (!copies)
        return dv_arena_fail(&state->scratch, state->error);
    if (!prepare_in_place(state, copies, &edits)) {
        table->has_garbage = true;
        return false;
    }

    dv_list_edits_apply_departures(&edits);
    for (size_t i = 0; i < state->staged->count; i++) {
        uint32_t position = state->positions[i];
        if (position < live->count) {
            dv_unique_remove(live, position);
            /* The row keeps its address, so an index whose value stays needs no change. */
            memcpy(live->rows[position], copies[i], table->schema->row->descriptor->sizeof_message);
            table->has_garbage = true;
        } else {
            dv_store_place(live, copies[i], position);
        }
        dv_unique_enter(live, position);
    }
    dv_list_edits_apply_arrivals(&edits);
    live->view.count = live->count = state->final_count;
    dv_store_drop_lines(live);
    return true;
}

static bool should_copy_all(const merge *state) {
    const dv_table *table = state->table;
    size_t grown = table->store.arena.held + state->staged->arena.held;
    bool overwrites = state->final_count < table->store.count + state->staged->count;
    if (!overwrites && !table->has_garbage)
        return false;
    return grown > table->options.max_table_bytes ||
           grown > table->bytes_at_replace + table->bytes_at_replace / 2 + TOLERATED_GARBAGE;
}

bool dv_table_commit(dv_table *table, dv_store *staged, dv_load_mode mode, dv_error *error) {
    if (mode == DV_LOAD_REPLACE || table->store.count == 0) {
        replace(table, staged);
        return true;
    }
    if (staged->count == 0)
        return true;
    merge state = {.table = table,
                   .staged = staged,
                   .final_count = table->store.count,
                   .scratch = dv_arena_make(&table->options),
                   .error = error};
    bool ok = dv_unique_check_merge(&table->store, staged, error) && place_rows(&state) &&
              (should_copy_all(&state) ? merge_by_copying_all(&state) : merge_in_place(&state));
    dv_arena_release(&state.scratch);
    return ok;
}
