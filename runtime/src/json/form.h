/* How a value is written in JSON: one switch decides it, for the fast path and the writer. */
#ifndef DV_JSON_FORM_H
#define DV_JSON_FORM_H

#include "message/message.h"

/* The first are the dv_kind of a value that is not a message. */
typedef enum dv_form {
    DV_FORM_INT32 = DV_KIND_INT32,
    DV_FORM_UINT32 = DV_KIND_UINT32,
    DV_FORM_INT64 = DV_KIND_INT64,
    DV_FORM_UINT64 = DV_KIND_UINT64,
    DV_FORM_FLOAT = DV_KIND_FLOAT,
    DV_FORM_DOUBLE = DV_KIND_DOUBLE,
    DV_FORM_BOOL = DV_KIND_BOOL,
    DV_FORM_ENUM = DV_KIND_ENUM,
    DV_FORM_STRING = DV_KIND_STRING,
    DV_FORM_BYTES = DV_KIND_BYTES,
    DV_FORM_MESSAGE = DV_KIND_MESSAGE,
    DV_FORM_TIME,
    DV_FORM_WRAPPER,
    DV_FORM_LIST,
    DV_FORM_MAP,
    DV_FORM_UNKNOWN /* the value of a key that is no field */
} dv_form;

/* Of one value: the field's own, or an element's. */
static inline dv_form dv_value_form(const dv_field *field) {
    dv_role role = dv_field_role(field);
    if (role == DV_ROLE_WRAPPER)
        return DV_FORM_WRAPPER;
    return dv_role_is_scalar(role) ? DV_FORM_TIME : (dv_form)field->kind;
}

static inline dv_form dv_field_form(const dv_field *field) {
    if (field->shape == DV_SHAPE_LIST)
        return DV_FORM_LIST;
    return field->shape == DV_SHAPE_MAP ? DV_FORM_MAP : dv_value_form(field);
}

#endif
