/* Maps: arrays of entries in ascending order of key. */
#include "base/error.h"
#include "base/sort.h"
#include "message/message.h"

int dv_key_compare(dv_kind kind, dv_key left, dv_key right) {
    if (kind == DV_KIND_STRING)
        return strcmp(left.string, right.string);
    if (kind == DV_KIND_UINT64)
        return ((uint64_t)left.integer > (uint64_t)right.integer) -
               ((uint64_t)left.integer < (uint64_t)right.integer);
    return (left.integer > right.integer) - (left.integer < right.integer);
}

static int compare_entries(const void *key_field, const void *left, const void *right) {
    const dv_field *key = key_field;
    return dv_key_compare(key->kind, dv_field_value(key, left), dv_field_value(key, right));
}

bool dv_map_sort(const dv_builder *builder, const dv_field *field, void *message, bool last_wins) {
    const dv_field *key = &field->message->fields[0];
    void **entries = dv_slot_pointer(dv_field_slot(field, message));
    size_t count = dv_list_count(field, message);
    size_t ordered = 1;
    while (ordered < count && compare_entries(key, entries[ordered - 1], entries[ordered]) < 0)
        ordered++;
    if (ordered >= count)
        return true;

    if (!dv_sort(entries, count, compare_entries, key, builder->arena))
        return dv_arena_fail(builder->arena, builder->error);

    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (i + 1 == count || compare_entries(key, entries[i], entries[i + 1]) != 0)
            entries[kept++] = entries[i];
        else if (!last_wins)
            return dv_fail(builder->error, DV_ERROR_FIELD, "repeated key: the map has %s twice",
                           dv_key_phrase(key, dv_field_value(key, entries[i])).text);
    }
    dv_list_set(field, message, entries, kept);
    return true;
}

const void *dv_map_find(const dv_message *entry_type, const void *entries, size_t count,
                        dv_key key) {
    const dv_field *key_field = &entry_type->fields[0];
    if (key_field->kind == DV_KIND_STRING && !key.string)
        return NULL;
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        const void *entry = dv_slot_pointer((const char *)entries + middle * sizeof(void *));
        int order = dv_key_compare(key_field->kind, dv_field_value(key_field, entry), key);
        if (order == 0)
            return entry;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}
