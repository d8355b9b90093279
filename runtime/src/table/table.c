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

const void *dv_table_get_integer(const dv_table *table, int64_t key) {
    if (!table->key_is_tag)
        return get_wide_integer(table, key);
    if ((uint64_t)key - (uint64_t)table->lowest_key > UINT32_MAX || !table->store.count)
        return NULL;
    dv_probe probe = dv_probe_begin(&table->store.keys, (uint32_t)key);
    return row_at(table, dv_probe_next(&probe));
}

const void *dv_table_get_string(const dv_table *table, const char *key) {
    if (!key || !table->store.count || table->keys.count != 1 ||
        table->keys.items[0]->kind != DV_KIND_STRING)
        return NULL;
    const dv_field *field = table->keys.items[0];
    dv_probe probe = dv_probe_begin(&table->store.keys, dv_tag_add(0, dv_string_key(key)));
    const void *row = row_at(table, dv_probe_next(&probe));
    while (row && strcmp(dv_slot_pointer(dv_field_slot(field, row)), key) != 0)
        row = row_at(table, dv_probe_next(&probe));
    return row;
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
