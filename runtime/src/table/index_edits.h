/* A merge's changes to the value indexes: listed and given room first, so that applying them
 * cannot fail, and then applied a group at a time. */
#ifndef DV_TABLE_INDEX_EDITS_H
#define DV_TABLE_INDEX_EDITS_H

#include "table/value_index.h"

/* Starts zeroed but for `store` and `scratch`, which owns all that it holds. */
typedef struct dv_index_edits {
    dv_store *store;
    dv_arena *scratch;
    void **items;
    size_t count;
    size_t capacity;
} dv_index_edits;

/* Records that `row`, which is in the store's arena, leaves or takes `position`. */
bool dv_index_edits_add(dv_index_edits *edits, const void *row, uint32_t position, bool arrives,
                        dv_error *error);

/* After the last edit is added. Look-ups give what they gave before, even if it fails. */
bool dv_index_edits_prepare(dv_index_edits *edits, dv_error *error);

/* Once the store's rows are in their places. */
void dv_index_edits_apply(const dv_index_edits *edits);

#endif
