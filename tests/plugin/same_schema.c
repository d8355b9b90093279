#include "same_schema.h"

#include "message/message.h"

#include <stdio.h>

typedef struct comparison {
    const dv_message *seen[1024];
    size_t n_seen;
    const char *place;
    bool same;
} comparison;

static void expect(comparison *state, bool same, const char *what) {
    if (!same) {
        fprintf(stderr, "%s: %s differs\n", state->place, what);
        state->same = false;
    }
}

static bool same_text(const char *left, const char *right) {
    return left && right ? strcmp(left, right) == 0 : left == right;
}

static bool same_bytes(const void *left, const void *right, size_t size) {
    return left && right ? memcmp(left, right, size) == 0 : left == right;
}

#define SAME(member) expect(state, left->member == right->member, #member)
#define SAME_TEXT(member) expect(state, same_text(left->member, right->member), #member)
#define SAME_ARRAY(member, count)                                                                  \
    expect(state, same_bytes(left->member, right->member, (count) * sizeof *left->member), #member)
#define SAME_DESCRIPTOR_NAMES()                                                                    \
    (SAME(magic), SAME_TEXT(name), SAME_TEXT(short_name), SAME_TEXT(c_name),                       \
     SAME_TEXT(package_name))

static void compare_enum(comparison *state, const dv_enum *left, const dv_enum *right) {
    SAME_TEXT(name);
    SAME(n_values);
    for (size_t i = 0; state->same && i < left->n_values; i++) {
        SAME_TEXT(values[i].name);
        SAME_TEXT(values[i].declared_name);
        SAME(values[i].number);
        SAME(by_name[i]);
    }
}

static void compare_wire_enum(comparison *state, const ProtobufCEnumDescriptor *left,
                              const ProtobufCEnumDescriptor *right) {
    SAME_DESCRIPTOR_NAMES();
    SAME(n_values);
    SAME(n_value_names);
    SAME(n_value_ranges);
    for (size_t i = 0; state->same && i < left->n_values; i++) {
        SAME_TEXT(values[i].name);
        SAME_TEXT(values[i].c_name);
        SAME(values[i].value);
    }
    for (size_t i = 0; state->same && i < left->n_value_names; i++) {
        SAME_TEXT(values_by_name[i].name);
        SAME(values_by_name[i].index);
    }
    if (state->same)
        SAME_ARRAY(value_ranges, left->n_value_ranges + 1);
}

static void compare_field(comparison *state, const dv_field *left, const dv_field *right) {
    SAME_TEXT(name);
    SAME_TEXT(json_name);
    SAME(number);
    SAME(kind);
    SAME(shape);
    SAME(flags);
    SAME(offset);
    SAME(presence_offset);
    SAME_TEXT(oneof);
    SAME(min);
    SAME(max);
    SAME_TEXT(ref_domain);
    SAME_TEXT(ref_table);
    SAME_TEXT(path);
    SAME_TEXT(foreign);
    SAME(format);
}

static bool same_default(dv_kind kind, const void *left, const void *right) {
    if (kind == DV_KIND_STRING) {
        const char *first = dv_slot_pointer(left);
        const char *second = dv_slot_pointer(right);
        return same_text(first, second) &&
               (first == dv_unset_string) == (second == dv_unset_string);
    }
    if (kind == DV_KIND_BYTES) {
        const ProtobufCBinaryData *first = left;
        const ProtobufCBinaryData *second = right;
        return first->len == second->len && same_bytes(first->data, second->data, first->len);
    }
    return same_bytes(left, right, dv_slot_size(kind));
}

/* Where protobuf-c's default is, which must be the one in the type's defaults if there is any. */
static const void *expected_default(const dv_message *type, const dv_field *field) {
    const void *slot = dv_field_slot(field, type->defaults);
    return field->kind == DV_KIND_STRING ? dv_slot_pointer(slot) : slot;
}

static void compare_wire_field(comparison *state, const dv_message *left_type,
                               const dv_message *right_type, size_t index) {
    const ProtobufCFieldDescriptor *left = &left_type->descriptor->fields[index];
    const ProtobufCFieldDescriptor *right = &right_type->descriptor->fields[index];
    const dv_field *field = dv_field_by_number_order(left_type, index);
    const dv_field *twin = dv_field_by_number_order(right_type, index);
    SAME_TEXT(name);
    SAME(id);
    SAME(label);
    SAME(type);
    SAME(quantifier_offset);
    SAME(offset);
    SAME(flags);
    const bool has_default = left->default_value != NULL;
    expect(state,
           left->default_value == (has_default ? expected_default(left_type, field) : NULL) &&
               right->default_value == (has_default ? expected_default(right_type, twin) : NULL),
           "default_value");
    if (field->kind == DV_KIND_ENUM)
        compare_wire_enum(state, left->descriptor, right->descriptor);
    if (field->kind == DV_KIND_MESSAGE)
        expect(state,
               left->descriptor == field->message->descriptor &&
                   right->descriptor == twin->message->descriptor,
               "descriptor");
}

static void compare_descriptor(comparison *state, const ProtobufCMessageDescriptor *left,
                               const ProtobufCMessageDescriptor *right) {
    SAME_DESCRIPTOR_NAMES();
    SAME(sizeof_message);
    SAME(n_fields);
    SAME(n_field_ranges);
    if (state->same) {
        SAME_ARRAY(fields_sorted_by_name, left->n_fields);
        SAME_ARRAY(field_ranges, left->n_field_ranges + 1);
    }
}

static void compare_message(comparison *state, const dv_message *left, const dv_message *right) {
    if (left == right) // one of the runtime's own
        return;
    for (size_t i = 0; i < state->n_seen; i++) {
        if (state->seen[i] == left)
            return;
    }
    state->place = left->descriptor->name;
    expect(state, state->n_seen < sizeof state->seen / sizeof state->seen[0], "too much");
    SAME_TEXT(name);
    SAME(role);
    SAME(n_fields);
    SAME(n_reserved);
    compare_descriptor(state, left->descriptor, right->descriptor);
    if (!state->same)
        return;
    state->seen[state->n_seen++] = left;
    SAME_ARRAY(by_number, left->n_fields);
    SAME_ARRAY(reserved, left->n_reserved);
    expect(state, dv_slot_pointer(right->defaults) == right->descriptor, "defaults.base");
    for (size_t i = 0; i < left->n_fields; i++)
        compare_field(state, &left->fields[i], &right->fields[i]);

    for (size_t i = 0; state->same && i < left->n_fields; i++) {
        const dv_field *field = &left->fields[i];
        state->place = field->name;
        compare_wire_field(state, left, right, i);
        if (field->shape == DV_SHAPE_SINGLE)
            expect(state,
                   same_default(field->kind, dv_field_slot(field, left->defaults),
                                dv_field_slot(field, right->defaults)),
                   "default");
        if (field->kind == DV_KIND_ENUM)
            compare_enum(state, field->enumeration, right->fields[i].enumeration);
        if (field->kind == DV_KIND_MESSAGE)
            compare_message(state, field->message, right->fields[i].message);
    }
}

bool same_schema(const dv_table_schema *left, const dv_table_schema *right) {
    comparison *state = &(comparison){.place = left->name, .same = true};
    SAME_TEXT(name);
    SAME_TEXT(domain);
    SAME_TEXT(time_zone);
    SAME(n_sorted);
    for (size_t i = 0; state->same && i < left->n_sorted; i++) {
        SAME_TEXT(sorted[i].name);
        SAME(sorted[i].n_fields);
        if (state->same)
            SAME_ARRAY(sorted[i].fields, left->sorted[i].n_fields);
    }
    compare_message(state, left->row, right->row);
    return state->same;
}

const dv_table_schema *find_twin(const dv_schema_set *set, const dv_table_schema *printed) {
    for (size_t i = 0; i < set->n_tables; i++) {
        if (same_text(set->tables[i]->domain, printed->domain) &&
            same_text(set->tables[i]->name, printed->name))
            return set->tables[i];
    }
    return NULL;
}
