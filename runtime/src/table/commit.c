/* Moving staged rows into a table. All that can fail comes before the first visible change. */
#include "table/index_edits.h"

/* Overwritten rows stay in the arena. When it has grown by half, and by this much, a merge copies
 * the table afresh; that bounds memory, and spreads the copy's cost over the rows merged. */
enum { TOLERATED_WASTE = 8192 };

static void replace(dv_table *table, dv_store *staged) {
    dv_store_release(&table->store);
    table->store = *staged;
    *staged = dv_store_make(table, staged->unit);
    if (!table->refs.count)
        dv_store_forget_lines(&table->store);
    table->fresh_bytes = table->store.arena.held;
    table->has_waste = false;
}

typedef struct merge {
    dv_table *table;
    const dv_store *staged;
    size_t current;      /* the staged row being checked */
    uint32_t *positions; /* where each staged row goes */
    size_t final_count;
    dv_arena scratch;
    dv_error *error;
} merge;

static bool check_unique(void *context, size_t which, const dv_place *place, const dv_field *holder,
                         dv_key value) {
    const merge *run = context;
    if (!(place->field->flags & DV_FIELD_UNIQUE))
        return true;
    const dv_group *group = dv_value_index_find(&run->table->store.values[which], value);
    if (!group || !group->count || dv_store_find_like(run->staged, group->rows[0]))
        return true;
    dv_fail_not_unique(run->error, place, holder, value, "the table's row",
                       group->positions[0] + 1U);
    return dv_error_at(run->error, run->staged->unit, dv_store_line(run->staged, run->current));
}

static bool place_rows(merge *run) {
    const dv_store *staged = run->staged;
    run->positions = dv_arena_alloc_array(&run->scratch, staged->count, sizeof *run->positions);
    if (!run->positions)
        return dv_arena_fail(&run->scratch, run->error);
    for (run->current = 0; run->current < staged->count; run->current++) {
        const void *row = staged->rows[run->current];
        if ((run->table->rules & DV_FIELD_UNIQUE) &&
            !dv_visit_indexed(run->table, row, check_unique, run))
            return false;
        uint32_t position = dv_store_position_like(&run->table->store, row);
        run->positions[run->current] =
            position == DV_NOWHERE ? (uint32_t)run->final_count++ : position;
    }
    return true;
}

static bool merge_by_copying_all(merge *run) {
    const dv_store *live = &run->table->store;
    void **sources = dv_arena_alloc_array(&run->scratch, run->final_count, sizeof *sources);
    if (!sources)
        return dv_arena_fail(&run->scratch, run->error);
    memcpy(sources, live->rows, live->count * sizeof *sources);
    for (size_t i = 0; i < run->staged->count; i++)
        sources[run->positions[i]] = run->staged->rows[i];

    dv_store fresh = dv_store_make(run->table, "row");
    dv_builder builder = dv_store_builder(&fresh, run->error);
    bool ok = dv_store_reserve(&fresh, run->final_count, true, run->error);
    for (size_t i = 0; ok && i < run->final_count; i++) {
        void *row = dv_message_copy(&builder, run->table->schema->row, sources[i]);
        ok = row && dv_store_append(&fresh, row, i + 1, run->error);
    }
    ok = ok && dv_store_index(&fresh, NULL, run->error);
    if (ok)
        replace(run->table, &fresh);
    dv_store_release(&fresh);
    return ok;
}

static bool prepare_in_place(merge *run, void **copies, dv_index_edits *edits) {
    dv_store *live = &run->table->store;
    dv_builder builder = dv_store_builder(live, run->error);
    for (size_t i = 0; i < run->staged->count; i++) {
        uint32_t position = run->positions[i];
        copies[i] = dv_message_copy(&builder, run->table->schema->row, run->staged->rows[i]);
        if (!copies[i] || !dv_index_edits_note(edits, copies[i], position, true, run->error))
            return false;
        if (position < live->count &&
            !dv_index_edits_note(edits, live->rows[position], position, false, run->error))
            return false;
    }
    if (run->table->keys.count &&
        !dv_key_index_reserve(&live->keys, run->final_count, &live->arena))
        return dv_arena_fail(&live->arena, run->error);
    return dv_store_reserve(live, run->final_count, false, run->error) &&
           dv_index_edits_prepare(edits, run->error);
}

static bool merge_in_place(merge *run) {
    dv_table *table = run->table;
    dv_store *live = &table->store;
    dv_index_edits edits = {.store = live, .scratch = &run->scratch};
    void **copies = dv_arena_alloc_array(&run->scratch, run->staged->count, sizeof *copies);
    if (!copies)
        return dv_arena_fail(&run->scratch, run->error);
    if (!prepare_in_place(run, copies, &edits)) {
        table->has_waste = true;
        return false;
    }

    for (size_t i = 0; i < run->staged->count; i++) {
        uint32_t position = run->positions[i];
        if (position < live->count) {
            /* The row keeps its address, so an index whose value stays needs no change. */
            memcpy(live->rows[position], copies[i], table->schema->row->descriptor->sizeof_message);
            table->has_waste = true;
        } else {
            dv_store_place(live, copies[i], position);
        }
    }
    live->count = run->final_count;
    dv_index_edits_apply(&edits);
    dv_store_forget_lines(live);
    return true;
}

static bool should_copy_all(const merge *run) {
    const dv_table *table = run->table;
    size_t grown = table->store.arena.held + run->staged->arena.held;
    bool overwrites = run->final_count < table->store.count + run->staged->count;
    if (!overwrites && !table->has_waste)
        return false;
    return grown > table->options.max_table_bytes ||
           grown > table->fresh_bytes + table->fresh_bytes / 2 + TOLERATED_WASTE;
}

bool dv_table_commit(dv_table *table, dv_store *staged, dv_load_mode mode, dv_error *error) {
    if (mode == DV_LOAD_REPLACE || table->store.count == 0) {
        replace(table, staged);
        return true;
    }
    if (staged->count == 0)
        return true;
    merge run = {.table = table,
                 .staged = staged,
                 .final_count = table->store.count,
                 .scratch = dv_arena_make(&table->options),
                 .error = error};
    bool ok = place_rows(&run) &&
              (should_copy_all(&run) ? merge_by_copying_all(&run) : merge_in_place(&run));
    dv_arena_release(&run.scratch);
    return ok;
}
