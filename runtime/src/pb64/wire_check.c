/* Refuses the protobuf rows that protobuf-c would crash on, misread, or reject without a reason. */
#include "base/error.h"
#include "base/varint.h"
#include "message/scalar.h"
#include "pb64/wire.h"

typedef struct checker {
    const dv_builder *builder;
    uint64_t memory; /* the least that unpacking will take */
    bool needs_merge;
} checker;

/* One message that is being checked. */
typedef struct frame {
    const dv_message *type;
    const char *start;
    unsigned depth;
    void *seen; /* a zeroed struct of the type, marked for each message field and oneof so far */
} frame;

static bool check_message(checker *check, const dv_message *type, const char *bytes, size_t size,
                          unsigned outer_depth);

static const char *wire_type_name(ProtobufCWireType type) {
    switch (type) {
    case PROTOBUF_C_WIRE_TYPE_VARINT:
        return "a varint";
    case PROTOBUF_C_WIRE_TYPE_32BIT:
        return "32 fixed bits";
    case PROTOBUF_C_WIRE_TYPE_64BIT:
        return "64 fixed bits";
    default:
        return "length-prefixed bytes";
    }
}

static bool check_range(const checker *check, const dv_record *record, uint64_t varint) {
    if (dv_varint_fits(record->type, varint))
        return true;
    char text[DV_NUMBER_ROOM + 1];
    *dv_format_int64(text, dv_varint_value(record->type, varint)) = '\0';
    return dv_fail(check->builder->error, DV_ERROR_VALUE, "%s is out of range for %s", text,
                   dv_field_type_name(record->field));
}

/* Adds the sound elements to *count, so that on failure it is the index of the bad one. */
static bool check_packed(const checker *check, const dv_record *record, size_t *count) {
    ProtobufCWireType element = dv_wire_type_of(record->type);
    const char *end = record->content + record->size;
    dv_varint_status status = DV_VARINT_OK;
    if (element != PROTOBUF_C_WIRE_TYPE_VARINT) {
        size_t width = dv_slot_size(record->field->kind);
        *count += record->size / width;
        status = record->size % width == 0 ? DV_VARINT_OK : DV_VARINT_CUT;
    } else {
        for (const char *at = record->content; at < end; ++*count) {
            uint64_t varint;
            status = dv_varint_read(&at, end, 64, &varint);
            if (status != DV_VARINT_OK)
                break;
            if (!check_range(check, record, varint))
                return false;
        }
    }
    return status == DV_VARINT_OK ||
           dv_fail(check->builder->error, DV_ERROR_FORMAT, "bad protobuf: a packed value is %s",
                   status == DV_VARINT_CUT ? "cut off" : "longer than 64 bits");
}

static bool is_packed(const dv_record *record) {
    return record->field->shape == DV_SHAPE_LIST &&
           record->wire_type == PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED &&
           dv_wire_type_of(record->type) != PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED;
}

static bool check_values(checker *check, const frame *message, const dv_record *record,
                         size_t *count) {
    const dv_field *field = record->field;
    dv_error *error = check->builder->error;
    ProtobufCWireType expected = dv_wire_type_of(record->type);
    if (is_packed(record))
        return check_packed(check, record, count);
    if (record->wire_type != expected)
        return dv_fail(error, DV_ERROR_FORMAT, "wrong wire type: expected %s for %s, found %s",
                       wire_type_name(expected), dv_field_type_name(field),
                       wire_type_name(record->wire_type));
    bool ok = true;
    if (field->kind == DV_KIND_MESSAGE)
        ok = check_message(check, field->message, record->content, record->size, message->depth);
    else if (field->kind == DV_KIND_STRING)
        ok = dv_check_string(record->content, record->size, error);
    else if (expected == PROTOBUF_C_WIRE_TYPE_VARINT)
        ok = check_range(check, record, record->varint);
    *count += ok;
    return ok;
}

/* The elements that a list has before the record at `stop`. */
static size_t count_elements(const checker *check, const frame *message, const char *stop,
                             const dv_field *field) {
    size_t count = 0;
    dv_record record;
    for (const char *at = message->start;
         at < stop && dv_wire_read_record(message->type, &at, stop, &record, NULL);) {
        if (record.field == field && is_packed(&record))
            check_packed(check, &record, &count);
        else
            count += record.field == field;
    }
    return count;
}

static int64_t decode_integer_key(const dv_record *key) {
    if (key->wire_type == PROTOBUF_C_WIRE_TYPE_VARINT)
        return dv_varint_value(key->type, key->varint);
    uint64_t bits = 0;
    for (size_t i = key->size; i-- > 0;)
        bits = bits << 8 | (uint8_t)key->content[i];
    return key->field->kind == DV_KIND_INT32 ? (int32_t)(uint32_t)bits : (int64_t)bits;
}

/* Puts a map entry's key in the path. False if the entry does not start with one. */
static bool name_entry(dv_error *error, const dv_record *entry) {
    const dv_message *type = entry->field->message;
    const char *at = entry->content;
    dv_record key;
    if (entry->wire_type != PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED || entry->size == 0 ||
        !dv_wire_read_record(type, &at, at + entry->size, &key, NULL) ||
        key.field != &type->fields[0] || key.wire_type != dv_wire_type_of(key.type))
        return false;
    if (key.field->kind != DV_KIND_STRING) {
        dv_error_in_entry(error, key.field, dv_integer_key(decode_integer_key(&key)));
        return true;
    }
    char text[sizeof(dv_phrase)] = "";
    memcpy(text, key.content, key.size < sizeof text ? key.size : sizeof text - 1);
    dv_error_in_entry(error, key.field, dv_string_key(text));
    return true;
}

/* Adds the record that starts at `start` to the path, as JSON would show it. */
static bool fail_in(const checker *check, const frame *message, const char *start,
                    const dv_record *record, size_t element) {
    const dv_field *field = record->field;
    dv_error *error = check->builder->error;
    dv_role role = message->type->role;
    if (!field || role == DV_ROLE_MAP_ENTRY || role == DV_ROLE_WRAPPER)
        return false;
    if (field->shape == DV_SHAPE_LIST ||
        (field->shape == DV_SHAPE_MAP && !name_entry(error, record)))
        dv_error_in_element(error, count_elements(check, message, start, field) + element);
    return dv_error_in_field(error, field->name);
}

static bool note_occurrence(checker *check, frame *message, const dv_field *field) {
    const dv_builder *builder = check->builder;
    bool is_message = field->kind == DV_KIND_MESSAGE && !dv_field_is_repeated(field);
    if (!is_message && field->shape != DV_SHAPE_ONEOF)
        return true;
    if (!message->seen) {
        size_t size = message->type->descriptor->sizeof_message;
        message->seen = dv_arena_alloc(builder->arena, size);
        if (!message->seen)
            return dv_arena_fail(builder->arena, builder->error);
        memset(message->seen, 0, size);
    }
    const dv_field *member = dv_oneof_member(message->type, field, message->seen);
    if (member && member != field)
        return dv_fail_two_members(builder->error, member, field);
    void *slot = dv_field_set(field, message->seen);
    if (is_message) {
        check->needs_merge |= dv_slot_pointer(slot) != NULL;
        dv_slot_set_pointer(slot, field);
    }
    return true;
}

static bool charge(checker *check, uint64_t bytes) {
    size_t max_bytes = check->builder->options->max_table_bytes;
    check->memory += bytes;
    return check->memory <= max_bytes || dv_fail_table_size(check->builder->error, max_bytes);
}

static bool check_message(checker *check, const dv_message *type, const char *bytes, size_t size,
                          unsigned outer_depth) {
    const dv_builder *builder = check->builder;
    frame message = {type, bytes, outer_depth + !dv_role_is_scalar(type->role), NULL};
    if (message.depth > builder->options->max_depth)
        return dv_fail_depth(builder->error, builder->options->max_depth);
    uint64_t records = 0;
    for (const char *at = bytes, *end = bytes + size; at < end; records++) {
        const char *start = at;
        size_t count = 0;
        dv_record record;
        if (!dv_wire_read_record(type, &at, end, &record, builder->error))
            return fail_in(check, &message, start, &record, 0);
        if (!record.field)
            continue;
        if (!note_occurrence(check, &message, record.field))
            return false;
        if (!check_values(check, &message, &record, &count))
            return fail_in(check, &message, start, &record, count);
    }
    /* The first slab, of 16, is on the stack. */
    uint64_t slabs = records > 16 ? (records - 16) * DV_SCAN_BYTES_A_RECORD : 0;
    return charge(check, type->descriptor->sizeof_message + slabs);
}

bool dv_wire_check(const dv_builder *builder, const dv_message *type, const char *row, size_t size,
                   bool *needs_merge) {
    checker check = {builder, 0, false};
    bool ok = check_message(&check, type, row, size, 0);
    *needs_merge = check.needs_merge;
    return ok;
}
