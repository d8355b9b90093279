/* The indexes of `index` fields: for each value, a group of its rows in load order. The group of
 * each value is logged and counted first, so that the lists can get their exact size. */
#include "table/indexes.h"

enum { PREFETCH_AHEAD = 16, RECENT_VALUES = 256 };

/* Each row has an entry with a group's number for each of its values, or one entry of 0. A row's
 * last entry has the bit ENDS_ROW. */
typedef struct group_log {
    uint32_t *entries;
    size_t count;
    size_t stride;   /* from one entry to the next */
    size_t capacity; /* 0 if the entries are the store's notes */
} group_log;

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

uint32_t dv_group_intern(dv_field_index *index, dv_key value, dv_arena *arena) {
    uint32_t number = dv_group_number(index, value, dv_value_tag(value));
    return DV_LIKELY(number) ? number : add_group(index, value, arena);
}

/* Turns the notes of the field's values into its log. Such a field mostly has a few small values,
 * which are found again by their last bits, without the hash. */
static bool log_notes(dv_store *store, dv_field_index *index, group_log *log) {
    dv_kind kind = store->table->schema->row->fields[index->field].kind;
    struct recent_value {
        uint32_t note;
        uint32_t number;
    } recent[RECENT_VALUES] = {{0, 0}};
    for (size_t i = 0; i < log->count; i++) {
        uint32_t *entry = &log->entries[i * log->stride];
        struct recent_value *known = &recent[*entry % RECENT_VALUES];
        if (known->note != *entry || !known->number) {
            uint32_t number = dv_group_intern(index, dv_slot_key(kind, entry), &store->arena);
            if (!number)
                return false;
            *known = (struct recent_value){*entry, number};
        }
        list_of(index, known->number)->count++;
        *entry = known->number | ENDS_ROW;
    }
    return true;
}

static bool reserve_log(dv_store *store, group_log *log, size_t extra) {
    if (extra <= log->capacity - log->count)
        return true;
    size_t capacity = (log->capacity ? 2 * log->capacity : store->count) + extra;
    uint32_t *entries = dv_arena_resize_array(&store->arena, log->entries, log->capacity, capacity,
                                              sizeof *entries);
    if (entries)
        *log = (group_log){entries, log->count, 1, capacity};
    return entries != NULL;
}

/* A row is in a group once, however often it has the value. Until the lists are filled, a list's
 * capacity is the number of its last row. */
static bool log_rows(dv_store *store, dv_field_index *index, group_log *log) {
    const dv_message *type = store->table->schema->row;
    const dv_field *field = &type->fields[index->field];
    for (uint32_t position = 0; position < store->count; position++) {
        if (store->count - position > PREFETCH_AHEAD)
            DV_PREFETCH(dv_field_slot(field, store->rows[position + PREFETCH_AHEAD]));
        const void *row = store->rows[position];
        size_t count = dv_readable_count(type, field, row);
        if (!reserve_log(store, log, count + 1))
            return false;
        if (!count)
            log->entries[log->count++] = 0;
        for (size_t i = 0; i < count; i++) {
            dv_key value = dv_item_key(dv_value_at(field, row, i));
            uint32_t number = dv_group_intern(index, value, &store->arena);
            if (!number)
                return false;
            dv_row_list *list = list_of(index, number);
            if (list->capacity == position + 1)
                continue;
            log->entries[log->count++] = number;
            list->capacity = position + 1;
            list->count++;
        }
        log->entries[log->count - 1] |= ENDS_ROW;
    }
    return true;
}

static bool fill_lists(dv_store *store, const dv_field_index *index, const group_log *log) {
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
        uint32_t number = log->entries[i * log->stride] & ~ENDS_ROW;
        if (number) {
            dv_row_list *list = list_of(index, number);
            ((const void **)list->rows)[list->count++] = store->rows[position];
        }
        position += log->entries[i * log->stride] >= ENDS_ROW;
    }
    return true;
}

static bool build_from_rows(dv_store *store, dv_field_index *index) {
    group_log log = {0};
    bool ok = log_rows(store, index, &log) && fill_lists(store, index, &log);
    dv_arena_free_array(&store->arena, log.entries, log.capacity, sizeof *log.entries);
    return ok;
}

static bool build_from_notes(dv_store *store, dv_field_index *index, size_t note) {
    group_log log = {store->notes + note, store->count, store->table->n_notes, 0};
    return log_notes(store, index, &log) && fill_lists(store, index, &log);
}

bool dv_groups_build(dv_store *store) {
    const dv_table *table = store->table;
    if (!table->grouped.count)
        return true;
    dv_field_index *indexes =
        dv_arena_alloc_array(&store->arena, table->grouped.count, sizeof *indexes);
    store->view.grouped = indexes;
    bool ok = indexes != NULL;
    size_t note = DV_KEY_NOTES + table->n_unique_notes;
    for (size_t i = 0; ok && i < table->grouped.count; i++) {
        const dv_field *field = table->grouped.items[i];
        indexes[i] = (dv_field_index){.field = (uint32_t)(field - table->schema->row->fields)};
        store->view.n_grouped++;
        ok = dv_is_noted(field) ? build_from_notes(store, &indexes[i], note++)
                                : build_from_rows(store, &indexes[i]);
    }
    return ok;
}

void dv_groups_release(dv_store *store) {
    for (size_t i = 0; i < store->view.n_grouped; i++) {
        dv_field_index *index = index_at(store, i);
        dv_hash_release(&index->by_value, &store->arena);
        dv_arena_free_array(&store->arena, (void *)index->groups, index->groups_capacity,
                            sizeof *index->groups);
    }
}
