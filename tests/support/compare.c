/* Deep comparison of rows, through their schema. */
#include "message/message.h"
#include "support/support.h"

#include <stdio.h>

/* Puts a step in front of the path, and returns false. */
static bool differs_at(row_difference *difference, const char *step) {
    if (!difference)
        return false;
    const row_difference inner = *difference;
    const char *dot = inner.path[0] && inner.path[0] != '[' ? "." : "";
    snprintf(difference->path, sizeof difference->path, "%.50s%s%.200s", step, dot, inner.path);
    return false;
}

static bool differs_in_element(row_difference *difference, size_t index) {
    char step[32];
    snprintf(step, sizeof step, "[%lu]", (unsigned long)index);
    return differs_at(difference, step);
}

static bool is_set(const dv_message *type, const dv_field *field, const void *message,
                   row_comparison how) {
    const void *slot = dv_field_slot(field, message);
    if (dv_field_is_repeated(field))
        return how == COMPARE_AS_WIRE ? dv_list_count(field, message) != 0
                                      : dv_slot_pointer(slot) != NULL;
    if (!field->presence_offset)
        return dv_slot_pointer(slot) != dv_slot_pointer(dv_field_slot(field, type->defaults));
    uint32_t presence;
    memcpy(&presence, (const char *)message + field->presence_offset, sizeof presence);
    return field->shape == DV_SHAPE_ONEOF ? presence == field->number : presence != 0;
}

static bool values_equal(const dv_field *field, const void *left, const void *right,
                         row_comparison how, row_difference *difference) {
    if (field->kind == DV_KIND_MESSAGE)
        return rows_equal(field->message, dv_slot_pointer(left), dv_slot_pointer(right), how,
                          difference);
    if (field->kind == DV_KIND_STRING)
        return strcmp(dv_slot_pointer(left), dv_slot_pointer(right)) == 0;
    if (field->kind != DV_KIND_BYTES)
        return memcmp(left, right, dv_slot_size(field->kind)) == 0;
    const ProtobufCBinaryData *first = left;
    const ProtobufCBinaryData *second = right;
    return first->len == second->len &&
           (first->len == 0 || memcmp(first->data, second->data, first->len) == 0);
}

static bool lists_equal(const dv_field *field, const void *left, const void *right,
                        row_comparison how, row_difference *difference) {
    if (dv_list_count(field, left) != dv_list_count(field, right))
        return false;
    for (size_t i = 0; i < dv_list_count(field, left); i++) {
        if (!values_equal(field, dv_list_slot(field, left, i), dv_list_slot(field, right, i), how,
                          difference))
            return differs_in_element(difference, i);
    }
    return true;
}

static bool fields_equal(const dv_message *type, const dv_field *field, const void *left,
                         const void *right, row_comparison how, row_difference *difference) {
    /* Text cannot tell whether the parts of a time or a wrapper are set, or only zero. */
    if (!dv_role_is_scalar(type->role)) {
        bool is_left_set = is_set(type, field, left, how);
        if (is_left_set != is_set(type, field, right, how))
            return false;
        if (!is_left_set)
            return true;
    }
    if (dv_field_is_repeated(field))
        return lists_equal(field, left, right, how, difference);
    return values_equal(field, dv_field_slot(field, left), dv_field_slot(field, right), how,
                        difference);
}

bool rows_equal(const dv_message *type, const void *left, const void *right, row_comparison how,
                row_difference *difference) {
    if (difference)
        difference->path[0] = '\0';
    if (!left || !right)
        return left == right;
    for (size_t i = 0; i < type->n_fields; i++) {
        if (!fields_equal(type, &type->fields[i], left, right, how, difference))
            return differs_at(difference, type->fields[i].name);
    }
    return true;
}

bool tables_equal(const dv_table *left, const dv_table *right, row_comparison how,
                  row_difference *difference) {
    const dv_message *type = dv_table_get_schema(left)->row;
    for (size_t i = 0; i < dv_table_count(left) || i < dv_table_count(right); i++) {
        if (!rows_equal(type, dv_table_at(left, i), dv_table_at(right, i), how, difference))
            return differs_in_element(difference, i);
    }
    return true;
}
