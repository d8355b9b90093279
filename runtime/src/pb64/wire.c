/* Protobuf rows: their framing, and the way through the checks to protobuf-c's unpack. */
#include "pb64/wire.h"

#include "base/error.h"
#include "base/varint.h"

enum { WIRE_START_GROUP = 3, WIRE_END_GROUP = 4 };

static bool read_varint(const char **at, const char *end, unsigned bits, const char *what,
                        uint64_t *value, dv_error *error) {
    dv_varint_status status = dv_varint_read(at, end, bits, value);
    if (status == DV_VARINT_CUT)
        return dv_fail(error, DV_ERROR_FORMAT, "bad protobuf: a field is cut off inside its %s",
                       what);
    return status == DV_VARINT_OK ||
           dv_fail(error, DV_ERROR_FORMAT, "bad protobuf: a field's %s has more than %u bits", what,
                   bits);
}

static bool read_content(const char **at, const char *end, uint64_t size, dv_record *record,
                         dv_error *error) {
    size_t left = (size_t)(end - *at);
    if (size > left)
        return dv_fail(
            error, DV_ERROR_FORMAT,
            "bad protobuf: field %lu is cut off: its length is %zu, but only %zu bytes follow",
            (unsigned long)record->number, (size_t)size, left);
    record->content = *at;
    record->size = (size_t)size;
    *at += size;
    return true;
}

static void find_field(const dv_message *type, dv_record *record) {
    size_t order = dv_number_order_of(type, record->number);
    if (order < type->n_fields) {
        record->field = dv_field_by_number_order(type, order);
        record->type = type->descriptor->fields[order].type;
    }
}

bool dv_wire_read_record(const dv_message *type, const char **at, const char *end,
                         dv_record *record, dv_error *error) {
    uint64_t tag;
    uint64_t size;
    *record = (dv_record){0};
    if (!read_varint(at, end, 32, "tag", &tag, error))
        return false;
    record->number = (uint32_t)(tag >> 3);
    record->wire_type = (ProtobufCWireType)(tag & 7);
    if (record->number == 0)
        return dv_fail(error, DV_ERROR_FORMAT, "bad protobuf: a field has the number 0");
    find_field(type, record);
    switch (tag & 7) {
    case PROTOBUF_C_WIRE_TYPE_VARINT:
        return read_varint(at, end, 64, "value", &record->varint, error);
    case PROTOBUF_C_WIRE_TYPE_64BIT:
        return read_content(at, end, 8, record, error);
    case PROTOBUF_C_WIRE_TYPE_32BIT:
        return read_content(at, end, 4, record, error);
    case PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED:
        return read_varint(at, end, 31, "length", &size, error) &&
               read_content(at, end, size, record, error);
    case WIRE_START_GROUP:
    case WIRE_END_GROUP:
        return dv_fail(error, DV_ERROR_FORMAT,
                       "protobuf field %lu is a group, which is not supported",
                       (unsigned long)record->number);
    default:
        return dv_fail(error, DV_ERROR_FORMAT,
                       "bad protobuf: field %lu has the unknown wire type %u",
                       (unsigned long)record->number, (unsigned)(tag & 7));
    }
}

typedef struct unpacking {
    dv_arena *arena;
    bool was_refused;
} unpacking;

static void *allocate(void *context, size_t size) {
    unpacking *state = context;
    void *memory = dv_arena_alloc(state->arena, size);
    state->was_refused |= !memory;
    return memory;
}

static void free_nothing(void *context, void *memory) {
    (void)context;
    (void)memory;
}

static void *unpack(const dv_builder *builder, const dv_message *type, const char *row,
                    size_t size) {
    unpacking state = {builder->arena, false};
    ProtobufCAllocator allocator = {allocate, free_nothing, &state};
    void *message =
        protobuf_c_message_unpack(type->descriptor, &allocator, size, (const uint8_t *)row);
    if (!message && state.was_refused)
        dv_arena_fail(builder->arena, builder->error);
    else if (!message)
        dv_fail(builder->error, DV_ERROR_FORMAT, "bad protobuf: not a %s", type->name);
    return message;
}

void *dv_wire_unpack(const dv_builder *builder, const dv_message *type, const char *row,
                     size_t size) {
    bool needs_merge;
    if (size == 0)
        row = "";
    if (!dv_wire_check(builder, type, row, size, &needs_merge))
        return NULL;
    if (!needs_merge)
        return unpack(builder, type, row, size);

    /* Joining may bring two members of a oneof together, so the result is checked again. */
    void *message = NULL;
    dv_buffer merged = dv_buffer_make(&builder->arena->allocator);
    if (dv_wire_merge(builder, type, row, size, &merged) &&
        dv_wire_check(builder, type, merged.data, merged.size, &needs_merge))
        message = unpack(builder, type, merged.data, merged.size);
    dv_buffer_free(&merged);
    return message;
}
