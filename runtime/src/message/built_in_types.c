/* Descriptors and schemas of the messages that all domains share. */
#include "base/compiler.h"

#include <devian/types.h>
#include <string.h>

/* The wrappers differ only in their value's type, and so do the two times, so one macro spells out
 * what the plugin would print for each. Field numbers run from 1. */
/* NOLINTBEGIN(bugprone-macro-parentheses): literals that are joined cannot be in parentheses. */
#define MESSAGE(type, package, message_name, message_role, names_in_order)                         \
    static const type type##_defaults = type##_INIT;                                               \
    static void type##_init(ProtobufCMessage *message) {                                           \
        memcpy(message, &type##_defaults, sizeof type##_defaults);                                 \
    }                                                                                              \
    static const ProtobufCIntRange type##_ranges[] = {{1, 0}, {0, DV_COUNT(type##_fields)}};       \
    const ProtobufCMessageDescriptor type##_descriptor = {                                         \
        .magic = PROTOBUF_C__MESSAGE_DESCRIPTOR_MAGIC,                                             \
        .name = package "." message_name,                                                          \
        .short_name = message_name,                                                                \
        .c_name = #type,                                                                           \
        .package_name = package,                                                                   \
        .sizeof_message = sizeof(type),                                                            \
        .n_fields = DV_COUNT(type##_fields),                                                       \
        .fields = type##_wire_fields,                                                              \
        .fields_sorted_by_name = (names_in_order),                                                 \
        .n_field_ranges = 1,                                                                       \
        .field_ranges = type##_ranges,                                                             \
        .message_init = type##_init};                                                              \
    const dv_message type##_schema = {.name = (message_name),                                      \
                                      .role = (message_role),                                      \
                                      .descriptor = &type##_descriptor,                            \
                                      .defaults = &type##_defaults,                                \
                                      .n_fields = DV_COUNT(type##_fields),                         \
                                      .fields = type##_fields}
/* NOLINTEND(bugprone-macro-parentheses) */

#define WIRE_FIELD(owner, member, field_number, kind_name, presence, field_flags, unset)           \
    {                                                                                              \
        .name = #member, .id = (field_number), .label = PROTOBUF_C_LABEL_OPTIONAL,                 \
        .type = PROTOBUF_C_TYPE_##kind_name, .quantifier_offset = (presence),                      \
        .offset = offsetof(owner, member), .default_value = (unset), .flags = (field_flags)        \
    }

#define FIELD(owner, member, field_number, kind_name, presence)                                    \
    {                                                                                              \
        .name = #member, .number = (field_number), .kind = DV_KIND_##kind_name,                    \
        .flags = DV_FIELD_IMPLICIT, .offset = offsetof(owner, member),                             \
        .presence_offset = (presence)                                                              \
    }

#define WRAPPER(type, message_name, kind_name, presence, unset)                                    \
    static const ProtobufCFieldDescriptor type##_wire_fields[] = {                                 \
        WIRE_FIELD(type, value, 1, kind_name, presence, 0, unset)};                                \
    static const dv_field type##_fields[] = {FIELD(type, value, 1, kind_name, presence)};          \
    MESSAGE(type, "google.protobuf", message_name, DV_ROLE_WRAPPER, wrapper_names)

#define NUMBER_WRAPPER(type, message_name, kind_name)                                              \
    WRAPPER(type, message_name, kind_name, offsetof(type, has_value), NULL)

#define TIME(type, message_name, message_role)                                                     \
    static const ProtobufCFieldDescriptor type##_wire_fields[] = {                                 \
        WIRE_FIELD(type, seconds, 1, INT64, offsetof(type, has_seconds), 0, NULL),                 \
        WIRE_FIELD(type, nanos, 2, INT32, offsetof(type, has_nanos), 0, NULL)};                    \
    static const dv_field type##_fields[] = {                                                      \
        FIELD(type, seconds, 1, INT64, offsetof(type, has_seconds)),                               \
        FIELD(type, nanos, 2, INT32, offsetof(type, has_nanos))};                                  \
    MESSAGE(type, "google.protobuf", message_name, message_role, time_names)

static const unsigned wrapper_names[] = {0};
static const unsigned time_names[] = {1, 0};
static const unsigned variant_names[] = {1, 0, 2};

TIME(dv_timestamp, "Timestamp", DV_ROLE_TIMESTAMP);
TIME(dv_duration, "Duration", DV_ROLE_DURATION);
NUMBER_WRAPPER(dv_double_value, "DoubleValue", DOUBLE);
NUMBER_WRAPPER(dv_float_value, "FloatValue", FLOAT);
NUMBER_WRAPPER(dv_int64_value, "Int64Value", INT64);
NUMBER_WRAPPER(dv_uint64_value, "UInt64Value", UINT64);
NUMBER_WRAPPER(dv_int32_value, "Int32Value", INT32);
NUMBER_WRAPPER(dv_uint32_value, "UInt32Value", UINT32);
NUMBER_WRAPPER(dv_bool_value, "BoolValue", BOOL);
WRAPPER(dv_bytes_value, "BytesValue", BYTES, offsetof(dv_bytes_value, has_value), NULL);
WRAPPER(dv_string_value, "StringValue", STRING, 0, dv_unset_string);

#define VARIANT_WIRE_FIELD(member, field_number, kind_name)                                        \
    WIRE_FIELD(dv_variant, member, field_number, kind_name, offsetof(dv_variant, value_case),      \
               PROTOBUF_C_FIELD_FLAG_ONEOF, NULL)

#define VARIANT_FIELD(member, field_number, kind_name)                                             \
    {                                                                                              \
        .name = #member, .number = (field_number), .kind = DV_KIND_##kind_name,                    \
        .shape = DV_SHAPE_ONEOF, .oneof = "value", .offset = offsetof(dv_variant, member),         \
        .presence_offset = offsetof(dv_variant, value_case)                                        \
    }

static const ProtobufCFieldDescriptor dv_variant_wire_fields[] = {
    VARIANT_WIRE_FIELD(i, DV_VARIANT_I, INT32),
    VARIANT_WIRE_FIELD(f, DV_VARIANT_F, FLOAT),
    VARIANT_WIRE_FIELD(s, DV_VARIANT_S, STRING),
};
static const dv_field dv_variant_fields[] = {
    VARIANT_FIELD(i, DV_VARIANT_I, INT32),
    VARIANT_FIELD(f, DV_VARIANT_F, FLOAT),
    VARIANT_FIELD(s, DV_VARIANT_S, STRING),
};
MESSAGE(dv_variant, "devian", "Variant", DV_ROLE_VARIANT, variant_names);
