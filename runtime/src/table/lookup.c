/* Reading a table through its view: its rows by position, by key and by indexed value, and the
 * entries of a map. A game that only reads baked tables links this file, so it must call no other
 * file of the runtime, and no library but <string.h>. */
#include "table/search.h"

const char dv_baked_view_1[1] = "";

/* A key, as its parts or as the row that holds it. */
typedef struct key_query {
    const dv_key *parts;
    const void *row;
} key_query;

static inline dv_key part_of(key_query key, const dv_field *field, size_t index) {
    if (!key.parts)
        return dv_field_value(field, key.row);
    return field->kind == DV_KIND_STRING ? dv_string_key(key.parts[index].string)
                                         : dv_integer_key(key.parts[index].integer);
}

static uint32_t tag_of(const dv_table_view *view, key_query key) {
    const dv_field *field = dv_first_key_field(view);
    uint64_t hash = 0;
    for (size_t i = 0; i < view->n_keys; i++) {
        field = i ? dv_next_key_field(field) : field;
        hash = dv_hash_value(hash, part_of(key, field, i));
    }
    return dv_hash_to_tag(hash);
}

static bool has_key(const dv_table_view *view, const void *row, key_query key) {
    const dv_field *field = dv_first_key_field(view);
    for (size_t i = 0; i < view->n_keys; i++) {
        field = i ? dv_next_key_field(field) : field;
        if (!dv_keys_equal(dv_field_value(field, row), part_of(key, field, i)))
            return false;
    }
    return true;
}

static uint32_t number_of_id(const dv_table_view *view, int64_t id) {
    uint64_t offset = (uint64_t)id - view->first_dense_id;
    if (offset < view->n_dense)
        return view->dense[offset];
    bool is_hashed = (uint64_t)id - (uint64_t)view->lowest_id < view->n_hashed_ids;
    return is_hashed ? dv_find_tag(&view->by_key, dv_id_tag((uint32_t)id)) : 0;
}

static uint32_t number_of(const dv_table_view *view, key_query key) {
    if (view->n_keys == 1 && dv_is_id_kind(dv_first_key_field(view)->kind))
        return number_of_id(view, part_of(key, dv_first_key_field(view), 0).integer);
    if (!view->by_key.n_slots)
        return 0;
    dv_probe probe = dv_probe_begin(&view->by_key, tag_of(view, key));
    uint32_t number = dv_probe_next(&probe);
    while (number && !has_key(view, view->rows[number], key))
        number = dv_probe_next(&probe);
    return number;
}

uint32_t dv_key_tag_of(const dv_table_view *view, const void *row) {
    return tag_of(view, (key_query){NULL, row});
}

uint32_t dv_number_like(const dv_table_view *view, const void *row) {
    return number_of(view, (key_query){NULL, row});
}

uint32_t dv_number_of_key(const dv_table_view *view, const dv_key *parts) {
    return number_of(view, (key_query){parts, NULL});
}

const dv_table_schema *dv_table_get_schema(const dv_table *table) {
    return dv_view_of(table)->schema;
}

size_t dv_table_count(const dv_table *table) {
    return dv_view_of(table)->count;
}

const void *dv_table_at(const dv_table *table, size_t index) {
    const dv_table_view *view = dv_view_of(table);
    return index < view->count ? view->rows[index + 1] : NULL;
}

dv_rows dv_table_all(const dv_table *table) {
    const dv_table_view *view = dv_view_of(table);
    return (dv_rows){view->count, view->count ? view->rows + 1 : NULL};
}

const void *dv_table_get(const dv_table *table, const dv_key *parts) {
    uint32_t number = dv_number_of_key(dv_view_of(table), parts);
    return number ? dv_view_of(table)->rows[number] : NULL;
}

const void *dv_table_search_integer(const dv_table *table, int64_t key) {
    dv_key part = dv_integer_key(key);
    return dv_view_of(table)->n_keys == 1 ? dv_table_get(table, &part) : NULL;
}

static DV_ALWAYS_INLINE const void *get_string(const dv_table_view *view, const char *key,
                                               size_t size) {
    dv_string_prefix prefix = dv_prefix_of(key, size);
    uint32_t tag = dv_hash_to_tag(dv_hash_string(0, key, size, prefix));
    const dv_hash_index *index = &view->by_key;
    for (size_t at = dv_first_slot(index, tag);; at = dv_next_slot(index, at)) {
        size_t number = index->slots[at].number;
        if (!number)
            return NULL;
        const uint64_t *words = view->prefixes[number - 1].words;
        if (index->slots[at].tag != tag || words[0] != prefix.words[0] ||
            words[1] != prefix.words[1])
            continue;
        const void *row = view->rows[number];
        if (size < sizeof prefix ||
            strcmp(dv_slot_pointer(dv_field_slot(dv_first_key_field(view), row)), key) == 0)
            return row;
    }
}

static DV_NOINLINE const void *get_long_string(const dv_table_view *view, const char *key,
                                               size_t size) {
    return get_string(view, key, size);
}

/* With many look-ups under way at once, each instruction counts, so short keys get a copy of the
 * search that calls nothing. */
const void *dv_table_get_string(const dv_table *table, const char *key) {
    const dv_table_view *view = dv_view_of(table);
    if (!key || !view->prefixes)
        return NULL;
    size_t size = strlen(key);
    return size < sizeof(dv_string_prefix) ? get_string(view, key, size)
                                           : get_long_string(view, key, size);
}

static const dv_field_index *index_of(const dv_table_view *view, const dv_field_index *indexes,
                                      size_t count, uint32_t field_number) {
    for (size_t i = 0; i < count; i++) {
        if (view->schema->row->fields[indexes[i].field].number == field_number)
            return &indexes[i];
    }
    return NULL;
}

/* The index also has the values of nested messages of the row's own type, which do not count. */
static dv_rows find_unique(const dv_table_view *view, const dv_field_index *index, dv_key value) {
    if (!index || !index->by_value.n_slots)
        return (dv_rows){0, NULL};
    const dv_message *type = view->schema->row;
    const dv_field *field = &type->fields[index->field];
    dv_probe probe = dv_probe_begin(&index->by_value, dv_value_tag(value));
    for (uint32_t number; (number = dv_probe_next(&probe)) != 0;) {
        const void *row = view->rows[number];
        for (size_t i = dv_value_count(type, field, row); i-- > 0;) {
            if (dv_keys_equal(dv_item_key(dv_value_at(field, row, i)), value))
                return (dv_rows){1, &view->rows[number]};
        }
    }
    return (dv_rows){0, NULL};
}

dv_rows dv_table_find_by(const dv_table *table, uint32_t field_number, dv_key value) {
    const dv_table_view *view = dv_view_of(table);
    const dv_field_index *index = index_of(view, view->grouped, view->n_grouped, field_number);
    if (!index)
        return find_unique(view, index_of(view, view->unique, view->n_unique, field_number), value);
    uint32_t number = dv_group_number(index, value, dv_value_tag(value));
    const dv_row_list *list = number ? &index->groups[number - 1].list : NULL;
    return list && list->count ? (dv_rows){list->count, list->rows} : (dv_rows){0, NULL};
}

const void *dv_table_get_by(const dv_table *table, uint32_t field_number, dv_key value) {
    const dv_table_view *view = dv_view_of(table);
    const dv_field_index *index = index_of(view, view->unique, view->n_unique, field_number);
    dv_rows found =
        index ? find_unique(view, index, value) : dv_table_find_by(table, field_number, value);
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
