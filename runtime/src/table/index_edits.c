/* Keeping each group's rows in load order through a merge, in one pass over the group. */
#include "table/index_edits.h"

#include "base/sort.h"

typedef struct edit {
    dv_value_index *index;
    size_t group;
    uint32_t position;
    bool leaves;
    bool arrives;
} edit;

typedef struct row_edit {
    dv_index_edits *edits;
    uint32_t position;
    bool arrives;
    dv_error *error;
} row_edit;

static bool add_value_edit(void *context, size_t which, const dv_place *place,
                           const dv_field *holder, dv_key value) {
    (void)place;
    (void)holder;
    const row_edit *state = context;
    dv_index_edits *edits = state->edits;
    dv_value_index *index = &edits->store->values[which];
    const dv_group *group = dv_value_index_intern(index, value, &edits->store->arena);
    if (!group)
        return dv_arena_fail(&edits->store->arena, state->error);
    if (edits->count == edits->capacity) {
        edits->capacity = edits->capacity * 2 + 8;
        void **items = dv_arena_alloc_array(edits->scratch, edits->capacity, sizeof *items);
        if (!items)
            return dv_arena_fail(edits->scratch, state->error);
        for (size_t i = 0; i < edits->count; i++)
            items[i] = edits->items[i];
        edits->items = items;
    }
    edit *item = dv_arena_alloc(edits->scratch, sizeof *item);
    if (!item)
        return dv_arena_fail(edits->scratch, state->error);
    *item = (edit){index, (size_t)(group - index->groups), state->position, !state->arrives,
                   state->arrives};
    edits->items[edits->count++] = item;
    return true;
}

bool dv_index_edits_add(dv_index_edits *edits, const void *row, uint32_t position, bool arrives,
                        dv_error *error) {
    row_edit state = {edits, position, arrives, error};
    return !edits->store->values ||
           dv_visit_indexed(edits->store->table, row, add_value_edit, &state);
}

static int compare_edits(const void *context, const void *left_edit, const void *right_edit) {
    (void)context;
    const edit *left = left_edit;
    const edit *right = right_edit;
    if (left->index != right->index)
        return left->index < right->index ? -1 : 1;
    if (left->group != right->group)
        return left->group < right->group ? -1 : 1;
    return (left->position > right->position) - (left->position < right->position);
}

/* Leaves one edit for each row that enters or leaves a group; a row that stays needs none. */
static void keep_net_changes(dv_index_edits *edits) {
    size_t kept = 0;
    for (size_t i = 0; i < edits->count;) {
        edit *net = edits->items[i];
        for (i++; i < edits->count && compare_edits(NULL, net, edits->items[i]) == 0; i++) {
            const edit *same = edits->items[i];
            net->leaves = net->leaves || same->leaves;
            net->arrives = net->arrives || same->arrives;
        }
        if (net->leaves != net->arrives)
            edits->items[kept++] = net;
    }
    edits->count = kept;
}

/* The edits of one group. */
typedef struct batch {
    dv_group *group;
    void *const *items;
    size_t count;
    uint32_t arrivals;
} batch;

static batch batch_at(const dv_index_edits *edits, size_t start) {
    const edit *first = edits->items[start];
    batch found = {&first->index->groups[first->group], edits->items + start, 0, 0};
    for (; start + found.count < edits->count; found.count++) {
        const edit *item = found.items[found.count];
        if (item->index != first->index || item->group != first->group)
            break;
        found.arrivals += item->arrives;
    }
    return found;
}

bool dv_index_edits_prepare(dv_index_edits *edits, dv_error *error) {
    if (!dv_sort(edits->items, edits->count, compare_edits, NULL, edits->scratch))
        return dv_arena_fail(edits->scratch, error);
    keep_net_changes(edits);
    for (size_t start = 0; start < edits->count;) {
        batch changes = batch_at(edits, start);
        dv_arena *arena = &edits->store->arena;
        if (!dv_group_reserve(changes.group, changes.group->count + changes.arrivals, arena))
            return dv_arena_fail(arena, error);
        start += changes.count;
    }
    return true;
}

/* The first of the group's places from `low` up to `high` whose row is not before `position`. */
static uint32_t place_of(const dv_group *group, uint32_t low, uint32_t high, uint32_t position) {
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (group->positions[middle] < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void move_places(dv_group *group, uint32_t to, uint32_t from, uint32_t count) {
    if (to == from)
        return;
    memmove((void *)(group->rows + to), group->rows + from, count * sizeof *group->rows);
    memmove(group->positions + to, group->positions + from, count * sizeof *group->positions);
}

/* Moving nothing here keeps a sweep through the rows in load order linear. */
static void drop_first(dv_group *group) {
    *group = (dv_group){group->value, group->count - 1, group->capacity - 1, group->rows + 1,
                        group->positions + 1};
}

static void apply_departures(const batch *changes) {
    dv_group *group = changes->group;
    uint32_t unmoved = 0;
    uint32_t gone = 0;
    for (size_t i = 0; i < changes->count; i++) {
        const edit *item = changes->items[i];
        if (!item->leaves)
            continue;
        uint32_t place = place_of(group, unmoved, group->count, item->position);
        if (place == 0) {
            drop_first(group);
            continue;
        }
        move_places(group, unmoved - gone, unmoved, place - unmoved);
        unmoved = place + 1;
        gone++;
    }
    move_places(group, unmoved - gone, unmoved, group->count - unmoved);
    group->count -= gone;
}

static void apply_arrivals(const batch *changes, void *const *rows) {
    dv_group *group = changes->group;
    uint32_t unmoved_end = group->count;
    uint32_t waiting = changes->arrivals;
    for (size_t i = changes->count; i-- > 0;) {
        const edit *item = changes->items[i];
        if (!item->arrives)
            continue;
        uint32_t place = place_of(group, 0, unmoved_end, item->position);
        move_places(group, place + waiting, place, unmoved_end - place);
        unmoved_end = place;
        waiting--;
        group->rows[place + waiting] = rows[item->position];
        group->positions[place + waiting] = item->position;
    }
    group->count += changes->arrivals;
}

void dv_index_edits_apply(const dv_index_edits *edits) {
    for (size_t start = 0; start < edits->count;) {
        batch changes = batch_at(edits, start);
        apply_departures(&changes);
        apply_arrivals(&changes, edits->store->rows);
        start += changes.count;
    }
}
