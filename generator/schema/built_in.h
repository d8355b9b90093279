/* The messages that the runtime defines once, for all domains. */
#ifndef DV_SCHEMA_BUILT_IN_H
#define DV_SCHEMA_BUILT_IN_H

/* ENTRY(protobuf name, C name, role). A macro, since the plugin needs the C names as text and the
 * command needs the symbols. */
#define DV_BUILT_IN_MESSAGES(ENTRY)                                                                \
    ENTRY("devian.Variant", dv_variant, DV_ROLE_VARIANT)                                           \
    ENTRY("google.protobuf.Timestamp", dv_timestamp, DV_ROLE_TIMESTAMP)                            \
    ENTRY("google.protobuf.Duration", dv_duration, DV_ROLE_DURATION)                               \
    ENTRY("google.protobuf.DoubleValue", dv_double_value, DV_ROLE_WRAPPER)                         \
    ENTRY("google.protobuf.FloatValue", dv_float_value, DV_ROLE_WRAPPER)                           \
    ENTRY("google.protobuf.Int64Value", dv_int64_value, DV_ROLE_WRAPPER)                           \
    ENTRY("google.protobuf.UInt64Value", dv_uint64_value, DV_ROLE_WRAPPER)                         \
    ENTRY("google.protobuf.Int32Value", dv_int32_value, DV_ROLE_WRAPPER)                           \
    ENTRY("google.protobuf.UInt32Value", dv_uint32_value, DV_ROLE_WRAPPER)                         \
    ENTRY("google.protobuf.BoolValue", dv_bool_value, DV_ROLE_WRAPPER)                             \
    ENTRY("google.protobuf.StringValue", dv_string_value, DV_ROLE_WRAPPER)                         \
    ENTRY("google.protobuf.BytesValue", dv_bytes_value, DV_ROLE_WRAPPER)

#endif
