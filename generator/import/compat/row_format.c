/* Where Devian's Node builder writes rows otherwise than we do. */
#include "import/compat/row_format.h"

#include "import/type_copies.h"
#include "support/text.h"

#include <math.h>

const char *compat_key(const sheet_binding *column) {
    const dv_field *field = column->field;
    char *key = alloc_string(field->json_name ? field->json_name : column->column->name);
    if (*key >= 'a' && *key <= 'z')
        *key = (char)(*key - 'a' + 'A');
    bool loads = dv_message_find_field(column->row_type, key, strlen(key)) == field;
    return loads ? key : dv_field_key(field);
}

bool compat_writes_null(const dv_field *field) {
    if (field->shape != DV_SHAPE_SINGLE)
        return false;
    return field->kind == DV_KIND_ENUM ||
           (field->kind == DV_KIND_MESSAGE && !dv_role_is_scalar(field->message->role));
}

bool compat_fill(const dv_builder *builder, const dv_field *field, void *row) {
    if (field->shape == DV_SHAPE_LIST)
        return dv_list_new(builder, field, row, 0) != NULL;
    if (field->shape != DV_SHAPE_SINGLE || field->kind == DV_KIND_ENUM ||
        field->kind == DV_KIND_MESSAGE)
        return true;
    return dv_slot_set_zero(builder, field, dv_field_set(field, row));
}

/* A proto2 default of 0.1 stays 0.1. */
static void widen_default(const void *narrow, void *wide) {
    char text[sizeof(dv_phrase)];
    float value = *(const float *)narrow;
    *(double *)wide = (double)value;
    if (isfinite(value))
        dv_parse_double(text, (size_t)(dv_format_float(text, value) - text), wide);
}

/* Each double gets a new slot after the original struct. */
static void widen_fields(type_copies *known, dv_message *type) {
    size_t old_size = type->descriptor->sizeof_message;
    size_t size = (old_size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    dv_field *fields = alloc(type->n_fields, sizeof *fields);
    for (size_t i = 0; i < type->n_fields; i++) {
        dv_field *field = &fields[i];
        *field = type->fields[i];
        if (field->kind == DV_KIND_MESSAGE)
            field->message = type_copy_of(known, field->message);
        if (field->kind != DV_KIND_FLOAT)
            continue;
        field->kind = DV_KIND_DOUBLE;
        if (!dv_field_is_repeated(field)) {
            field->offset = (uint32_t)size;
            size += sizeof(double);
        }
    }
    ProtobufCMessageDescriptor *descriptor = alloc(1, sizeof *descriptor);
    *descriptor = *type->descriptor;
    descriptor->sizeof_message = size;
    type->descriptor = descriptor;
    char *defaults = memcpy(alloc(size, 1), type->defaults, old_size);
    for (size_t i = 0; i < type->n_fields; i++)
        if (fields[i].offset >= old_size)
            widen_default(defaults + type->fields[i].offset, defaults + fields[i].offset);
    type->defaults = defaults;
    type->fields = fields;
}

const dv_message *compat_widen(const dv_message *type) {
    type_copies known = {0};
    const dv_message *wide = type_copy_of(&known, type);
    for (size_t i = 0; i < known.count; i++)
        widen_fields(&known, known.types[i].copy);
    return wide;
}
