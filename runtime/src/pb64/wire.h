/* Protobuf's wire format, and the steps that come before protobuf-c unpacks a row. */
#ifndef DV_PB64_WIRE_H
#define DV_PB64_WIRE_H

#include "pb64/pb64.h"

/* protobuf-c notes each field in four words before it reads any, in slabs that double. */
#define DV_SCAN_BYTES_A_RECORD (4 * sizeof(void *))

static inline ProtobufCWireType dv_wire_type_of(ProtobufCType type) {
    switch (type) {
    case PROTOBUF_C_TYPE_SFIXED32:
    case PROTOBUF_C_TYPE_FIXED32:
    case PROTOBUF_C_TYPE_FLOAT:
        return PROTOBUF_C_WIRE_TYPE_32BIT;
    case PROTOBUF_C_TYPE_SFIXED64:
    case PROTOBUF_C_TYPE_FIXED64:
    case PROTOBUF_C_TYPE_DOUBLE:
        return PROTOBUF_C_WIRE_TYPE_64BIT;
    case PROTOBUF_C_TYPE_STRING:
    case PROTOBUF_C_TYPE_BYTES:
    case PROTOBUF_C_TYPE_MESSAGE:
        return PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED;
    default:
        return PROTOBUF_C_WIRE_TYPE_VARINT;
    }
}

static inline int64_t dv_varint_value(ProtobufCType type, uint64_t varint) {
    bool is_zigzag = type == PROTOBUF_C_TYPE_SINT32 || type == PROTOBUF_C_TYPE_SINT64;
    return (int64_t)(is_zigzag ? (varint >> 1) ^ (0 - (varint & 1)) : varint);
}

/* protobuf-c would drop the upper half of a value that does not. A negative int32 comes in 64 bits,
 * or from some writers in 32. */
static inline bool dv_varint_fits(ProtobufCType type, uint64_t varint) {
    if (varint <= UINT32_MAX)
        return true;
    if (type == PROTOBUF_C_TYPE_INT32 || type == PROTOBUF_C_TYPE_ENUM)
        return varint >= (uint64_t)(int64_t)INT32_MIN;
    return type != PROTOBUF_C_TYPE_UINT32 && type != PROTOBUF_C_TYPE_SINT32;
}

/* One occurrence of a field in a protobuf message. */
typedef struct dv_record {
    const dv_field *field; /* NULL if the message has none of that number */
    ProtobufCType type;    /* of that field */
    uint32_t number;
    ProtobufCWireType wire_type;
    uint64_t varint;
    const char *content; /* of a length-prefixed field */
    size_t size;
} dv_record;

/* Reads the record at *at, which is before `end`, and moves past it. Refuses all framing that
 * protobuf-c would. On failure record->field is set if the tag could be read. */
bool dv_wire_read_record(const dv_message *type, const char **at, const char *end,
                         dv_record *record, dv_error *error);

/* Checks a row against its type. *needs_merge tells that a singular message occurs twice. */
bool dv_wire_check(const dv_builder *builder, const dv_message *type, const char *row, size_t size,
                   bool *needs_merge);

/* Appends a checked row to `out`, with the occurrences of each singular message joined in one.
 * protobuf-c's own merging takes quadratic time, loses oneof members and fails on unset oneofs. */
bool dv_wire_merge(const dv_builder *builder, const dv_message *type, const char *row, size_t size,
                   dv_buffer *out);

#endif
