/* Building the indexes of `unique` and `index` fields. */
#include "table/value_index.h"

dv_group *dv_value_index_intern(dv_value_index *index, dv_key value, dv_arena *arena) {
    dv_group *group = dv_value_index_find(index, value);
    if (group)
        return group;
    if (index->count == index->capacity) {
        size_t capacity = index->capacity + index->capacity / 2 + 4;
        dv_group *groups =
            dv_arena_resize_array(arena, index->groups, index->capacity, capacity, sizeof *groups);
        if (!groups)
            return NULL;
        index->groups = groups;
        index->capacity = capacity;
    }
    if (!dv_key_index_reserve(&index->by_value, index->count + 1, arena))
        return NULL;
    dv_key_index_insert(&index->by_value, dv_tag_add(0, value), (uint32_t)index->count);
    group = &index->groups[index->count++];
    *group = (dv_group){.value = value};
    return group;
}

bool dv_group_reserve(dv_group *group, size_t count, dv_arena *arena) {
    if (count <= group->capacity)
        return true;
    size_t capacity = count / 2 < group->capacity ? (size_t)group->capacity * 2 : count;
    const void **rows = dv_arena_alloc_array(arena, capacity, sizeof *rows + sizeof(uint32_t));
    if (!rows)
        return false;
    uint32_t *positions = (void *)(rows + capacity);
    for (uint32_t i = 0; i < group->count; i++) {
        rows[i] = group->rows[i];
        positions[i] = group->positions[i];
    }
    *group = (dv_group){group->value, group->count, (uint32_t)capacity, rows, positions};
    return true;
}

typedef struct indexed_visit {
    const dv_table *table;
    dv_indexed_visitor *visit;
    void *context;
} indexed_visit;

static bool visit_if_indexed(void *context, const dv_place *place, const dv_field *holder,
                             const void *slot) {
    const indexed_visit *state = context;
    if (place->parent && !(place->field->flags & DV_FIELD_UNIQUE))
        return true;
    return state->visit(state->context, dv_field_list_find(&state->table->indexed, place->field),
                        place, holder, dv_slot_key(holder->kind, slot));
}

bool dv_visit_indexed(const dv_table *table, const void *row, dv_indexed_visitor *visit,
                      void *context) {
    indexed_visit state = {table, visit, context};
    dv_walk walk = dv_table_walk(table, DV_FIELD_UNIQUE | DV_FIELD_INDEX, &state);
    walk.visit_value = visit_if_indexed;
    return dv_walk_row(&walk, table->schema->row, row);
}

bool dv_fail_not_unique(dv_error *error, const dv_place *place, const dv_field *holder,
                        dv_key value, const char *owner, size_t line) {
    dv_fail(error, DV_ERROR_RULE, "duplicate value %s in a unique field: %s %zu already has it",
            dv_key_phrase(holder, value).text, owner, line);
    return dv_error_in_place(error, place);
}

typedef struct build {
    dv_store *store;
    uint32_t position;
    const dv_reporter *reporter;
    dv_error *error;
} build;

static bool add_value(void *context, size_t which, const dv_place *place, const dv_field *holder,
                      dv_key value) {
    const build *state = context;
    dv_store *store = state->store;
    dv_group *group = dv_value_index_intern(&store->values[which], value, &store->arena);
    if (!group)
        return dv_arena_fail(&store->arena, state->error);
    if (group->count && (place->field->flags & DV_FIELD_UNIQUE)) {
        dv_error fault;
        dv_fail_not_unique(&fault, place, holder, value, store->unit,
                           dv_store_line(store, group->positions[0]));
        dv_error_at(&fault, store->unit, dv_store_line(store, state->position));
        return dv_report(state->reporter, &fault, state->error);
    }
    if (group->count && group->positions[group->count - 1] == state->position)
        return true;
    if (!dv_group_reserve(group, group->count + 1U, &store->arena))
        return dv_arena_fail(&store->arena, state->error);
    group->rows[group->count] = store->rows[state->position];
    group->positions[group->count++] = state->position;
    return true;
}

bool dv_value_indexes_build(dv_store *store, const dv_reporter *reporter, dv_error *error) {
    size_t count = store->table->indexed.count;
    if (!count || !store->count)
        return true;
    store->values = dv_arena_alloc_array(&store->arena, count, sizeof *store->values);
    if (!store->values)
        return dv_arena_fail(&store->arena, error);
    for (size_t i = 0; i < count; i++)
        store->values[i] = (dv_value_index){0};
    for (build state = {store, 0, reporter, error}; state.position < store->count;
         state.position++) {
        if (!dv_visit_indexed(store->table, store->rows[state.position], add_value, &state))
            return false;
    }
    return true;
}

void dv_value_indexes_release(dv_store *store) {
    for (size_t i = 0; store->values && i < store->table->indexed.count; i++) {
        dv_value_index *index = &store->values[i];
        dv_key_index_release(&index->by_value, &store->arena);
        dv_arena_free_array(&store->arena, index->groups, index->capacity, sizeof *index->groups);
    }
    store->values = NULL;
}
