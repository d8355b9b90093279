/* The lists of sorted look-ups: the rows that have a place in one, by its fields, and then in load
 * order. They are in the store's arena. */
#include "base/sort.h"
#include "table/indexes.h"

typedef struct row_order {
    const dv_message *type;
    const dv_sorted_schema *sorted;
} row_order;

static int compare_rows(const void *context, const void *left, const void *right) {
    const row_order *order = context;
    return dv_compare_sorted(order->type, order->sorted, left, right);
}

static bool build_list(dv_store *store, const dv_sorted_schema *sorted, dv_row_list *list) {
    row_order order = {store->table->schema->row, sorted};
    void **rows = dv_arena_alloc_array(&store->arena, store->count, sizeof *rows);
    if (!rows)
        return false;
    *list = (dv_row_list){.rows = (const void *const *)rows, .capacity = (uint32_t)store->count};
    for (size_t i = 0; i < store->count; i++) {
        if (dv_is_sortable(order.type, sorted, store->rows[i]))
            rows[list->count++] = store->rows[i];
    }
    return dv_sort(rows, list->count, compare_rows, &order, &store->arena);
}

bool dv_sorted_build(dv_store *store) {
    const dv_table_schema *schema = store->table->schema;
    if (!schema->n_sorted)
        return true;
    dv_row_list *lists = dv_arena_alloc_array(&store->arena, schema->n_sorted, sizeof *lists);
    for (size_t i = 0; lists && i < schema->n_sorted; i++) {
        if (!build_list(store, &schema->sorted[i], &lists[i]))
            return false;
    }
    store->view.sorted = lists;
    return lists != NULL;
}
