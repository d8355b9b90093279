/* Values that JSON writes as strings, and its rule for null: shared by both readers. */
#ifndef DV_JSON_QUOTED_H
#define DV_JSON_QUOTED_H

#include "message/scalar.h"

/* Whether `null` loads as unset in this field. */
static inline bool dv_json_takes_null(const dv_field *field, const dv_options *options) {
    return options->allow_null || (field->flags & DV_FIELD_NULLABLE) ||
           (dv_field_role(field) == DV_ROLE_WRAPPER && !dv_field_is_repeated(field));
}

/* Whether a 64-bit integer may come as a number: other programs would have rounded a larger one. */
static inline bool dv_json_is_safe_integer(dv_integer value) {
    return value.magnitude <= DV_MAX_SAFE_INTEGER;
}

/* A string's content into a slot of `field`: a string, bytes, enum, Timestamp or Duration, or an
 * integer or bool as a map's key or a 64-bit value has it. */
bool dv_json_read_quoted(const dv_builder *builder, const dv_field *field, const char *text,
                         size_t size, void *slot);

#endif
