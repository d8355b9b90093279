/* A store's rows and its index of keys. */
#include "table/key_search.h"
#include "table/value_index.h"

#include <stdio.h>

enum { FIRST_CAPACITY = 4, PREFETCH_AHEAD = 16 };

dv_store dv_store_make(const dv_table *table, const char *unit) {
    return (dv_store){.table = table, .unit = unit, .arena = dv_arena_make(&table->options)};
}

static void free_row_array(dv_store *store, uint32_t **array) {
    dv_arena_free_array(&store->arena, *array, store->lines_capacity, sizeof **array);
    *array = NULL;
}

void dv_store_drop_lines(dv_store *store) {
    free_row_array(store, &store->lines);
    store->unit = "row";
}

void dv_store_release(dv_store *store) {
    if (!store->table)
        return;
    dv_value_indexes_release(store);
    dv_key_index_release(&store->keys, &store->arena);
    free_row_array(store, &store->tags);
    free_row_array(store, &store->lines);
    dv_arena_free_array(&store->arena, store->rows, store->capacity, sizeof *store->rows);
    dv_arena_free_array(&store->arena, store->prefixes, store->prefixes_capacity,
                        sizeof *store->prefixes);
    dv_arena_free_array(&store->arena, (void *)store->ids.rows, store->ids.length,
                        sizeof *store->ids.rows);
    dv_arena_release(&store->arena);
    *store = dv_store_make(store->table, store->unit);
}

dv_builder dv_store_builder(dv_store *store, dv_error *error) {
    return (dv_builder){&store->arena, &store->table->options, error};
}

static bool grow_row_array(dv_store *store, uint32_t **array) {
    uint32_t *grown = dv_arena_resize_array(&store->arena, *array, store->lines_capacity,
                                            store->capacity, sizeof *grown);
    if (grown)
        *array = grown;
    return grown != NULL;
}

bool dv_store_reserve(dv_store *store, size_t count, bool with_lines, dv_error *error) {
    if (count > DV_MAX_ROWS)
        return dv_fail(error, DV_ERROR_LIMIT, "a table must have fewer than 2^31 rows");
    if (count > store->capacity) {
        size_t capacity = store->capacity ? store->capacity * 2 : FIRST_CAPACITY;
        capacity = capacity < count ? count : capacity;
        void **rows = dv_arena_resize_array(&store->arena, store->rows, store->capacity, capacity,
                                            sizeof *rows);
        if (!rows)
            return dv_arena_fail(&store->arena, error);
        store->rows = rows;
        store->capacity = capacity;
    }
    if (store->table->key_is_string && count > store->prefixes_capacity) {
        dv_string_prefix *prefixes =
            dv_arena_resize_array(&store->arena, store->prefixes, store->prefixes_capacity,
                                  store->capacity, sizeof *prefixes);
        if (!prefixes)
            return dv_arena_fail(&store->arena, error);
        store->prefixes = prefixes;
        store->prefixes_capacity = store->capacity;
    }
    if (!with_lines || count <= store->lines_capacity)
        return true;
    if (!grow_row_array(store, &store->lines) || !grow_row_array(store, &store->tags))
        return dv_arena_fail(&store->arena, error);
    store->lines_capacity = store->capacity;
    return true;
}

/* Returns the row's tag. */
static DV_ALWAYS_INLINE uint32_t put_row(dv_store *store, void *row, size_t position) {
    const dv_table *table = store->table;
    store->rows[position] = row;
    if (!table->key_is_string)
        return dv_key_tag(table, (dv_key_query){NULL, row});
    const char *key = dv_slot_pointer(dv_field_slot(table->keys.items[0], row));
    size_t size = strlen(key);
    store->prefixes[position] = dv_prefix_of(key, size);
    return dv_tag_add_bits(0, dv_hash_string(key, size, store->prefixes[position]));
}

static DV_ALWAYS_INLINE void enter_key(dv_store *store, uint32_t tag, uint32_t position) {
    uint32_t offset = tag - (uint32_t)store->ids.first;
    if (offset < store->ids.length)
        store->ids.rows[offset] = store->rows[position];
    dv_key_index_insert(&store->keys, tag, position);
}

void dv_store_place(dv_store *store, void *row, uint32_t position) {
    uint32_t tag = put_row(store, row, position);
    if (store->table->keys.count)
        enter_key(store, tag, position);
}

bool dv_store_append(dv_store *store, void *row, size_t line, dv_error *error) {
    size_t position = store->count;
    if (DV_UNLIKELY(position == store->lines_capacity) &&
        !dv_store_reserve(store, position + 1, true, error))
        return false;
    store->lines[position] = (uint32_t)line;
    store->tags[position] = put_row(store, row, position);
    store->count++;
    return true;
}

void dv_store_append_all(dv_store *store, dv_store *part, size_t lines_before) {
    for (size_t from = 0, to = store->count; from < part->count; from++, to++) {
        store->rows[to] = part->rows[from];
        store->tags[to] = part->tags[from];
        store->lines[to] = (uint32_t)(part->lines[from] + lines_before);
    }
    if (part->prefixes)
        memcpy(store->prefixes + store->count, part->prefixes,
               part->count * sizeof *part->prefixes);
    store->count += part->count;
    dv_arena_merge(&store->arena, &part->arena);
    dv_store_release(part);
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

static bool reserve_keys(dv_store *store) {
    dv_key_index *keys = &store->keys;
    if (!store->table->key_is_tag)
        return dv_key_index_reserve(keys, store->count, &store->arena);
    if (!dv_key_index_reserve_exact(keys, store->tags, store->count, &store->arena))
        return false;
    /* Dense unsigned keys that wrap around zero are no range of integers. */
    int64_t first = (int32_t)keys->dense_start;
    if (!keys->dense || first < store->table->lowest_key)
        return true;
    const void **rows =
        dv_arena_resize_array(&store->arena, NULL, 0, keys->dense_length, sizeof *rows);
    if (!rows)
        return false;
    for (size_t i = 0; i < keys->dense_length; i++)
        rows[i] = NULL;
    store->ids = (dv_id_range){(uint64_t)first, keys->dense_length, rows};
    return true;
}

static bool index_keys(dv_store *store, const dv_reporter *reporter, dv_error *error) {
    if (!reserve_keys(store))
        return dv_arena_fail(&store->arena, error);
    for (size_t i = 0; i < store->count; i++) {
        if (store->keys.buckets && i + PREFETCH_AHEAD < store->count)
            DV_PREFETCH(dv_first_bucket(&store->keys, store->tags[i + PREFETCH_AHEAD]));
        uint32_t first =
            dv_store_search(store, store->tags[i], (dv_key_query){NULL, store->rows[i]});
        if (DV_LIKELY(first == DV_NOT_FOUND))
            enter_key(store, store->tags[i], (uint32_t)i);
        else if (!report_repeated_key(store, i, first, reporter, error))
            return false;
    }
    return true;
}

bool dv_store_index(dv_store *store, const dv_reporter *reporter, dv_error *error) {
    if (store->table->keys.count && !index_keys(store, reporter, error))
        return false;
    free_row_array(store, &store->tags);
    return dv_value_indexes_build(store, reporter, error);
}
