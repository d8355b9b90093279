/* A store's rows, and the order in which its indexes are built. */
#include "table/indexes.h"

enum { FIRST_CAPACITY = 4 };

/* From this many rows, the unused end of an array is whole pages, which cost nothing untouched. */
enum { MOST_ROWS_TRIMMED = 1 << 16 };

dv_store dv_store_make(const dv_table *table, const char *unit) {
    dv_store store = {.table = table, .unit = unit, .arena = dv_arena_make(&table->options)};
    store.view.schema = table->schema;
    store.view.n_keys = (uint32_t)table->keys.count;
    if (table->keys.count)
        store.view.first_key = (uint32_t)(table->keys.items[0] - table->schema->row->fields);
    if (table->key_is_id && table->keys.items[0]->kind != DV_KIND_UINT32)
        store.view.lowest_id = INT32_MIN;
    return store;
}

/* These arrays have `width` numbers for each row. */
static void free_row_array(dv_store *store, uint32_t **array, size_t width) {
    dv_arena_free_array(&store->arena, *array, store->lines_capacity, width * sizeof **array);
    *array = NULL;
}

void dv_store_drop_lines(dv_store *store) {
    free_row_array(store, &store->lines, 1);
    store->unit = "row";
}

void dv_store_release(dv_store *store) {
    if (!store->table)
        return;
    dv_groups_release(store);
    dv_unique_release(store);
    dv_keys_release(store);
    free_row_array(store, &store->notes, store->table->n_notes);
    free_row_array(store, &store->lines, 1);
    dv_arena_free_array(&store->arena, (void *)store->view.rows, store->capacity + 1,
                        sizeof *store->rows);
    dv_arena_free_array(&store->arena, store->prefixes, store->prefixes_capacity,
                        sizeof *store->prefixes);
    dv_arena_release(&store->arena);
    *store = dv_store_make(store->table, store->unit);
}

dv_builder dv_store_builder(dv_store *store, dv_error *error) {
    return (dv_builder){&store->arena, &store->table->options, error};
}

/* A new array of `capacity`, with the first `used` elements of the old one, which it frees. */
static void *move_array(dv_arena *arena, void *old, size_t old_capacity, size_t used,
                        size_t capacity, size_t size) {
    if (capacity > old_capacity)
        return dv_arena_resize_array(arena, old, old ? old_capacity : 0, capacity, size);
    void *array = dv_arena_resize_array(arena, NULL, 0, capacity, size);
    if (!array)
        return NULL;
    memcpy(array, old, used * size);
    dv_arena_free_array(arena, old, old_capacity, size);
    return array;
}

static bool resize_prefixes(dv_store *store, size_t capacity) {
    if (!store->table->key_is_string || store->prefixes_capacity == capacity)
        return true;
    dv_string_prefix *prefixes =
        move_array(&store->arena, store->prefixes, store->prefixes_capacity, store->count, capacity,
                   sizeof *prefixes);
    if (!prefixes)
        return false;
    store->prefixes = prefixes;
    store->prefixes_capacity = capacity;
    if (store->view.prefixes)
        store->view.prefixes = prefixes;
    return true;
}

/* A caller may hold the array of rows, so after a failure it is where it was. */
static bool resize_rows(dv_store *store, size_t capacity) {
    if (!resize_prefixes(store, capacity))
        return false;
    void **numbered = move_array(&store->arena, (void *)store->view.rows, store->capacity + 1,
                                 store->count + 1, capacity + 1, sizeof *numbered);
    if (!numbered)
        return false;
    numbered[0] = NULL;
    store->view.rows = (const void *const *)numbered;
    store->rows = numbered + 1;
    store->capacity = capacity;
    return true;
}

static bool grow_row_array(dv_store *store, uint32_t **array, size_t width) {
    uint32_t *grown = dv_arena_resize_array(&store->arena, *array, store->lines_capacity,
                                            store->capacity, width * sizeof *grown);
    if (grown)
        *array = grown;
    return grown != NULL;
}

bool dv_store_reserve(dv_store *store, size_t count, bool with_lines, dv_error *error) {
    if (count > DV_MAX_ROWS)
        return dv_fail(error, DV_ERROR_LIMIT, "a table must have fewer than 2^31 rows");
    size_t doubled = store->capacity ? store->capacity * 2 : FIRST_CAPACITY;
    if (count > store->capacity && !resize_rows(store, doubled < count ? count : doubled))
        return dv_arena_fail(&store->arena, error);
    if (!with_lines || count <= store->lines_capacity)
        return true;
    if (!grow_row_array(store, &store->lines, 1) ||
        !grow_row_array(store, &store->notes, store->table->n_notes))
        return dv_arena_fail(&store->arena, error);
    store->lines_capacity = store->capacity;
    return true;
}

/* Returns the row's first note. */
static DV_ALWAYS_INLINE uint32_t put_row(dv_store *store, void *row, size_t position) {
    const dv_table *table = store->table;
    store->rows[position] = row;
    if (table->key_is_id)
        return *(const uint32_t *)dv_field_slot(table->keys.items[0], row);
    if (!table->key_is_string)
        return table->keys.count ? dv_key_tag_of(&store->view, row) : 0;
    const char *key = dv_slot_pointer(dv_field_slot(table->keys.items[0], row));
    size_t size = strlen(key);
    store->prefixes[position] = dv_prefix_of(key, size);
    return dv_hash_to_tag(dv_hash_string(0, key, size, store->prefixes[position]));
}

void dv_store_place(dv_store *store, void *row, uint32_t position) {
    uint32_t tag = put_row(store, row, position);
    if (store->table->keys.count)
        dv_keys_enter(store, tag, position);
}

static void take_notes(const dv_table *table, const void *row, uint32_t *note) {
    for (size_t i = 0; i < table->n_unique_notes; i++) {
        const dv_field *field = table->unique.items[i];
        bool is_set = dv_has_field(table->schema->row, field, row);
        *note++ = is_set ? dv_value_tag(dv_item_key(dv_value_at(field, row, 0))) : 0;
    }
    for (size_t i = 0; i < table->grouped.count; i++) {
        if (dv_is_noted(table->grouped.items[i]))
            *note++ = *(const uint32_t *)dv_field_slot(table->grouped.items[i], row);
    }
}

bool dv_store_append(dv_store *store, void *row, size_t line, dv_error *error) {
    size_t position = store->count;
    if (DV_UNLIKELY(position == store->lines_capacity) &&
        !dv_store_reserve(store, position + 1, true, error))
        return false;
    store->lines[position] = (uint32_t)line;
    size_t width = store->table->n_notes;
    uint32_t *notes = &store->notes[position * width];
    notes[0] = put_row(store, row, position);
    if (width > DV_KEY_NOTES)
        take_notes(store->table, row, notes + DV_KEY_NOTES);
    store->count++;
    return true;
}

void dv_store_append_all(dv_store *store, dv_store *part, size_t lines_before) {
    for (size_t from = 0, to = store->count; from < part->count; from++, to++) {
        store->rows[to] = part->rows[from];
        store->lines[to] = (uint32_t)(part->lines[from] + lines_before);
    }
    size_t width = store->table->n_notes;
    if (part->count)
        memcpy(store->notes + store->count * width, part->notes,
               part->count * width * sizeof *part->notes);
    if (part->prefixes)
        memcpy(store->prefixes + store->count, part->prefixes,
               part->count * sizeof *part->prefixes);
    store->count += part->count;
    dv_arena_merge(&store->arena, &part->arena);
    dv_store_release(part);
}

uint32_t dv_store_position_of(const dv_store *store, const void *row) {
    return dv_number_like(&store->view, row) - 1;
}

uint32_t dv_store_position(const dv_store *store, const dv_key *parts) {
    return dv_number_of_key(&store->view, parts) - 1;
}

const void *dv_store_find_like(const dv_store *store, const void *row) {
    uint32_t position = dv_store_position_of(store, row);
    return position == DV_NOT_FOUND ? NULL : store->rows[position];
}

/* Gives back what only the load needed. Lines that count 1, 2, 3 say no more than positions do. */
static bool trim(dv_store *store) {
    free_row_array(store, &store->notes, store->table->n_notes);
    size_t same = 0;
    while (same < store->count && store->lines[same] == same + 1)
        same++;
    if (same == store->count)
        free_row_array(store, &store->lines, 1);
    size_t unused = store->capacity - store->count;
    if (store->count >= MOST_ROWS_TRIMMED || unused <= FIRST_CAPACITY + store->count / 8)
        return true;
    return resize_rows(store, store->count);
}

bool dv_store_index(dv_store *store, const dv_reporter *reporter, dv_error *error) {
    if (!store->count)
        return true;
    store->view.count = store->count;
    store->view.prefixes = store->prefixes;
    if (store->table->keys.count && !dv_keys_build(store, reporter, error))
        return false;
    if (!dv_unique_build(store, reporter, error))
        return false;
    return (dv_groups_build(store) && trim(store) && dv_sorted_build(store)) ||
           dv_arena_fail(&store->arena, error);
}
