/* The steps that come before protobuf-c unpacks a row. */
#ifndef DV_PB64_WIRE_H
#define DV_PB64_WIRE_H

#include "pb64/pb64.h"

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
