/* Building a store's indexes, and keeping them right through a merge. They are in the store's view,
 * which is constant to everything else. A function that takes a reporter has the result of
 * dv_store_index. One that takes no error returns false if the store's arena fails. */
#ifndef DV_TABLE_INDEXES_H
#define DV_TABLE_INDEXES_H

#include "table/definition.h"
#include "table/hash_index.h"

/* key_index.c: the key. */

bool dv_keys_build(dv_store *store, const dv_reporter *reporter, dv_error *error);
void dv_keys_release(dv_store *store);

/* Makes room for `count` more keys. */
bool dv_keys_reserve(dv_store *store, size_t count);

/* Enters a new key; `tag` is the row's first note. */
void dv_keys_enter(dv_store *store, uint32_t tag, uint32_t position);

/* unique_index.c: `unique` fields, at any depth. */

bool dv_unique_build(dv_store *store, const dv_reporter *reporter, dv_error *error);
void dv_unique_release(dv_store *store);

/* Fails if a staged row has a value of a row of `live` that no staged row replaces. */
bool dv_unique_check_merge(const dv_store *live, const dv_store *staged, dv_error *error);

/* Makes room for the values of the staged rows. */
bool dv_unique_reserve(dv_store *live, const dv_store *staged);

/* Enters or removes the values of the row that is at `position` now. */
void dv_unique_enter(dv_store *store, uint32_t position);
void dv_unique_remove(dv_store *store, uint32_t position);

/* group_index.c: `index` fields. */

bool dv_groups_build(dv_store *store);
void dv_groups_release(dv_store *store);

/* The number of the group of `value`, which is added empty if need be; that may move the others.
 * 0 if the arena fails. A string must last as long as the arena. An emptied group stays. */
uint32_t dv_group_intern(dv_field_index *index, dv_key value, dv_arena *arena);

/* sorted_index.c: sorted look-ups. */

bool dv_sorted_build(dv_store *store);

#endif
