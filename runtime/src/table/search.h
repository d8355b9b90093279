/* Searching a view, for look-ups and for building indexes alike. */
#ifndef DV_TABLE_SEARCH_H
#define DV_TABLE_SEARCH_H

#include "table/tag.h"

static inline const dv_table_view *dv_view_of(const dv_table *table) {
    return (const void *)table;
}

/* Goes through the numbers that have one tag, in an index that has slots. */
typedef struct dv_probe {
    const dv_hash_index *index;
    size_t slot;
    uint32_t tag;
} dv_probe;

static inline dv_probe dv_probe_begin(const dv_hash_index *index, uint32_t tag) {
    return (dv_probe){index, dv_first_slot(index, tag), tag};
}

/* 0 after the last. */
static DV_ALWAYS_INLINE uint32_t dv_probe_next(dv_probe *probe) {
    for (;;) {
        dv_hash_slot slot = probe->index->slots[probe->slot];
        probe->slot = dv_next_slot(probe->index, probe->slot);
        if (slot.tag == probe->tag || !slot.number)
            return slot.number;
    }
}

/* The first field of the key, in a table that has one. */
static inline const dv_field *dv_first_key_field(const dv_table_view *view) {
    return &view->schema->row->fields[view->first_key];
}

/* The field of the key's next part, given the field of a part that is not the last. */
static inline const dv_field *dv_next_key_field(const dv_field *field) {
    do
        field++;
    while (!(field->flags & DV_FIELD_KEY));
    return field;
}

/* Whether a key of one field of this kind is an id. */
static inline bool dv_is_id_kind(dv_kind kind) {
    return kind != DV_KIND_STRING && dv_slot_size(kind) == sizeof(uint32_t);
}

/* The tag of a row's key, where keys are not ids. */
uint32_t dv_key_tag_of(const dv_table_view *view, const void *row);

/* The number of the row with a key, or 0. The key is that of `row`, or is given as its parts. */
uint32_t dv_number_like(const dv_table_view *view, const void *row);
uint32_t dv_number_of_key(const dv_table_view *view, const dv_key *parts);

/* How many values a field of a row has: one for each element of a list or a map. */
static inline size_t dv_value_count(const dv_message *type, const dv_field *field,
                                    const void *row) {
    return dv_field_is_repeated(field) ? dv_list_count(field, row) : dv_has_field(type, field, row);
}

/* The same for `index` and `sorted`, where an unset plain proto3 scalar has its default. */
static inline size_t dv_readable_count(const dv_message *type, const dv_field *field,
                                       const void *row) {
    return field->flags & DV_FIELD_IMPLICIT ? 1 : dv_value_count(type, field, row);
}

/* One value of a field. `holder` describes the slot: it is the field itself, or the field within
 * its map entry or wrapper. */
typedef struct dv_field_item {
    const dv_field *holder;
    const void *slot;
} dv_field_item;

static inline dv_field_item dv_value_at(const dv_field *field, const void *row, size_t index) {
    const void *slot =
        dv_field_is_repeated(field) ? dv_list_slot(field, row, index) : dv_field_slot(field, row);
    while (dv_field_role(field) == DV_ROLE_MAP_ENTRY || dv_field_role(field) == DV_ROLE_WRAPPER) {
        field = &field->message->fields[field->message->n_fields - 1];
        slot = dv_field_slot(field, dv_slot_pointer(slot));
    }
    return (dv_field_item){field, slot};
}

static inline dv_key dv_item_key(dv_field_item item) {
    return dv_slot_key(item.holder->kind, item.slot);
}

static inline bool dv_keys_equal(dv_key left, dv_key right) {
    if (left.string && right.string)
        return strcmp(left.string, right.string) == 0;
    return left.string == right.string && left.integer == right.integer;
}

/* The number of the group of `value`, whose tag is `tag`, or 0. */
static inline uint32_t dv_group_number(const dv_field_index *index, dv_key value, uint32_t tag) {
    if (!index->by_value.n_slots)
        return 0;
    dv_probe probe = dv_probe_begin(&index->by_value, tag);
    uint32_t number = dv_probe_next(&probe);
    while (number && !dv_keys_equal(index->groups[number - 1].value, value))
        number = dv_probe_next(&probe);
    return number;
}

/* Whether a row has a place in a sorted look-up: each of its fields has a value that is not NaN. */
bool dv_is_sortable(const dv_message *type, const dv_sorted_schema *sorted, const void *row);

/* Orders two such rows by those fields. */
int dv_compare_sorted(const dv_message *type, const dv_sorted_schema *sorted, const void *left,
                      const void *right);

#endif
