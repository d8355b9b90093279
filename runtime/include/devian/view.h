/* The view of a table: all that a look-up reads. Every table starts with one. A loaded table fills
 * its view at run time, and a baked table is only a view, printed as constant data.
 *
 * Programs do not use this header: it is for generated code and for the inline look-ups. Every
 * number in a view is the same on every platform. A "row number" is a row's position plus 1, so
 * that 0 can mean "no row". A "tag" is the 32-bit hash by which an index knows a value. */
#ifndef DV_VIEW_H
#define DV_VIEW_H

#include "schema.h"

DV_BEGIN_DECLS

/* Both change with any struct below, and with the tag of any value. A baked table checks the
 * number and points at the symbol, so with another runtime it does not compile, or does not link.
 */
#define DV_VIEW_VERSION 1
DV_API extern const char dv_baked_view_1[1];

/* A key, or part of one: a string, or else an integer, enum or bool widened to 64 bits. */
typedef struct dv_key {
    int64_t integer; /* a uint64_t is cast */
    const char *string;
} dv_key;

typedef struct dv_hash_slot {
    uint32_t tag;
    uint32_t number; /* of a row or a group; an empty slot is all zeros */
} dv_hash_slot;

/* A hash table with linear probing. It has no slots, or at least one that is empty. */
typedef struct dv_hash_index {
    const dv_hash_slot *slots;
    uint32_t n_slots;
    uint32_t count; /* of the slots in use */
} dv_hash_index;

/* A string's first 16 bytes, the first one lowest, padded with zeros. */
typedef struct dv_string_prefix {
    uint64_t words[2];
} dv_string_prefix;

typedef struct dv_row_list {
    const void *const *rows;
    uint32_t count;
    uint32_t capacity; /* look-ups do not read it */
} dv_row_list;

/* The rows that have one value in an `index` field, in load order. */
typedef struct dv_row_group {
    dv_key value;
    dv_row_list list;
} dv_row_group;

/* The index of a `unique` field leads to row numbers. That of an `index` field leads to group
 * numbers, which also count from 1. */
typedef struct dv_field_index {
    uint32_t field; /* its place in the row's fields */
    dv_hash_index by_value;
    const dv_row_group *groups; /* by_value.count of them, for an `index` field */
    size_t groups_capacity;     /* look-ups do not read it */
} dv_field_index;

typedef struct dv_table_view {
    const void *const *rows; /* by row number: NULL, then the rows in load order */
    size_t count;

    /* An "id" is a key of one 32-bit field. Ids that lie close together skip the hash:
     * dense[id - first_dense_id] is the row number. */
    uint64_t first_dense_id;
    size_t n_dense;
    const uint32_t *dense;

    /* No two ids have one tag, so finding one reads no row. `n_hashed_ids` is 2^32 if the keys are
     * ids and `by_key` has slots, and else 0. */
    int64_t lowest_id;
    uint64_t n_hashed_ids;
    dv_hash_index by_key;

    /* By position, if the key is one string. Finding a short one then reads no row. */
    const dv_string_prefix *prefixes;

    uint32_t n_keys;
    uint32_t first_key; /* its place in the row's fields */

    /* The indexes of the row's own fields. A table without rows has none. */
    uint32_t n_unique;
    uint32_t n_grouped;
    const dv_field_index *unique;
    const dv_field_index *grouped;
    const dv_row_list *sorted; /* one for each of the schema's sorted look-ups, or NULL */

    const dv_table_schema *schema;
    const char *baked; /* dv_baked_view_1, or NULL in a loaded table */
} dv_table_view;

/* Each step can be undone. The high bits, which choose the slot, depend on all bits of the id. */
static inline uint32_t dv_id_tag(uint32_t id) {
    id *= UINT32_C(0x9E3779B1);
    id ^= id >> 15;
    return id * UINT32_C(0x85EBCA6B);
}

/* Where the search for a tag starts. */
static inline size_t dv_home_slot(const dv_hash_index *index, uint32_t tag) {
    return DV_CAST(size_t, DV_CAST(uint64_t, tag) * index->n_slots >> 32);
}

static inline size_t dv_next_slot(const dv_hash_index *index, size_t slot) {
    return slot + 1 == index->n_slots ? 0 : slot + 1;
}

/* Where a look-up starts. A quarter of the tags are not in their home slot, and most of those are
 * in the next. In an index that fits the cache, that step is faster without a branch. */
static inline size_t dv_first_slot(const dv_hash_index *index, uint32_t tag) {
    const size_t home = dv_home_slot(index, tag);
    if (index->n_slots > 65536)
        return home;
    const size_t next = home + (index->slots[home].tag != tag);
    return next == index->n_slots ? home : next;
}

/* The number in the first slot that has `tag`, or 0. The index must have slots. */
static inline uint32_t dv_find_tag(const dv_hash_index *index, uint32_t tag) {
    size_t slot = dv_first_slot(index, tag);
    while (index->slots[slot].tag != tag) {
        if (!index->slots[slot].number)
            return 0;
        slot = dv_next_slot(index, slot);
    }
    return index->slots[slot].number;
}

DV_END_DECLS

#endif
