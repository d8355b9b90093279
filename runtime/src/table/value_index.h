/* The index behind a `unique` or `index` field: for each value, its rows in load order. */
#ifndef DV_TABLE_VALUE_INDEX_H
#define DV_TABLE_VALUE_INDEX_H

#include "table/definition.h"

/* The arrays are in the store's arena. A group that merges have emptied stays. */
typedef struct dv_group {
    dv_key value;
    uint32_t count;
    uint32_t capacity;
    const void **rows;
    uint32_t *positions; /* of the same rows, ascending */
} dv_group;

typedef struct dv_value_index {
    dv_key_index by_value;
    dv_group *groups;
    size_t count;
    size_t capacity;
} dv_value_index;

/* The result is as dv_store_index's. */
bool dv_value_indexes_build(dv_store *store, const dv_reporter *reporter, dv_error *error);
void dv_value_indexes_release(dv_store *store);

/* The group of `value`, or NULL. */
dv_group *dv_value_index_find(const dv_value_index *index, dv_key value);

/* The same, added empty if need be, which may move the others. NULL if the arena fails. A string
 * must last as long as the arena. */
dv_group *dv_value_index_intern(dv_value_index *index, dv_key value, dv_arena *arena);

/* Makes room for `count` rows in all. Earlier arrays stay readable. False if the arena fails. */
bool dv_group_reserve(dv_group *group, size_t count, dv_arena *arena);

/* Calls `visit` for each indexed value of a row, until it returns false. `which` counts in the
 * table's indexed fields, and `holder` describes the value. */
typedef bool dv_indexed_visitor(void *context, size_t which, const dv_place *place,
                                const dv_field *holder, dv_key value);
bool dv_visit_indexed(const dv_table *table, const void *row, dv_indexed_visitor *visit,
                      void *context);

/* `owner` is where the value already is, as in "line 3". Returns false. */
bool dv_fail_not_unique(dv_error *error, const dv_place *place, const dv_field *holder,
                        dv_key value, const char *owner, size_t line);

#endif
