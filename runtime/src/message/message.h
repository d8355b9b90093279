/* Reading and building row structs through their schema. A "slot" is the storage of one value:
 * a singular field's member, or an element of a list. */
#ifndef DV_MESSAGE_MESSAGE_H
#define DV_MESSAGE_MESSAGE_H

#include "base/arena.h"
#include "base/error.h"
#include "text/phrase.h"

#include <devian/table.h>
#include <string.h>

/* Where a message is built, by what rules, and where a fault goes. */
typedef struct dv_builder {
    dv_arena *arena;
    const dv_options *options; /* resolved */
    dv_error *error;
} dv_builder;

static inline size_t dv_slot_size(dv_kind kind) {
    switch (kind) {
    case DV_KIND_INT64:
    case DV_KIND_UINT64:
    case DV_KIND_DOUBLE:
        return 8;
    case DV_KIND_STRING:
    case DV_KIND_MESSAGE:
        return sizeof(void *);
    case DV_KIND_BYTES:
        return sizeof(ProtobufCBinaryData);
    default:
        return 4;
    }
}

/* Pointer slots have many declared types, so they are read and written as bytes. */
static inline void *dv_slot_pointer(const void *slot) {
    void *pointer;
    memcpy(&pointer, slot, sizeof pointer);
    return pointer;
}

static inline void dv_slot_set_pointer(void *slot, const void *pointer) {
    memcpy(slot, &pointer, sizeof pointer);
}

static inline bool dv_field_is_repeated(const dv_field *field) {
    return field->shape == DV_SHAPE_LIST || field->shape == DV_SHAPE_MAP;
}

/* The role of the field's message type; DV_ROLE_PLAIN for a scalar. */
static inline dv_role dv_field_role(const dv_field *field) {
    return field->kind == DV_KIND_MESSAGE ? field->message->role : DV_ROLE_PLAIN;
}

/* Timestamps, durations and wrappers are one value in text, and are no level of nesting. */
static inline bool dv_role_is_scalar(dv_role role) {
    return role == DV_ROLE_TIMESTAMP || role == DV_ROLE_DURATION || role == DV_ROLE_WRAPPER;
}

/* The field's key in NDJSON. */
static inline const char *dv_field_key(const dv_field *field) {
    return field->json_name ? field->json_name : field->name;
}

/* The field that descriptor->fields[index] describes. */
static inline const dv_field *dv_field_by_number_order(const dv_message *type, size_t index) {
    return &type->fields[type->by_number ? type->by_number[index] : index];
}

/* That index for the field of `number`; type->n_fields if there is none. */
size_t dv_number_order_of(const dv_message *type, uint32_t number);

static inline const void *dv_field_slot(const dv_field *field, const void *message) {
    return (const char *)message + field->offset;
}

/* Marks a singular field or oneof member as set, and returns its slot, which must be filled. */
static inline void *dv_field_set(const dv_field *field, void *message) {
    if (field->presence_offset) {
        uint32_t presence = field->shape == DV_SHAPE_ONEOF ? field->number : 1;
        memcpy((char *)message + field->presence_offset, &presence, sizeof presence);
    }
    return (char *)message + field->offset;
}

/* A has_x, or a oneof's case. */
static inline uint32_t dv_field_presence(const dv_field *field, const void *message) {
    uint32_t presence;
    memcpy(&presence, (const char *)message + field->presence_offset, sizeof presence);
    return presence;
}

/* dv_field_is_set, for loops over many rows. */
static inline bool dv_has_field(const dv_message *type, const dv_field *field,
                                const void *message) {
    if (field->shape == DV_SHAPE_ONEOF)
        return dv_field_presence(field, message) == field->number;
    if (field->shape == DV_SHAPE_SINGLE && field->presence_offset)
        return dv_field_presence(field, message) != 0;
    const void *pointer = dv_slot_pointer(dv_field_slot(field, message));
    return pointer && pointer != dv_slot_pointer(dv_field_slot(field, type->defaults));
}

/* Lists and maps. */
static inline size_t dv_list_count(const dv_field *field, const void *message) {
    size_t count;
    memcpy(&count, (const char *)message + field->presence_offset, sizeof count);
    return count;
}

static inline void *dv_list_slot(const dv_field *field, const void *message, size_t index) {
    char *slots = dv_slot_pointer(dv_field_slot(field, message));
    return slots + index * dv_slot_size(field->kind);
}

static inline void dv_list_set(const dv_field *field, void *message, void *slots, size_t count) {
    memcpy((char *)message + field->presence_offset, &count, sizeof count);
    dv_slot_set_pointer((char *)message + field->offset, slots);
}

/* The value of an integer, enum, bool or string slot. */
static inline dv_key dv_slot_key(dv_kind kind, const void *slot) {
    switch (kind) {
    case DV_KIND_STRING:
        return dv_string_key(dv_slot_pointer(slot));
    case DV_KIND_INT64:
    case DV_KIND_UINT64:
        return dv_integer_key(*(const int64_t *)slot);
    case DV_KIND_UINT32:
        return dv_integer_key(*(const uint32_t *)slot);
    default:
        return dv_integer_key(*(const int32_t *)slot);
    }
}

static inline dv_key dv_field_value(const dv_field *field, const void *message) {
    return dv_slot_key(field->kind, dv_field_slot(field, message));
}

/* Orders two keys of one kind as a map does. */
static inline int dv_key_compare(dv_kind kind, dv_key left, dv_key right) {
    if (kind == DV_KIND_STRING)
        return strcmp(left.string, right.string);
    if (kind == DV_KIND_UINT64)
        return ((uint64_t)left.integer > (uint64_t)right.integer) -
               ((uint64_t)left.integer < (uint64_t)right.integer);
    return (left.integer > right.integer) - (left.integer < right.integer);
}

/* "int32", "string", "Rarity", ...: one value's type, for messages. */
const char *dv_field_type_name(const dv_field *field);
const char *dv_kind_name(dv_kind kind);

/* The member of `field`'s oneof that is set in `message`; NULL if none is, or it is in no oneof. */
const dv_field *dv_oneof_member(const dv_message *type, const dv_field *field, const void *message);

/* The functions below fill builder->error, and return NULL or false, on failure. */

/* A message with nothing set. */
void *dv_message_new(const dv_builder *builder, const dv_message *type);

/* Sets a list or map to `count` slots, and returns them to be filled. */
void *dv_list_new(const dv_builder *builder, const dv_field *field, void *message, size_t count);

/* Fills a slot with 0, "" or an empty message. */
bool dv_slot_set_zero(const dv_builder *builder, const dv_field *field, void *slot);

/* Sets a singular field to the value that it reads as while unset. */
bool dv_field_set_default(const dv_builder *builder, const dv_message *type, const dv_field *field,
                          void *message);

/* Sorts a map whose entries all have keys. A repeated key is an error, unless `last_wins`. */
bool dv_map_sort(const dv_builder *builder, const dv_field *field, void *message, bool last_wins);

/* A deep copy of a caller's or protobuf-c's message in the form that tables hold: strings checked,
 * presence completed, maps sorted, depth within the limit, reserved fields dropped. */
void *dv_message_copy(const dv_builder *builder, const dv_message *type, const void *message);

/* Whether a row keeps a protobuf field whose number `type` does not have. */
bool dv_keeps_unknown_field(const dv_options *options, const dv_message *type, uint32_t number);

/* A key as JSON shows it: 7, true, "EPIC", "sword". */
dv_phrase dv_key_phrase(const dv_field *field, dv_key key);

/* Puts a map's key in front of the error's path, as ["fire"]. Returns false. */
bool dv_error_in_entry(dv_error *error, const dv_field *key_field, dv_key key);

/* Puts an element of a list, or the key of a map's entry, in front of the error's path. */
bool dv_error_in_item(dv_error *error, const dv_field *field, const void *message, size_t index);

/* Faults that every syntax reports alike; `name` is the key as it was typed. They return false. */
bool dv_fail_unknown_field(dv_error *error, const dv_message *type, const char *name, size_t size);
bool dv_fail_repeated_field(dv_error *error, const dv_field *field);
bool dv_fail_two_members(dv_error *error, const dv_field *first, const dv_field *second);

#endif
