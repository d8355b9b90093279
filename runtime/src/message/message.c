/* New messages and lists, and the faults of a message's keys. */
#include "message/message.h"

#include "base/error.h"

size_t dv_number_order_of(const dv_message *type, uint32_t number) {
    const ProtobufCMessageDescriptor *descriptor = type->descriptor;
    size_t guess = number - 1;
    if (guess < type->n_fields && descriptor->fields[guess].id == number)
        return guess;
    const ProtobufCFieldDescriptor *found =
        protobuf_c_message_descriptor_get_field(descriptor, number);
    return found ? (size_t)(found - descriptor->fields) : type->n_fields;
}

const dv_field *dv_oneof_member(const dv_message *type, const dv_field *field,
                                const void *message) {
    uint32_t number = field->shape == DV_SHAPE_ONEOF ? dv_field_presence(field, message) : 0;
    size_t order = number ? dv_number_order_of(type, number) : type->n_fields;
    const dv_field *member = order < type->n_fields ? dv_field_by_number_order(type, order) : NULL;
    return member && member->presence_offset == field->presence_offset ? member : NULL;
}

void *dv_message_new(const dv_builder *builder, const dv_message *type) {
    size_t size = type->descriptor->sizeof_message;
    void *message = dv_arena_alloc(builder->arena, size);
    if (!message) {
        dv_arena_fail(builder->arena, builder->error);
        return NULL;
    }
    return memcpy(message, type->defaults, size);
}

void *dv_list_new(const dv_builder *builder, const dv_field *field, void *message, size_t count) {
    void *slots = dv_arena_alloc_array(builder->arena, count, dv_slot_size(field->kind));
    if (slots)
        dv_list_set(field, message, slots, count);
    else
        dv_arena_fail(builder->arena, builder->error);
    return slots;
}

static bool slot_set_text(const dv_builder *builder, const char *text, void *slot) {
    char *copy = dv_arena_copy_text(builder->arena, text, strlen(text));
    dv_slot_set_pointer(slot, copy);
    return copy || dv_arena_fail(builder->arena, builder->error);
}

bool dv_slot_set_zero(const dv_builder *builder, const dv_field *field, void *slot) {
    if (field->kind == DV_KIND_STRING)
        return slot_set_text(builder, "", slot);
    if (field->kind != DV_KIND_MESSAGE) {
        memset(slot, 0, dv_slot_size(field->kind));
        return true;
    }
    void *message = dv_message_new(builder, field->message);
    dv_slot_set_pointer(slot, message);
    if (!message || field->message->role != DV_ROLE_WRAPPER)
        return message != NULL;
    return dv_field_set_default(builder, field->message, &field->message->fields[0], message);
}

bool dv_field_set_default(const dv_builder *builder, const dv_message *type, const dv_field *field,
                          void *message) {
    const void *preset = dv_field_slot(field, type->defaults);
    void *slot = dv_field_set(field, message);
    if (field->shape == DV_SHAPE_ONEOF || field->kind == DV_KIND_MESSAGE)
        return dv_slot_set_zero(builder, field, slot);
    if (field->kind == DV_KIND_STRING)
        return slot_set_text(builder, dv_slot_pointer(preset), slot);
    memcpy(slot, preset, dv_slot_size(field->kind));
    return true;
}

bool dv_error_in_item(dv_error *error, const dv_field *field, const void *message, size_t index) {
    if (field->shape != DV_SHAPE_MAP)
        return dv_error_in_element(error, index);
    const dv_field *key = &field->message->fields[0];
    const void *entry = dv_slot_pointer(dv_list_slot(field, message, index));
    return dv_error_in_entry(error, key, dv_field_value(key, entry));
}

bool dv_fail_unknown_field(dv_error *error, const dv_message *type, const char *name, size_t size) {
    dv_nearest nearest = {.text = name, .size = size};
    for (size_t i = 0; error && i < type->n_fields; i++) {
        dv_nearest_offer(&nearest, dv_field_key(&type->fields[i]));
        dv_nearest_offer(&nearest, type->fields[i].name);
    }
    return dv_fail(error, DV_ERROR_FIELD, "unknown field %s in %s%s", dv_quote(name, size).text,
                   type->name, dv_nearest_phrase(&nearest).text);
}

bool dv_fail_repeated_field(dv_error *error, const dv_field *field) {
    dv_fail(error, DV_ERROR_FIELD, "repeated key: this field is given twice");
    return dv_error_in_field(error, field->name);
}

bool dv_fail_two_members(dv_error *error, const dv_field *first, const dv_field *second) {
    dv_fail(error, DV_ERROR_FIELD, "\"%s\" and \"%s\" are both set, but oneof %s allows only one",
            first->name, second->name, first->oneof);
    return dv_error_in_field(error, second->name);
}
