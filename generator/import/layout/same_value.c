/* Reads two cells of one column, and compares their values. */
#include "import/layout/same_value.h"

static bool same_field(const dv_message *type, const dv_field *field, const void *left,
                       const void *right);

static bool same_slot(const dv_field *field, const void *left, const void *right) {
    if (field->kind == DV_KIND_STRING)
        return strcmp(dv_slot_pointer(left), dv_slot_pointer(right)) == 0;
    if (field->kind == DV_KIND_BYTES) {
        const ProtobufCBinaryData *first = left;
        const ProtobufCBinaryData *second = right;
        return first->len == second->len &&
               (!first->len || memcmp(first->data, second->data, first->len) == 0);
    }
    if (field->kind != DV_KIND_MESSAGE)
        return memcmp(left, right, dv_slot_size(field->kind)) == 0;
    const dv_message *type = field->message;
    for (size_t i = 0; i < type->n_fields; i++)
        if (!same_field(type, &type->fields[i], dv_slot_pointer(left), dv_slot_pointer(right)))
            return false;
    return true;
}

static bool same_field(const dv_message *type, const dv_field *field, const void *left,
                       const void *right) {
    bool is_set = dv_field_is_set(type, field, left);
    if (!is_set || !dv_field_is_set(type, field, right))
        return is_set == dv_field_is_set(type, field, right);
    if (!dv_field_is_repeated(field))
        return same_slot(field, dv_field_slot(field, left), dv_field_slot(field, right));
    size_t count = dv_list_count(field, left);
    if (count != dv_list_count(field, right))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!same_slot(field, dv_list_slot(field, left, i), dv_list_slot(field, right, i)))
            return false;
    return true;
}

static const void *read_alone(const dv_builder *builder, const sheet_binding *target,
                              const sheet_cell *cell) {
    void *message = dv_message_new(builder, target->row_type);
    return message && sheet_read_cell(builder, target, cell, message) ? message : NULL;
}

bool cells_have_same_value(dv_arena *scratch, const dv_options *options,
                           const sheet_binding *target, const sheet_cell *left,
                           const sheet_cell *right) {
    if (left->size == right->size && memcmp(left->text, right->text, left->size) == 0)
        return true;
    dv_error ignored;
    dv_builder builder = {scratch, options, &ignored};
    const void *first = read_alone(&builder, target, left);
    const void *second = first ? read_alone(&builder, target, right) : NULL;
    return second && same_field(target->row_type, target->field, first, second);
}
