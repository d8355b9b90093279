/* A value tree that was parsed for a field, to that field's values. */
#include "dff/tree.h"

#include "base/error.h"

static bool fail_at(const dv_builder *builder, const dv_dff_value *value) {
    return dv_dff_error_at(builder->error, value->source - value->offset, value->source);
}

bool dv_dff_check_oneof(const dv_message *type, const dv_field *field, const void *message,
                        dv_error *error) {
    const dv_field *other = dv_oneof_member(type, field, message);
    if (!other || other == field)
        return true;
    dv_error named;
    dv_fail_two_members(&named, other, field);
    return dv_fail(error, named.code, "%s", named.reason);
}

static bool build_message(const dv_builder *builder, const dv_dff_value *value, void *slot) {
    const dv_message *type = value->field->message;
    void *message = dv_message_new(builder, type);
    if (!message)
        return false;
    for (const dv_dff_value *member = value->first; member; member = member->next)
        if (!dv_dff_build_field(builder, member, type, message))
            return dv_dff_error_in_member(builder->error, type, member);
    dv_slot_set_pointer(slot, message);
    return true;
}

bool dv_dff_build_slot(const dv_builder *builder, const dv_dff_value *value, void *slot) {
    if (value->kind == DV_DFF_OBJECT)
        return build_message(builder, value, slot);
    return dv_dff_convert(builder, value->field, (dv_span){value->text, value->size}, slot) ||
           fail_at(builder, value);
}

static bool build_list(const dv_builder *builder, const dv_dff_value *list, void *message) {
    if (!dv_list_new(builder, list->field, message, list->count))
        return false;
    size_t index = 0;
    for (const dv_dff_value *item = list->first; item; item = item->next, index++)
        if (!dv_dff_build_slot(builder, item, dv_list_slot(list->field, message, index)))
            return dv_error_in_element(builder->error, index);
    return true;
}

static void *build_entry(const dv_builder *builder, const dv_message *type,
                         const dv_dff_value *member) {
    void *entry = dv_message_new(builder, type);
    if (!entry)
        return NULL;
    dv_span key = {member->key, strlen(member->key)};
    if (!dv_dff_convert(builder, &type->fields[0], key, dv_field_set(&type->fields[0], entry))) {
        fail_at(builder, member);
        return NULL;
    }
    return dv_dff_build_field(builder, member, type, entry) ? entry : NULL;
}

/* An entry whose value is unset is dropped, as a list's item is. */
static bool build_map(const dv_builder *builder, const dv_dff_value *map, void *message) {
    const dv_field *field = map->field;
    void *slots = dv_list_new(builder, field, message, map->count);
    if (!slots)
        return false;
    size_t count = 0;
    for (const dv_dff_value *member = map->first; member; member = member->next) {
        void *entry = build_entry(builder, field->message, member);
        if (!entry)
            return dv_dff_error_in_member(builder->error, field->message, member);
        if (member->kind != DV_DFF_UNSET)
            dv_slot_set_pointer(dv_list_slot(field, message, count++), entry);
    }
    dv_list_set(field, message, slots, count);
    return dv_map_sort(builder, field, message, false);
}

bool dv_dff_build_field(const dv_builder *builder, const dv_dff_value *value,
                        const dv_message *type, void *message) {
    const dv_field *field = value->field;
    if (value->kind == DV_DFF_UNSET)
        return true;
    if (field->shape == DV_SHAPE_LIST)
        return build_list(builder, value, message);
    if (field->shape == DV_SHAPE_MAP)
        return build_map(builder, value, message);
    if (!dv_dff_check_oneof(type, field, message, builder->error))
        return fail_at(builder, value);
    return dv_dff_build_slot(builder, value, dv_field_set(field, message));
}
