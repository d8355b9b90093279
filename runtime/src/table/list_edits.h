/* A merge's changes to the lists of rows that `index` fields and sorted look-ups have. They are
 * listed and given room first, so that applying them cannot fail. */
#ifndef DV_TABLE_LIST_EDITS_H
#define DV_TABLE_LIST_EDITS_H

#include "table/indexes.h"

/* Starts zeroed but for `store` and `scratch`, which owns all that it holds. */
typedef struct dv_list_edits {
    dv_store *store;
    dv_arena *scratch;
    void **items;
    size_t count;
    size_t capacity;
} dv_list_edits;

/* Records that `row`, which is in the store's arena, leaves or takes `position`. */
bool dv_list_edits_add(dv_list_edits *edits, const void *row, uint32_t position, bool arrives,
                       dv_error *error);

/* After the last edit is added. Look-ups give what they gave before, even if it fails. */
bool dv_list_edits_prepare(dv_list_edits *edits, dv_error *error);

/* The first is called before any row changes, and the second once all are in their places but
 * before the store's count changes. */
void dv_list_edits_apply_departures(const dv_list_edits *edits);
void dv_list_edits_apply_arrivals(const dv_list_edits *edits);

#endif
