/* A merge sort. */
#include "base/sort.h"

#include <string.h>

static void sort(void **items, size_t count, dv_order *order, const void *context, void **spare) {
    if (count < 2)
        return;
    size_t half = count / 2;
    sort(items, half, order, context, spare);
    sort(items + half, count - half, order, context, spare);
    if (order(context, items[half - 1], items[half]) <= 0)
        return;
    memcpy(spare, items, half * sizeof *items);
    for (size_t left = 0, right = half, out = 0; left < half; out++) {
        bool takes_right = right < count && order(context, items[right], spare[left]) < 0;
        items[out] = takes_right ? items[right++] : spare[left++];
    }
}

bool dv_sort(void **items, size_t count, dv_order *order, const void *context, dv_arena *arena) {
    if (count < 2)
        return true;
    void **spare = dv_arena_resize_array(arena, NULL, 0, count / 2, sizeof *spare);
    if (!spare)
        return false;
    sort(items, count, order, context, spare);
    dv_arena_free_array(arena, spare, count / 2, sizeof *spare);
    return true;
}
