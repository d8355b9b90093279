/* Deep copies of messages that a caller or protobuf-c built, in the form that tables hold. */
#include "base/error.h"
#include "base/varint.h"
#include "message/scalar.h"

static void *copy_message(const dv_builder *builder, const dv_message *type, const void *source,
                          unsigned depth);

static bool fail_null(const dv_builder *builder) {
    return dv_fail(builder->error, DV_ERROR_ARGUMENT, "expected a value, found a NULL pointer");
}

static bool copy_bytes(const dv_builder *builder, uint8_t **copy, const uint8_t *data,
                       size_t size) {
    if (size > builder->options->max_row_bytes)
        return dv_fail_row_size(builder->error, builder->options->max_row_bytes);
    if (size && !data)
        return fail_null(builder);
    *copy = (uint8_t *)dv_arena_copy_text(builder->arena, (const char *)data, size);
    return *copy || dv_arena_fail(builder->arena, builder->error);
}

static bool copy_slot(const dv_builder *builder, const dv_field *field, void *slot,
                      const void *source, unsigned depth) {
    if (field->kind == DV_KIND_BYTES) {
        const ProtobufCBinaryData *bytes = source;
        ProtobufCBinaryData *copy = slot;
        copy->len = bytes->len;
        return copy_bytes(builder, &copy->data, bytes->data, bytes->len);
    }
    if (field->kind == DV_KIND_BOOL) {
        *(protobuf_c_boolean *)slot = *(const protobuf_c_boolean *)source != 0;
        return true;
    }
    if (field->kind != DV_KIND_STRING && field->kind != DV_KIND_MESSAGE) {
        memcpy(slot, source, dv_slot_size(field->kind));
        return true;
    }
    const void *pointer = dv_slot_pointer(source);
    if (!pointer)
        return fail_null(builder);
    if (field->kind == DV_KIND_STRING) {
        size_t size = strlen(pointer);
        if (size > builder->options->max_row_bytes)
            return dv_fail_row_size(builder->error, builder->options->max_row_bytes);
        return dv_read_string(builder, pointer, size, slot);
    }
    void *message = copy_message(builder, field->message, pointer, depth + 1);
    dv_slot_set_pointer(slot, message);
    return message != NULL;
}

static bool copy_list(const dv_builder *builder, const dv_field *field, void *message,
                      const void *source, unsigned depth) {
    size_t count = dv_list_count(field, source);
    if (!dv_slot_pointer(dv_field_slot(field, source)))
        return count == 0 || fail_null(builder);
    if (count > builder->options->max_row_bytes)
        return dv_fail_row_size(builder->error, builder->options->max_row_bytes);
    if (!dv_list_new(builder, field, message, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (!copy_slot(builder, field, dv_list_slot(field, message, i),
                       dv_list_slot(field, source, i), depth))
            return dv_error_in_element(builder->error, i);
    }
    return field->shape != DV_SHAPE_MAP || dv_map_sort(builder, field, message, true);
}

/* A caller who stores a value may well forget its has_x. */
static bool differs_from_default(const dv_message *type, const dv_field *field,
                                 const void *source) {
    if (field->shape != DV_SHAPE_SINGLE || !field->presence_offset)
        return false;
    const void *slot = dv_field_slot(field, source);
    const void *preset = dv_field_slot(field, type->defaults);
    if (field->kind != DV_KIND_BYTES)
        return memcmp(slot, preset, dv_slot_size(field->kind)) != 0;
    const ProtobufCBinaryData *bytes = slot;
    const ProtobufCBinaryData *usual = preset;
    return bytes->len != usual->len ||
           (bytes->len && bytes->data && memcmp(bytes->data, usual->data, bytes->len) != 0);
}

static bool copy_field(const dv_builder *builder, const dv_message *type, const dv_field *field,
                       void *message, const void *source, unsigned depth) {
    if (dv_field_is_repeated(field))
        return copy_list(builder, field, message, source, depth);
    /* Text cannot tell a zero from an unset part of these, so each has one form in memory. */
    bool is_time = type->role == DV_ROLE_TIMESTAMP || type->role == DV_ROLE_DURATION;
    bool is_always_set = type->role == DV_ROLE_WRAPPER || type->role == DV_ROLE_MAP_ENTRY;
    if ((!is_time && dv_field_is_set(type, field, source)) ||
        differs_from_default(type, field, source))
        return copy_slot(builder, field, dv_field_set(field, message), dv_field_slot(field, source),
                         depth);
    if (field->shape == DV_SHAPE_ONEOF && dv_field_presence(field, source) &&
        !dv_oneof_member(type, field, source))
        return dv_fail(builder->error, DV_ERROR_ARGUMENT,
                       "%s_case is not the number of a member of its oneof", field->oneof);
    return !is_always_set || dv_field_set_default(builder, type, field, message);
}

bool dv_keeps_unknown_field(const dv_options *options, const dv_message *type, uint32_t number) {
    for (size_t i = 0; i < type->n_reserved; i++) {
        if (number >= type->reserved[i].first && number <= type->reserved[i].last)
            return false;
    }
    return !options->allow_unknown_fields && type->role != DV_ROLE_MAP_ENTRY;
}

/* Whether a load would read the field back as it is. Only a caller's own can be wrong. */
static bool is_valid_unknown(const dv_message *type, const ProtobufCMessageUnknownField *field) {
    const uint32_t highest_number = (UINT32_C(1) << 29) - 1;
    if (field->tag == 0 || field->tag > highest_number ||
        dv_number_order_of(type, field->tag) < type->n_fields)
        return false;
    if (field->wire_type == PROTOBUF_C_WIRE_TYPE_32BIT)
        return field->len == sizeof(uint32_t);
    if (field->wire_type == PROTOBUF_C_WIRE_TYPE_64BIT)
        return field->len == sizeof(uint64_t);
    /* The other two types start with a varint: the value, or the length of the rest. */
    bool is_length = field->wire_type == PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED;
    if (field->len == 0 || (!is_length && field->wire_type != PROTOBUF_C_WIRE_TYPE_VARINT))
        return false;
    const char *at = (const char *)field->data;
    const char *end = at + field->len;
    uint64_t varint;
    return dv_varint_read(&at, end, is_length ? 32 : 64, &varint) == DV_VARINT_OK &&
           (uint64_t)(end - at) == (is_length ? varint : 0);
}

static bool copy_unknown_fields(const dv_builder *builder, const dv_message *type,
                                ProtobufCMessage *message, const ProtobufCMessage *source) {
    for (unsigned i = 0; i < source->n_unknown_fields; i++) {
        const ProtobufCMessageUnknownField *unknown = &source->unknown_fields[i];
        if (!dv_keeps_unknown_field(builder->options, type, unknown->tag))
            continue;
        if (!message->unknown_fields)
            message->unknown_fields =
                dv_arena_alloc_array(builder->arena, source->n_unknown_fields - i, sizeof *unknown);
        if (!message->unknown_fields)
            return dv_arena_fail(builder->arena, builder->error);
        ProtobufCMessageUnknownField *copy = &message->unknown_fields[message->n_unknown_fields++];
        *copy = *unknown;
        if (!copy_bytes(builder, &copy->data, unknown->data, unknown->len))
            return false;
        if (!is_valid_unknown(type, copy))
            return dv_fail(builder->error, DV_ERROR_ARGUMENT,
                           "the unknown field %lu of %s is not valid protobuf, or has the number "
                           "of a known field",
                           (unsigned long)copy->tag, type->name);
    }
    return true;
}

static void *copy_message(const dv_builder *builder, const dv_message *type, const void *source,
                          unsigned depth) {
    const ProtobufCMessageDescriptor *descriptor = ((const ProtobufCMessage *)source)->descriptor;
    if (descriptor && descriptor != type->descriptor) {
        dv_fail(builder->error, DV_ERROR_ARGUMENT, "expected a %s, found another message",
                type->name);
        return NULL;
    }
    if (depth > builder->options->max_depth && !dv_role_is_scalar(type->role)) {
        dv_fail_depth(builder->error, builder->options->max_depth);
        return NULL;
    }
    void *message = dv_message_new(builder, type);
    if (!message)
        return NULL;
    for (size_t i = 0; i < type->n_fields; i++) {
        if (!copy_field(builder, type, &type->fields[i], message, source, depth)) {
            dv_error_in_field(builder->error, type->fields[i].name);
            return NULL;
        }
    }
    return copy_unknown_fields(builder, type, message, source) ? message : NULL;
}

void *dv_message_copy(const dv_builder *builder, const dv_message *type, const void *message) {
    return copy_message(builder, type, message, 1);
}
