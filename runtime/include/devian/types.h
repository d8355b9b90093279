/* Messages that all domains share: Timestamp, Duration, the wrappers and Variant. Each type T has
 * T_INIT, T_descriptor and T_schema, as a generated message does. */
#ifndef DEVIAN_TYPES_H
#define DEVIAN_TYPES_H

#include "schema.h"

DV_BEGIN_DECLS

/* Since 1970-01-01T00:00:00Z; nanos is 0 to 999,999,999. */
typedef struct dv_timestamp {
    ProtobufCMessage base;
    protobuf_c_boolean has_seconds;
    int64_t seconds;
    protobuf_c_boolean has_nanos;
    int32_t nanos;
} dv_timestamp;

/* seconds and nanos have the same sign. */
typedef struct dv_duration {
    ProtobufCMessage base;
    protobuf_c_boolean has_seconds;
    int64_t seconds;
    protobuf_c_boolean has_nanos;
    int32_t nanos;
} dv_duration;

typedef struct dv_double_value {
    ProtobufCMessage base;
    protobuf_c_boolean has_value;
    double value;
} dv_double_value;

typedef struct dv_float_value {
    ProtobufCMessage base;
    protobuf_c_boolean has_value;
    float value;
} dv_float_value;

typedef struct dv_int64_value {
    ProtobufCMessage base;
    protobuf_c_boolean has_value;
    int64_t value;
} dv_int64_value;

typedef struct dv_uint64_value {
    ProtobufCMessage base;
    protobuf_c_boolean has_value;
    uint64_t value;
} dv_uint64_value;

typedef struct dv_int32_value {
    ProtobufCMessage base;
    protobuf_c_boolean has_value;
    int32_t value;
} dv_int32_value;

typedef struct dv_uint32_value {
    ProtobufCMessage base;
    protobuf_c_boolean has_value;
    uint32_t value;
} dv_uint32_value;

typedef struct dv_bool_value {
    ProtobufCMessage base;
    protobuf_c_boolean has_value;
    protobuf_c_boolean value;
} dv_bool_value;

typedef struct dv_bytes_value {
    ProtobufCMessage base;
    protobuf_c_boolean has_value;
    ProtobufCBinaryData value;
} dv_bytes_value;

typedef struct dv_string_value {
    ProtobufCMessage base;
    char *value;
} dv_string_value;

/* clang-format off */
typedef DV_ENUM(dv_variant_case) {
    DV_VARIANT_NOT_SET = 0,
    DV_VARIANT_I = 1,
    DV_VARIANT_F = 2,
    DV_VARIANT_S = 3
} dv_variant_case;
/* clang-format on */

typedef struct dv_variant {
    ProtobufCMessage base;
    dv_variant_case value_case;
    DV_ONEOF {
        char *s;
        int32_t i;
        float f;
    };
} dv_variant;

/* clang-format off */
#define dv_timestamp_INIT {{&dv_timestamp_descriptor, 0, NULL}, 0, 0, 0, 0}
#define dv_duration_INIT {{&dv_duration_descriptor, 0, NULL}, 0, 0, 0, 0}
#define dv_double_value_INIT {{&dv_double_value_descriptor, 0, NULL}, 0, 0}
#define dv_float_value_INIT {{&dv_float_value_descriptor, 0, NULL}, 0, 0}
#define dv_int64_value_INIT {{&dv_int64_value_descriptor, 0, NULL}, 0, 0}
#define dv_uint64_value_INIT {{&dv_uint64_value_descriptor, 0, NULL}, 0, 0}
#define dv_int32_value_INIT {{&dv_int32_value_descriptor, 0, NULL}, 0, 0}
#define dv_uint32_value_INIT {{&dv_uint32_value_descriptor, 0, NULL}, 0, 0}
#define dv_bool_value_INIT {{&dv_bool_value_descriptor, 0, NULL}, 0, 0}
#define dv_bytes_value_INIT {{&dv_bytes_value_descriptor, 0, NULL}, 0, {0, NULL}}
#define dv_string_value_INIT \
    {{&dv_string_value_descriptor, 0, NULL}, DV_TEXT_CAST(char *, dv_unset_string)}
#define dv_variant_INIT {{&dv_variant_descriptor, 0, NULL}, DV_VARIANT_NOT_SET, {NULL}}
/* clang-format on */

DV_API extern const ProtobufCMessageDescriptor dv_timestamp_descriptor;
DV_API extern const ProtobufCMessageDescriptor dv_duration_descriptor;
DV_API extern const ProtobufCMessageDescriptor dv_double_value_descriptor;
DV_API extern const ProtobufCMessageDescriptor dv_float_value_descriptor;
DV_API extern const ProtobufCMessageDescriptor dv_int64_value_descriptor;
DV_API extern const ProtobufCMessageDescriptor dv_uint64_value_descriptor;
DV_API extern const ProtobufCMessageDescriptor dv_int32_value_descriptor;
DV_API extern const ProtobufCMessageDescriptor dv_uint32_value_descriptor;
DV_API extern const ProtobufCMessageDescriptor dv_bool_value_descriptor;
DV_API extern const ProtobufCMessageDescriptor dv_bytes_value_descriptor;
DV_API extern const ProtobufCMessageDescriptor dv_string_value_descriptor;
DV_API extern const ProtobufCMessageDescriptor dv_variant_descriptor;

DV_API extern const dv_message dv_timestamp_schema;
DV_API extern const dv_message dv_duration_schema;
DV_API extern const dv_message dv_double_value_schema;
DV_API extern const dv_message dv_float_value_schema;
DV_API extern const dv_message dv_int64_value_schema;
DV_API extern const dv_message dv_uint64_value_schema;
DV_API extern const dv_message dv_int32_value_schema;
DV_API extern const dv_message dv_uint32_value_schema;
DV_API extern const dv_message dv_bool_value_schema;
DV_API extern const dv_message dv_bytes_value_schema;
DV_API extern const dv_message dv_string_value_schema;
DV_API extern const dv_message dv_variant_schema;

DV_END_DECLS

#endif
