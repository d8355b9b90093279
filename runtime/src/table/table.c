/* A table's life, and finding its rows. */
#include "table/value_index.h"

dv_table *dv_table_new(const dv_table_schema *schema, const dv_options *options) {
    dv_options resolved = dv_options_resolve(options);
    if (!resolved.time_zone)
        resolved.time_zone = schema->time_zone;
    dv_table *table = dv_alloc(&resolved.allocator, sizeof *table);
    if (!table)
        return NULL;
    *table = (dv_table){.schema = schema, .options = resolved};
    table->store = dv_store_make(table, "row");
    if (dv_table_define(table))
        return table;
    dv_table_free(table);
    return NULL;
}

void dv_table_free(dv_table *table) {
    if (!table)
        return;
    dv_allocator allocator = table->options.allocator;
    dv_store_release(&table->store);
    dv_free(&allocator, (void *)table->keys.items);
    dv_free(&allocator, (void *)table->indexed.items);
    dv_free(&allocator, (void *)table->refs.items);
    dv_free(&allocator, table);
}

void dv_table_clear(dv_table *table) {
    dv_store_release(&table->store);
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

static DV_NOINLINE const void *get_wide_integer(const dv_table *table, int64_t key) {
    dv_key part = dv_integer_key(key);
    return table->keys.count == 1 ? dv_table_get(table, &part) : NULL;
}

const void *dv_table_search_integer(const dv_table *table, int64_t key) {
    if (!table->key_is_tag)
        return get_wide_integer(table, key);
    if (!dv_fits_tag(table, key))
        return NULL;
    return row_at(table, dv_key_index_find_whole(&table->store.keys, (uint32_t)key));
}

const void *dv_table_get_string(const dv_table *table, const char *key) {
    const dv_store *store = &table->store;
    if (!key || !store->count || !table->key_is_string)
        return NULL;
    size_t size = strlen(key);
    dv_string_head head = dv_head_of(key, size);
    dv_probe probe =
        dv_probe_begin(&store->keys, dv_tag_add_bits(0, dv_hash_string(key, size, head)));
    for (uint32_t position; (position = dv_probe_next(&probe)) != DV_NOWHERE;) {
        const void *row = store->rows[position];
        const uint64_t *words = store->heads[position].words;
        if (((words[0] ^ head.words[0]) | (words[1] ^ head.words[1])) == 0 &&
            (size < sizeof head ||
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
