/* The indexes of `index` fields: for each value, a group of its rows in load order. The rows are
 * read once, to count each group and log which rows it has; then the lists get their exact size. */
#include "table/indexes.h"

/* In a log, each row has a group number for each of its values, or one 0, and its last entry has
 * this bit. */
#define ENDS_ROW UINT32_C(0x80000000)

static dv_field_index *index_at(const dv_store *store, size_t which) {
    return (dv_field_index *)&store->view.grouped[which];
}

static dv_row_list *list_of(const dv_field_index *index, uint32_t number) {
    return (dv_row_list *)&index->groups[number - 1].list;
}

static DV_NOINLINE uint32_t add_group(dv_field_index *index, dv_key value, dv_arena *arena) {
    uint32_t count = index->by_value.count;
    if (count == index->groups_capacity) {
        size_t capacity = (size_t)count + count / 2 + 4;
        dv_row_group *groups =
            dv_arena_resize_array(arena, (void *)index->groups, count, capacity, sizeof *groups);
        if (!groups)
            return 0;
        index->groups = groups;
        index->groups_capacity = capacity;
    }
    if (!dv_hash_reserve(&index->by_value, count + 1U, arena))
        return 0;
    ((dv_row_group *)index->groups)[count] = (dv_row_group){.value = value};
    dv_hash_insert(&index->by_value, dv_value_tag(value), count + 1);
    return count + 1;
}

static DV_ALWAYS_INLINE uint32_t intern(dv_field_index *index, dv_key value, dv_arena *arena) {
    uint32_t number = dv_group_number(index, value, dv_value_tag(value));
    return DV_LIKELY(number) ? number : add_group(index, value, arena);
}

uint32_t dv_group_intern(dv_field_index *index, dv_key value, dv_arena *arena) {
    return intern(index, value, arena);
}

bool dv_groups_begin(dv_store *store) {
    const dv_table *table = store->table;
    if (!table->grouped.count)
        return true;
    dv_field_index *indexes =
        dv_arena_alloc_array(&store->arena, table->grouped.count, sizeof *indexes);
    if (!indexes)
        return false;
    for (size_t i = 0; i < table->grouped.count; i++) {
        ptrdiff_t field = table->grouped.items[i] - table->schema->row->fields;
        indexes[i] = (dv_field_index){.field = (uint32_t)field};
    }
    store->view.grouped = indexes;
    store->view.n_grouped = (uint32_t)table->grouped.count;
    return true;
}

static DV_NOINLINE bool grow_log(dv_store *store, dv_group_log *log, size_t extra) {
    size_t capacity = log->capacity + (log->capacity ? log->capacity : store->count) + extra;
    uint32_t *entries = dv_arena_resize_array(&store->arena, log->entries, log->capacity, capacity,
                                              sizeof *entries);
    if (entries)
        *log = (dv_group_log){entries, log->count, capacity};
    return entries != NULL;
}

/* Until the lists are filled, a list's capacity is the number of the last row that it counted. */
static bool add_rows(dv_store *store, dv_field_index *index, dv_group_log *log, size_t first,
                     size_t end) {
    const dv_message *type = store->table->schema->row;
    const dv_field field = type->fields[index->field]; /* a copy can stay in registers */
    for (size_t position = first; position < end; position++) {
        const void *row = store->rows[position];
        size_t count = dv_readable_count(type, &field, row);
        if (DV_UNLIKELY(count >= log->capacity - log->count) && !grow_log(store, log, count + 1))
            return false;
        uint32_t *entry = &log->entries[log->count];
        uint32_t *next = entry;
        *entry = 0;
        for (size_t i = 0; i < count; i++) {
            uint32_t number =
                intern(index, dv_item_key(dv_value_at(&field, row, i)), &store->arena);
            if (!number)
                return false;
            dv_row_list *list = list_of(index, number);
            if (list->capacity == position + 1)
                continue;
            list->capacity = (uint32_t)position + 1;
            list->count++;
            entry = next++;
            *entry = number;
        }
        *entry |= ENDS_ROW;
        log->count = (size_t)(entry + 1 - log->entries);
    }
    return true;
}

bool dv_groups_add_rows(dv_store *store, dv_group_log *logs, size_t first, size_t end) {
    for (size_t i = 0; i < store->view.n_grouped; i++) {
        if (!add_rows(store, index_at(store, i), &logs[i], first, end))
            return false;
    }
    return true;
}

static bool fill_lists(dv_store *store, const dv_field_index *index, const dv_group_log *log) {
    size_t total = 0;
    for (uint32_t number = 1; number <= index->by_value.count; number++)
        total += list_of(index, number)->count;
    const void **rows = dv_arena_alloc_array(&store->arena, total, sizeof *rows);
    if (!rows)
        return false;
    for (uint32_t number = 1; number <= index->by_value.count; number++) {
        dv_row_list *list = list_of(index, number);
        *list = (dv_row_list){.rows = rows, .capacity = list->count};
        rows += list->capacity;
    }
    for (size_t i = 0, position = 0; i < log->count; i++) {
        uint32_t number = log->entries[i] & ~ENDS_ROW;
        if (number) {
            dv_row_list *list = list_of(index, number);
            ((const void **)list->rows)[list->count++] = store->rows[position];
        }
        position += log->entries[i] >= ENDS_ROW;
    }
    return true;
}

bool dv_groups_finish(dv_store *store, const dv_group_log *logs) {
    for (size_t i = 0; i < store->view.n_grouped; i++) {
        if (!fill_lists(store, index_at(store, i), &logs[i]))
            return false;
    }
    return true;
}

void dv_groups_drop_logs(dv_store *store, dv_group_log *logs) {
    for (size_t i = 0; i < store->view.n_grouped; i++)
        dv_arena_free_array(&store->arena, logs[i].entries, logs[i].capacity, sizeof(uint32_t));
}

void dv_groups_release(dv_store *store) {
    for (size_t i = 0; i < store->view.n_grouped; i++) {
        dv_field_index *index = index_at(store, i);
        dv_hash_release(&index->by_value, &store->arena);
        dv_arena_free_array(&store->arena, (void *)index->groups, index->groups_capacity,
                            sizeof *index->groups);
    }
}
