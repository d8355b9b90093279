/* Keeping each list of rows in its order through a merge, in one pass over the list. */
#include "table/list_edits.h"

#include "base/sort.h"

typedef struct edit {
    uint32_t which; /* counts in the `index` fields, or in the sorted look-ups */
    uint32_t group; /* its number, or 0 in a sorted look-up */
    const void *row;
    uint32_t position;
    bool leaves;
    bool arrives;
} edit;

static dv_row_list *list_of(const dv_store *store, const edit *item) {
    const dv_table_view *view = &store->view;
    return (dv_row_list *)(item->group ? &view->grouped[item->which].groups[item->group - 1].list
                                       : &view->sorted[item->which]);
}

static bool append_edit(dv_list_edits *edits, edit added, dv_error *error) {
    if (edits->count == edits->capacity) {
        edits->capacity = edits->capacity * 2 + 8;
        void **items = dv_arena_alloc_array(edits->scratch, edits->capacity, sizeof *items);
        if (!items)
            return dv_arena_fail(edits->scratch, error);
        for (size_t i = 0; i < edits->count; i++)
            items[i] = edits->items[i];
        edits->items = items;
    }
    edit *item = dv_arena_alloc(edits->scratch, sizeof *item);
    if (!item)
        return dv_arena_fail(edits->scratch, error);
    *item = added;
    edits->items[edits->count++] = item;
    return true;
}

bool dv_list_edits_add(dv_list_edits *edits, const void *row, uint32_t position, bool arrives,
                       dv_error *error) {
    dv_store *store = edits->store;
    const dv_table_schema *schema = store->table->schema;
    edit item = {.row = row, .position = position, .leaves = !arrives, .arrives = arrives};
    for (item.which = 0; item.which < schema->n_sorted; item.which++) {
        if (dv_is_sortable(schema->row, &schema->sorted[item.which], row) &&
            !append_edit(edits, item, error))
            return false;
    }
    for (item.which = 0; item.which < store->view.n_grouped; item.which++) {
        dv_field_index *index = (dv_field_index *)&store->view.grouped[item.which];
        const dv_field *field = &schema->row->fields[index->field];
        for (size_t i = dv_readable_count(schema->row, field, row); i-- > 0;) {
            dv_key value = dv_item_key(dv_value_at(field, row, i));
            item.group = dv_group_intern(index, value, &store->arena);
            if (!item.group)
                return dv_arena_fail(&store->arena, error);
            if (!append_edit(edits, item, error))
                return false;
        }
    }
    return true;
}

static int compare_numbers(uint32_t left, uint32_t right) {
    return (left > right) - (left < right);
}

static int compare_lists(const edit *left, const edit *right) {
    int order = compare_numbers(left->which, right->which);
    return order ? order : compare_numbers(left->group, right->group);
}

/* Orders `row` and the edit's row by their values. In a group all are equal. */
static int compare_values(const dv_store *store, const void *row, const edit *item) {
    const dv_table_schema *schema = store->table->schema;
    return item->group
               ? 0
               : dv_compare_sorted(schema->row, &schema->sorted[item->which], row, item->row);
}

static int compare_edits(const void *store, const void *left_edit, const void *right_edit) {
    const edit *left = left_edit;
    const edit *right = right_edit;
    int order = compare_lists(left, right);
    if (order == 0)
        order = compare_values(store, left->row, right);
    return order ? order : compare_numbers(left->position, right->position);
}

/* Leaves one edit for each row that enters or leaves a place; a row that stays needs none. */
static void keep_net_changes(dv_list_edits *edits) {
    size_t kept = 0;
    for (size_t i = 0; i < edits->count;) {
        edit *net = edits->items[i];
        for (i++; i < edits->count && compare_edits(edits->store, net, edits->items[i]) == 0; i++) {
            const edit *same = edits->items[i];
            net->leaves = net->leaves || same->leaves;
            net->arrives = net->arrives || same->arrives;
        }
        if (net->leaves != net->arrives)
            edits->items[kept++] = net;
    }
    edits->count = kept;
}

/* The edits of one list. */
typedef struct batch {
    const dv_store *store;
    dv_row_list *list;
    void *const *items;
    size_t count;
    uint32_t arrivals;
} batch;

static batch batch_at(const dv_list_edits *edits, size_t start) {
    const edit *first = edits->items[start];
    batch found = {edits->store, list_of(edits->store, first), edits->items + start, 0, 0};
    for (; start + found.count < edits->count; found.count++) {
        const edit *item = found.items[found.count];
        if (compare_lists(item, first) != 0)
            break;
        found.arrivals += item->arrives;
    }
    return found;
}

/* The earlier array stays readable. */
static bool reserve_rows(dv_row_list *list, size_t count, dv_arena *arena) {
    if (count <= list->capacity)
        return true;
    size_t capacity = count + list->count / 2;
    const void **rows = dv_arena_alloc_array(arena, capacity, sizeof *rows);
    if (!rows)
        return false;
    for (uint32_t i = 0; i < list->count; i++)
        rows[i] = list->rows[i];
    *list = (dv_row_list){rows, list->count, (uint32_t)capacity};
    return true;
}

bool dv_list_edits_prepare(dv_list_edits *edits, dv_error *error) {
    if (!dv_sort(edits->items, edits->count, compare_edits, edits->store, edits->scratch))
        return dv_arena_fail(edits->scratch, error);
    keep_net_changes(edits);
    for (size_t start = 0; start < edits->count;) {
        batch changes = batch_at(edits, start);
        dv_arena *arena = &edits->store->arena;
        if (!reserve_rows(changes.list, (size_t)changes.list->count + changes.arrivals, arena))
            return dv_arena_fail(arena, error);
        start += changes.count;
    }
    return true;
}

/* `row` was in the store before the merge. Its key gives its position; a table without keys only
 * ever gets new rows, which come after all others. */
static bool comes_before(const dv_store *store, const void *row, const edit *item) {
    int order = compare_values(store, row, item);
    if (order)
        return order < 0;
    return item->position >= store->count || dv_store_position_of(store, row) < item->position;
}

/* The first of the list's places from `low` up to `high` whose row is not before the edit's. */
static uint32_t place_of(const batch *changes, uint32_t low, uint32_t high, const edit *item) {
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (comes_before(changes->store, changes->list->rows[middle], item))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void move_rows(dv_row_list *list, uint32_t to, uint32_t from, uint32_t count) {
    if (to != from)
        memmove((void *)(list->rows + to), list->rows + from, count * sizeof *list->rows);
}

static void apply_departures(const batch *changes) {
    dv_row_list *list = changes->list;
    uint32_t unmoved = 0;
    uint32_t gone = 0;
    for (size_t i = 0; i < changes->count; i++) {
        const edit *item = changes->items[i];
        if (!item->leaves)
            continue;
        uint32_t place = place_of(changes, unmoved, list->count, item);
        if (place == 0) {
            /* Moving nothing here keeps a sweep through the rows in the list's order linear. */
            *list = (dv_row_list){list->rows + 1, list->count - 1, list->capacity - 1};
            continue;
        }
        move_rows(list, unmoved - gone, unmoved, place - unmoved);
        unmoved = place + 1;
        gone++;
    }
    move_rows(list, unmoved - gone, unmoved, list->count - unmoved);
    list->count -= gone;
}

static void apply_arrivals(const batch *changes) {
    dv_row_list *list = changes->list;
    uint32_t unmoved_end = list->count;
    uint32_t waiting = changes->arrivals;
    for (size_t i = changes->count; i-- > 0;) {
        const edit *item = changes->items[i];
        if (!item->arrives)
            continue;
        uint32_t place = place_of(changes, 0, unmoved_end, item);
        move_rows(list, place + waiting, place, unmoved_end - place);
        unmoved_end = place;
        waiting--;
        ((const void **)list->rows)[place + waiting] = changes->store->rows[item->position];
    }
    list->count += changes->arrivals;
}

static void apply_to_each_list(const dv_list_edits *edits, void (*apply)(const batch *changes)) {
    for (size_t start = 0; start < edits->count;) {
        batch changes = batch_at(edits, start);
        apply(&changes);
        start += changes.count;
    }
}

void dv_list_edits_apply_departures(const dv_list_edits *edits) {
    apply_to_each_list(edits, apply_departures);
}

void dv_list_edits_apply_arrivals(const dv_list_edits *edits) {
    apply_to_each_list(edits, apply_arrivals);
}
