/* Sorting that is stable, takes a context and uses the caller's allocator, as qsort does not. */
#ifndef DV_BASE_SORT_H
#define DV_BASE_SORT_H

#include "base/arena.h"

typedef int dv_order(const void *context, const void *left, const void *right);

/* Sorts pointers by what they point at. False if `arena` cannot lend room for half of them. */
bool dv_sort(void **items, size_t count, dv_order *order, const void *context, dv_arena *arena);

#endif
