/* Hashing a table's key and finding its row, for look-ups and for indexing alike. A "tag" is the
 * 32 bits by which the key index knows a key: the key itself where it fits, or else its hash. */
#ifndef DV_TABLE_KEY_SEARCH_H
#define DV_TABLE_KEY_SEARCH_H

#include "table/definition.h"

/* A key, as its parts or as the row that holds it. */
typedef struct dv_key_query {
    const dv_key *parts;
    const void *row;
} dv_key_query;

static inline dv_key dv_key_query_part(const dv_table *table, dv_key_query key, size_t index) {
    const dv_field *field = table->keys.items[index];
    if (!key.parts)
        return dv_field_value(field, key.row);
    return field->kind == DV_KIND_STRING ? dv_string_key(key.parts[index].string)
                                         : dv_integer_key(key.parts[index].integer);
}

static DV_ALWAYS_INLINE uint32_t dv_key_tag(const dv_table *table, dv_key_query key) {
    if (table->key_is_tag)
        return (uint32_t)dv_key_query_part(table, key, 0).integer;
    uint32_t tag = 0;
    for (size_t i = 0; i < table->keys.count; i++)
        tag = dv_tag_add(tag, dv_key_query_part(table, key, i));
    return tag;
}

static inline bool dv_row_has_key(const dv_table *table, const void *row, dv_key_query key) {
    for (size_t i = 0; i < table->keys.count; i++) {
        const dv_field *field = table->keys.items[i];
        if (dv_key_compare(field->kind, dv_field_value(field, row),
                           dv_key_query_part(table, key, i)))
            return false;
    }
    return true;
}

static DV_ALWAYS_INLINE uint32_t dv_store_search(const dv_store *store, uint32_t tag,
                                                 dv_key_query key) {
    if (store->table->key_is_tag)
        return dv_key_index_find_exact(&store->keys, tag);
    if (!store->keys.buckets)
        return DV_NOT_FOUND;
    dv_probe probe = dv_probe_begin(&store->keys, tag);
    uint32_t position = dv_probe_next(&probe);
    while (position != DV_NOT_FOUND && !dv_row_has_key(store->table, store->rows[position], key))
        position = dv_probe_next(&probe);
    return position;
}

#endif
