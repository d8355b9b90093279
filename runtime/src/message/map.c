/* Maps: arrays of entries in ascending order of key. */
#include "base/error.h"
#include "base/sort.h"
#include "message/message.h"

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
