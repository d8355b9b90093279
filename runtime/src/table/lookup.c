/* Reading a table: its rows by position, by key and by indexed value, and the entries of a map.
 * Nothing here allocates or changes anything, or calls another file of the runtime or any library
 * but <string.h>. */
#include "table/key_search.h"
#include "table/value_index.h"

uint32_t dv_store_position_of(const dv_store *store, const void *row) {
    dv_key_query key = {NULL, row};
    return dv_store_search(store, dv_key_tag(store->table, key), key);
}

uint32_t dv_store_position(const dv_store *store, const dv_key *parts) {
    const dv_table *table = store->table;
    if (table->key_is_tag && !dv_fits_tag(table, parts[0].integer))
        return DV_NOT_FOUND;
    for (size_t i = 0; i < table->keys.count; i++) {
        if (table->keys.items[i]->kind == DV_KIND_STRING && !parts[i].string)
            return DV_NOT_FOUND;
    }
    dv_key_query key = {parts, NULL};
    return dv_store_search(store, dv_key_tag(table, key), key);
}

const void *dv_store_find_like(const dv_store *store, const void *row) {
    uint32_t position = dv_store_position_of(store, row);
    return position == DV_NOT_FOUND ? NULL : store->rows[position];
}

dv_group *dv_value_index_find(const dv_value_index *index, dv_key value) {
    if (!index->count)
        return NULL;
    dv_probe probe = dv_probe_begin(&index->by_value, dv_tag_add(0, value));
    for (uint32_t at; (at = dv_probe_next(&probe)) != DV_NOT_FOUND;) {
        dv_key held = index->groups[at].value;
        if (held.string ? value.string && strcmp(held.string, value.string) == 0
                        : !value.string && held.integer == value.integer)
            return &index->groups[at];
    }
    return NULL;
}

const dv_table_schema *dv_table_get_schema(const dv_table *table) {
    return table->schema;
}

size_t dv_table_count(const dv_table *table) {
    return table->store.count;
}

static inline const void *row_at(const dv_table *table, size_t position) {
    return position < table->store.count ? table->store.rows[position] : NULL;
}

const void *dv_table_at(const dv_table *table, size_t index) {
    return row_at(table, index);
}

const void *dv_table_get(const dv_table *table, const dv_key *parts) {
    return row_at(table, dv_store_position(&table->store, parts));
}

static DV_NOINLINE const void *get_wide_integer(const dv_store *store, int64_t key) {
    dv_key part = dv_integer_key(key);
    return store->table->keys.count == 1 ? row_at(store->table, dv_store_position(store, &part))
                                         : NULL;
}

const void *dv_table_search_integer(const dv_table *table, int64_t key) {
    if (!table->key_is_tag)
        return get_wide_integer(&table->store, key);
    if (!dv_fits_tag(table, key))
        return NULL;
    return row_at(table, dv_key_index_find_exact(&table->store.keys, (uint32_t)key));
}

const void *dv_table_get_string(const dv_table *table, const char *key) {
    const dv_store *store = &table->store;
    if (!key || !store->count || !table->key_is_string)
        return NULL;
    size_t size = strlen(key);
    dv_string_prefix prefix = dv_prefix_of(key, size);
    dv_probe probe =
        dv_probe_begin(&store->keys, dv_tag_add_bits(0, dv_hash_string(key, size, prefix)));
    for (uint32_t position; (position = dv_probe_next(&probe)) != DV_NOT_FOUND;) {
        const void *row = store->rows[position];
        const uint64_t *words = store->prefixes[position].words;
        if (((words[0] ^ prefix.words[0]) | (words[1] ^ prefix.words[1])) == 0 &&
            (size < sizeof prefix ||
             strcmp(dv_slot_pointer(dv_field_slot(table->keys.items[0], row)), key) == 0))
            return row;
    }
    return NULL;
}

dv_rows dv_table_find_by(const dv_table *table, uint32_t field_number, dv_key value) {
    for (size_t i = 0; table->store.values && i < table->n_own_indexed; i++) {
        if (table->indexed.items[i]->number != field_number)
            continue;
        const dv_group *group = dv_value_index_find(&table->store.values[i], value);
        if (group)
            return (dv_rows){group->count, group->rows};
    }
    return (dv_rows){0, NULL};
}

const void *dv_table_get_by(const dv_table *table, uint32_t field_number, dv_key value) {
    dv_rows found = dv_table_find_by(table, field_number, value);
    return found.count ? found.rows[0] : NULL;
}

const void *dv_map_find(const dv_message *entry_type, const void *entries, size_t count,
                        dv_key key) {
    const dv_field *key_field = &entry_type->fields[0];
    if (key_field->kind == DV_KIND_STRING && !key.string)
        return NULL;
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        const void *entry = dv_slot_pointer((const char *)entries + middle * sizeof(void *));
        int order = dv_key_compare(key_field->kind, dv_field_value(key_field, entry), key);
        if (order == 0)
            return entry;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}
