/* The indexes of `unique` fields. Each leads from a value's tag to a row, and keeps no value: where
 * tags are equal, the row itself is read. */
#include "table/indexes.h"

enum { PREFETCH_AHEAD = 24 };

static dv_hash_index *hash_of(const dv_store *store, size_t which) {
    return (dv_hash_index *)&store->view.unique[which].by_value;
}

/* One value of a row. `which` counts in the table's unique fields. */
typedef struct unique_value {
    size_t which;
    dv_field_item item;
} unique_value;

/* Returning false stops the visit. */
typedef bool value_visitor(void *context, unique_value value, const dv_place *place);

typedef struct walk_state {
    const dv_table *table;
    value_visitor *visit;
    void *context;
} walk_state;

static bool visit_walked(void *context, const dv_place *place, const dv_field *holder,
                         const void *slot) {
    const walk_state *state = context;
    size_t which = dv_field_list_find(&state->table->unique, place->field);
    return state->visit(state->context, (unique_value){which, {holder, slot}}, place);
}

static bool visit_values(const dv_table *table, const void *row, value_visitor *visit,
                         void *context) {
    walk_state state = {table, visit, context};
    dv_walk walk = dv_table_walk(table, DV_FIELD_UNIQUE, &state);
    walk.visit_value = visit_walked;
    return dv_walk_fields(&walk, table->schema->row, &table->walked, row);
}

static inline uint32_t tag_of(unique_value value) {
    return dv_value_tag(dv_item_key(value.item));
}

typedef struct twin_search {
    unique_value wanted;
    bool found;
} twin_search;

static bool look_for_twin(void *context, unique_value value, const dv_place *place) {
    (void)place;
    twin_search *search = context;
    if (value.item.slot == search->wanted.item.slot)
        return false;
    search->found = value.which == search->wanted.which &&
                    dv_keys_equal(dv_item_key(value.item), dv_item_key(search->wanted.item));
    return !search->found;
}

/* The number of the row that has the same value already, or 0. In the value's own row, only the
 * values before it count. Rows that `replacements` has a row for do not count. */
static uint32_t owner_of(const dv_store *store, unique_value value, const dv_store *replacements) {
    const dv_hash_index *index = hash_of(store, value.which);
    if (!index->n_slots)
        return 0;
    dv_probe probe = dv_probe_begin(index, tag_of(value));
    for (uint32_t number; (number = dv_probe_next(&probe)) != 0;) {
        const void *row = store->rows[number - 1];
        twin_search search = {value, false};
        if (!replacements || !dv_store_find_like(replacements, row))
            visit_values(store->table, row, look_for_twin, &search);
        if (search.found)
            return number;
    }
    return 0;
}

typedef struct place_search {
    const void *slot;
    dv_error *error;
} place_search;

static bool add_path(void *context, unique_value value, const dv_place *place) {
    const place_search *search = context;
    return value.item.slot != search->slot || dv_error_in_place(search->error, place);
}

/* `owner` and `line` say where the value already is, as in "line 3". Returns false. */
static bool fail_not_unique(const dv_store *store, size_t position, unique_value value,
                            const char *owner, size_t line, dv_error *error) {
    dv_fail(error, DV_ERROR_RULE, "duplicate value %s in a unique field: %s %zu already has it",
            dv_key_phrase(value.item.holder, dv_item_key(value.item)).text, owner, line);
    place_search search = {value.item.slot, error};
    visit_values(store->table, store->rows[position], add_path, &search);
    return dv_error_at(error, store->unit, dv_store_line(store, position));
}

static bool make_indexes(dv_store *store) {
    const dv_table *table = store->table;
    dv_field_index *indexes =
        dv_arena_alloc_array(&store->arena, table->unique.count, sizeof *indexes);
    if (!indexes)
        return false;
    for (size_t i = 0; i < table->unique.count; i++) {
        indexes[i] = (dv_field_index){0};
        if (i < table->n_own_unique)
            indexes[i].field = (uint32_t)(table->unique.items[i] - table->schema->row->fields);
    }
    store->view.unique = indexes;
    store->view.n_unique = (uint32_t)table->n_own_unique;
    return true;
}

void dv_unique_release(dv_store *store) {
    for (size_t i = 0; store->view.unique && i < store->table->unique.count; i++)
        dv_hash_release(hash_of(store, i), &store->arena);
}

typedef struct build {
    dv_store *store;
    uint32_t position;
    const dv_reporter *reporter;
    dv_error *error;
} build;

/* A field that the first rows fill probably has a value in every row. */
static bool make_room(const build *state, dv_hash_index *index) {
    dv_store *store = state->store;
    size_t needed = index->count + 1U;
    if (needed > state->position / 2 && needed < store->count)
        needed = store->count;
    return dv_hash_reserve(index, needed, &store->arena) ||
           dv_arena_fail(&store->arena, state->error);
}

static bool add_value(void *context, unique_value value, const dv_place *place) {
    (void)place;
    const build *state = context;
    dv_store *store = state->store;
    uint32_t owner = owner_of(store, value, NULL);
    if (owner) {
        dv_error fault;
        fail_not_unique(store, state->position, value, store->unit, dv_store_line(store, owner - 1),
                        &fault);
        return dv_report(state->reporter, &fault, state->error);
    }
    if (!make_room(state, hash_of(store, value.which)))
        return false;
    dv_hash_insert(hash_of(store, value.which), tag_of(value), state->position + 1);
    return true;
}

/* Reads the row only if a note is 0, or is a tag that is there already, or the index must grow. */
static bool add_noted_values(build *state) {
    dv_store *store = state->store;
    const dv_table *table = store->table;
    const uint32_t *notes = &store->notes[state->position * table->n_notes + DV_KEY_NOTES];
    for (size_t i = 0; i < table->n_unique_notes; i++) {
        dv_hash_index *index = hash_of(store, i);
        if (notes[i] && dv_hash_has_room(index, index->count + 1U)) {
            if (store->count - state->position > PREFETCH_AHEAD)
                dv_hash_prefetch(index, notes[i + PREFETCH_AHEAD * table->n_notes]);
            if (DV_LIKELY(dv_hash_insert_new(index, notes[i], state->position + 1)))
                continue;
        }
        const dv_field *field = table->unique.items[i];
        const void *row = store->rows[state->position];
        if (dv_has_field(table->schema->row, field, row) &&
            !add_value(state, (unique_value){i, dv_value_at(field, row, 0)}, NULL))
            return false;
    }
    return true;
}

bool dv_unique_build(dv_store *store, const dv_reporter *reporter, dv_error *error) {
    const dv_table *table = store->table;
    if (!table->unique.count)
        return true;
    if (!make_indexes(store))
        return dv_arena_fail(&store->arena, error);
    bool ok = true;
    for (build state = {store, 0, reporter, error}; ok && state.position < store->count;
         state.position++)
        ok = table->n_unique_notes
                 ? add_noted_values(&state)
                 : visit_values(table, store->rows[state.position], add_value, &state);
    return ok;
}

typedef struct merge_check {
    const dv_store *live;
    const dv_store *staged;
    size_t position;
    dv_error *error;
} merge_check;

static bool check_value(void *context, unique_value value, const dv_place *place) {
    (void)place;
    const merge_check *state = context;
    uint32_t owner = owner_of(state->live, value, state->staged);
    return !owner || fail_not_unique(state->staged, state->position, value, "the table's row",
                                     owner, state->error);
}

bool dv_unique_check_merge(const dv_store *live, const dv_store *staged, dv_error *error) {
    merge_check state = {live, staged, 0, error};
    for (; live->view.unique && state.position < staged->count; state.position++) {
        if (!visit_values(live->table, staged->rows[state.position], check_value, &state))
            return false;
    }
    return true;
}

bool dv_unique_reserve(dv_store *live, const dv_store *staged) {
    for (size_t i = 0; i < live->table->unique.count; i++) {
        size_t count = (size_t)hash_of(live, i)->count + hash_of(staged, i)->count;
        if (!dv_hash_reserve(hash_of(live, i), count, &live->arena))
            return false;
    }
    return true;
}

typedef struct row_change {
    dv_store *store;
    uint32_t number;
    void (*apply)(dv_hash_index *index, uint32_t tag, uint32_t number);
} row_change;

static bool change_value(void *context, unique_value value, const dv_place *place) {
    (void)place;
    const row_change *change = context;
    change->apply(hash_of(change->store, value.which), tag_of(value), change->number);
    return true;
}

static void change_row(row_change change) {
    const dv_store *store = change.store;
    if (store->view.unique)
        visit_values(store->table, store->rows[change.number - 1], change_value, &change);
}

void dv_unique_enter(dv_store *store, uint32_t position) {
    change_row((row_change){store, position + 1, dv_hash_insert});
}

void dv_unique_remove(dv_store *store, uint32_t position) {
    change_row((row_change){store, position + 1, dv_hash_remove});
}
