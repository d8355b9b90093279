/* Copying a schema, and adding rules to the copy. */
#include "random_rules.h"

#include "message/message.h"

#include <stdlib.h>

static const dv_message *copy_type(ruled_schema *schema, const dv_message *type) {
    if (dv_role_is_scalar(type->role) || type->role == DV_ROLE_VARIANT)
        return type;
    for (size_t i = 0; i < schema->n_types; i++) {
        if (schema->originals[i] == type)
            return &schema->types[i];
    }
    dv_field *fields = calloc(type->n_fields + 1, sizeof *fields);
    if (!fields || schema->n_types == MOST_RULED_TYPES)
        abort();
    schema->originals[schema->n_types] = type;
    dv_message *copy = &schema->types[schema->n_types++];
    *copy = *type;
    copy->fields = fields;
    for (size_t i = 0; i < type->n_fields; i++) {
        fields[i] = type->fields[i];
        if (fields[i].message)
            fields[i].message = copy_type(schema, fields[i].message);
    }
    return copy;
}

/* The kind of value that the field's rules look at. */
static dv_kind ruled_kind(const dv_field *field) {
    dv_role role = dv_field_role(field);
    if (role != DV_ROLE_MAP_ENTRY && role != DV_ROLE_WRAPPER)
        return field->kind;
    return ruled_kind(&field->message->fields[field->message->n_fields - 1]);
}

static void add_rules(dv_field *field, bool is_in_row, random_source *random) {
    dv_kind kind = ruled_kind(field);
    bool is_number = kind <= DV_KIND_DOUBLE;
    bool is_key_type = kind != DV_KIND_FLOAT && kind != DV_KIND_DOUBLE && kind <= DV_KIND_STRING;
    uint32_t allowed = DV_FIELD_NULLABLE;
    allowed |= field->shape == DV_SHAPE_ONEOF ? 0U : DV_FIELD_REQUIRED;
    allowed |= is_number ? DV_FIELD_MIN | DV_FIELD_MAX : 0U;
    allowed |= is_key_type ? DV_FIELD_UNIQUE : 0U;
    allowed |= is_key_type && is_in_row ? DV_FIELD_INDEX : 0U;
    field->flags |= (uint32_t)random_next(random) & allowed;
    field->min = (double)random_below(random, 3) - 1;
    field->max = random_below(random, 4) ? 1e30 : field->min;
}

void ruled_schema_make(ruled_schema *schema, const dv_table_schema *original, size_t n_rules,
                       random_source *random) {
    schema->n_types = 0;
    schema->table = *original;
    schema->table.row = copy_type(schema, original->row);
    for (size_t i = 0; i < n_rules; i++) {
        const dv_message *type = schema->types;
        if (random_below(random, 3) == 0)
            type += random_below(random, schema->n_types);
        if (type->n_fields && type->role == DV_ROLE_PLAIN)
            add_rules((dv_field *)&type->fields[random_below(random, type->n_fields)],
                      type == schema->types, random);
    }
}

void ruled_schema_release(ruled_schema *schema) {
    for (size_t i = 0; i < schema->n_types; i++)
        free((void *)schema->types[i].fields);
}
