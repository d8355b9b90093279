/* The fast path for protobuf rows. Each function takes the position of a value and returns the
 * position after it, or NULL to decline: a fault, a message or oneof that occurs twice, or a list
 * whose elements do not stand together. A read may pass `end` by less than DV_WIRE_PADDING bytes,
 * and whoever knows the end then declines. `depth` is how many more levels may open. */
#include "base/simd.h"
#include "base/varint.h"
#include "pb64/wire.h"

enum { TYPE_BITS = 3, TYPE_MASK = 7, LENGTH_BITS = 31, SHORT_STRING = DV_WIRE_PADDING };

/* A message that is being read. */
typedef struct frame {
    const dv_builder *builder;
    const dv_message *type;
    char *message;
    const char *end;
    unsigned depth;
} frame;

static void *read_message(const dv_builder *builder, const dv_message *type, const char *at,
                          const char *end, unsigned depth);

/* Up to eight bytes without a branch, as their count is what a CPU cannot predict. */
static DV_ALWAYS_INLINE const char *read_varint(const char *at, uint64_t *value) {
    uint64_t word = dv_load_word(at);
    uint64_t last_bytes = ~word & UINT64_C(0x8080808080808080);
    word &= last_bytes ^ (last_bytes - 1);
    word = (word & UINT64_C(0x007F007F007F007F)) | (word & UINT64_C(0x7F007F007F007F00)) >> 1;
    word = (word & UINT64_C(0x00003FFF00003FFF)) | (word & UINT64_C(0x3FFF00003FFF0000)) >> 2;
    *value = (word & 0x0FFFFFFF) | (word >> 32) << 28;
    if (DV_LIKELY(last_bytes))
        return at + dv_lowest_bit(last_bytes) / 8 + 1;
    uint64_t ninth = (uint8_t)at[8];
    uint64_t tenth = ninth < 0x80 ? 0 : (uint8_t)at[9];
    *value |= (ninth & 0x7F) << 56 | tenth << 63;
    return tenth <= 1 ? at + 9 + (ninth >> 7) : NULL;
}

/* A tag or a length, which is most often one byte. */
static DV_ALWAYS_INLINE const char *read_small_varint(const char *at, const char *end,
                                                      unsigned bits, uint64_t *value) {
    *value = (uint8_t)*at;
    if (DV_LIKELY(*value < 0x80))
        return at + 1;
    return at < end && dv_varint_read(&at, end, bits, value) == DV_VARINT_OK ? at : NULL;
}

/* Returns the start of the content, which ends by `end`. */
static DV_ALWAYS_INLINE const char *read_length(const char *at, const char *end, size_t *size) {
    uint64_t length;
    at = read_small_varint(at, end, LENGTH_BITS, &length);
    *size = (size_t)length;
    return DV_LIKELY(at && (ptrdiff_t)length <= end - at) ? at : NULL;
}

static const char *skip_value(const char *at, const char *end, uint64_t tag) {
    uint64_t varint;
    size_t size;
    switch (tag & TYPE_MASK) {
    case PROTOBUF_C_WIRE_TYPE_VARINT:
        at = read_varint(at, &varint);
        break;
    case PROTOBUF_C_WIRE_TYPE_32BIT:
        at += sizeof(uint32_t);
        break;
    case PROTOBUF_C_WIRE_TYPE_64BIT:
        at += sizeof(uint64_t);
        break;
    case PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED:
        at = read_length(at, end, &size);
        return at ? at + size : NULL;
    default:
        return NULL;
    }
    return at && at <= end ? at : NULL;
}

static DV_ALWAYS_INLINE const char *read_integer(const char *at, ProtobufCType type, bool is_wide,
                                                 void *slot) {
    uint64_t varint;
    at = read_varint(at, &varint);
    if (is_wide)
        *(int64_t *)slot = dv_varint_value(type, varint);
    else
        *(uint32_t *)slot =
            type == PROTOBUF_C_TYPE_BOOL ? varint != 0 : (uint32_t)dv_varint_value(type, varint);
    return DV_LIKELY(dv_varint_fits(type, varint)) ? at : NULL;
}

/* A terminated copy. A short one moves as one block, because its length is hard to predict. */
static DV_ALWAYS_INLINE char *copy_text(dv_arena *arena, const char *text, size_t size) {
    char *copy = arena->cursor;
    if (DV_UNLIKELY((uintptr_t)arena->limit - (uintptr_t)copy <= size + SHORT_STRING))
        return dv_arena_copy_text(arena, text, size);
    memcpy(copy, text, SHORT_STRING);
    if (size > SHORT_STRING)
        memcpy(copy, text, size);
    copy[size] = '\0';
    arena->cursor = copy + size + 1;
    return copy;
}

static DV_ALWAYS_INLINE const char *read_content(const frame *outer, const char *at,
                                                 const dv_field *field, dv_kind kind, void *slot) {
    const dv_builder *builder = outer->builder;
    size_t size;
    if (!(at = read_length(at, outer->end, &size)))
        return NULL;
    void *content;
    if (kind == DV_KIND_MESSAGE)
        content = read_message(builder, field->message, at, at + size, outer->depth);
    else if (kind == DV_KIND_BYTES || dv_is_padded_c_string(at, size))
        content = copy_text(builder->arena, at, size);
    else
        return NULL;
    if (kind == DV_KIND_BYTES)
        *(ProtobufCBinaryData *)slot = (ProtobufCBinaryData){size, content};
    else
        dv_slot_set_pointer(slot, content);
    return DV_LIKELY(content) ? at + size : NULL;
}

/* The constant in each case lets the compiler drop the tests of the type. */
static DV_ALWAYS_INLINE const char *read_value(const frame *outer, const char *at,
                                               const dv_field *field, ProtobufCType type,
                                               void *slot) {
    uint64_t wide;
    uint32_t narrow;
    switch (type) {
    case PROTOBUF_C_TYPE_INT32:
    case PROTOBUF_C_TYPE_ENUM:
        return read_integer(at, PROTOBUF_C_TYPE_INT32, false, slot);
    case PROTOBUF_C_TYPE_UINT32:
    case PROTOBUF_C_TYPE_SINT32:
    case PROTOBUF_C_TYPE_BOOL:
        return read_integer(at, type, false, slot);
    case PROTOBUF_C_TYPE_INT64:
    case PROTOBUF_C_TYPE_UINT64:
    case PROTOBUF_C_TYPE_SINT64:
        return read_integer(at, type, true, slot);
    case PROTOBUF_C_TYPE_SFIXED32:
    case PROTOBUF_C_TYPE_FIXED32:
    case PROTOBUF_C_TYPE_FLOAT:
        narrow = (uint32_t)dv_load_word(at);
        memcpy(slot, &narrow, sizeof narrow);
        return at + sizeof narrow;
    case PROTOBUF_C_TYPE_SFIXED64:
    case PROTOBUF_C_TYPE_FIXED64:
    case PROTOBUF_C_TYPE_DOUBLE:
        wide = dv_load_word(at);
        memcpy(slot, &wide, sizeof wide);
        return at + sizeof wide;
    case PROTOBUF_C_TYPE_STRING:
        return read_content(outer, at, field, DV_KIND_STRING, slot);
    case PROTOBUF_C_TYPE_BYTES:
        return read_content(outer, at, field, DV_KIND_BYTES, slot);
    default:
        return read_content(outer, at, field, DV_KIND_MESSAGE, slot);
    }
}

static size_t count_packed(const char *at, size_t size, ProtobufCType type, size_t slot_size) {
    if (dv_wire_type_of(type) != PROTOBUF_C_WIRE_TYPE_VARINT)
        return size / slot_size;
    /* Each varint has one byte without the top bit. */
    const uint64_t ones = UINT64_C(0x0101010101010101);
    size_t count = 0;
    for (size_t i = 0; i < size; i += 8) {
        uint64_t last_bytes = ~dv_load_word(at + i) >> 7 & ones;
        last_bytes <<= size - i < 8 ? 64 - 8 * (size - i) : 0;
        count += (size_t)(last_bytes * ones >> 56);
    }
    return count;
}

static const char *read_packed(const frame *outer, const char *at, const dv_field *field,
                               ProtobufCType type) {
    size_t size;
    if (!(at = read_length(at, outer->end, &size)) || size == 0)
        return at;
    const char *end = at + size;
    size_t slot_size = dv_slot_size(field->kind);
    size_t count = count_packed(at, size, type, slot_size);
    char *slots = dv_arena_alloc_array(outer->builder->arena, count, slot_size);
    if (!slots)
        return NULL;
    dv_list_set(field, outer->message, slots, count);
    for (; at && count > 0; count--, slots += slot_size)
        at = read_value(outer, at, field, type, slots);
    return at == end ? at : NULL;
}

/* The records of `tag` in a row, the first of which has its value at `at`; 0 to decline. */
static size_t count_records(const char *at, const char *end, uint64_t tag) {
    for (size_t count = 1; (at = skip_value(at, end, tag)) != NULL; count++) {
        uint64_t next_tag;
        if (at == end || !(at = read_small_varint(at, end, 32, &next_tag)) || next_tag != tag)
            return count;
    }
    return 0;
}

static const char *read_repeated(const frame *outer, const char *at, const dv_field *field,
                                 ProtobufCType type, uint64_t tag) {
    if (dv_list_count(field, outer->message) != 0)
        return NULL;
    if ((tag & TYPE_MASK) != dv_wire_type_of(type))
        return (tag & TYPE_MASK) == PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED
                   ? read_packed(outer, at, field, type)
                   : NULL;
    size_t count = count_records(at, outer->end, tag);
    char *slots = count ? dv_list_new(outer->builder, field, outer->message, count) : NULL;
    if (!slots)
        return NULL;
    for (size_t i = 0; at && i < count; i++) {
        if (i == 0 || (at = read_small_varint(at, outer->end, 32, &tag)) != NULL)
            at = read_value(outer, at, field, type, slots + i * dv_slot_size(field->kind));
    }
    bool needs_sort = at && field->shape == DV_SHAPE_MAP;
    return !needs_sort || dv_map_sort(outer->builder, field, outer->message, true) ? at : NULL;
}

/* The unknown fields of a message, from the record whose value is at `at`. */
static size_t count_unknown(const frame *outer, const char *at, uint64_t tag) {
    size_t count = 1;
    while ((at = skip_value(at, outer->end, tag)) != NULL && at < outer->end &&
           (at = read_small_varint(at, outer->end, 32, &tag)) != NULL)
        count +=
            dv_number_order_of(outer->type, (uint32_t)(tag >> TYPE_BITS)) == outer->type->n_fields;
    return count;
}

static DV_NOINLINE const char *read_unknown(const frame *outer, const char *at, uint64_t tag) {
    dv_arena *arena = outer->builder->arena;
    ProtobufCMessage *message = (void *)outer->message;
    uint32_t number = (uint32_t)(tag >> TYPE_BITS);
    const char *after = number ? skip_value(at, outer->end, tag) : NULL;
    if (!after || !dv_keeps_unknown_field(outer->builder->options, outer->type, number))
        return after;
    if (!message->unknown_fields)
        message->unknown_fields = dv_arena_alloc_array(arena, count_unknown(outer, at, tag),
                                                       sizeof *message->unknown_fields);
    size_t size = (size_t)(after - at);
    char *copy = message->unknown_fields ? dv_arena_copy_text(arena, at, size) : NULL;
    if (!copy)
        return NULL;
    message->unknown_fields[message->n_unknown_fields++] = (ProtobufCMessageUnknownField){
        number, (ProtobufCWireType)(tag & TYPE_MASK), size, (uint8_t *)copy};
    return after;
}

static DV_ALWAYS_INLINE const char *read_field(const frame *outer, const char *at, size_t order,
                                               uint64_t tag) {
    const dv_field *field = dv_field_by_number_order(outer->type, order);
    ProtobufCType type = outer->type->descriptor->fields[order].type;
    if (DV_UNLIKELY(field->shape != DV_SHAPE_SINGLE)) {
        if (field->shape != DV_SHAPE_ONEOF)
            return read_repeated(outer, at, field, type, tag);
        if (dv_field_presence(field, outer->message))
            return NULL;
    } else if (type == PROTOBUF_C_TYPE_MESSAGE &&
               dv_slot_pointer(dv_field_slot(field, outer->message))) {
        return NULL;
    }
    if (DV_UNLIKELY((tag & TYPE_MASK) != dv_wire_type_of(type)))
        return NULL;
    return read_value(outer, at, field, type, dv_field_set(field, outer->message));
}

/* Gives a time, a wrapper or a map's entry the one form that dv_message_copy gives it. */
static bool settle_presence(const dv_builder *builder, const dv_message *type, char *message) {
    bool is_time = type->role == DV_ROLE_TIMESTAMP || type->role == DV_ROLE_DURATION;
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        if (is_time && dv_field_value(field, message).integer == 0)
            memset(message + field->presence_offset, 0, sizeof(protobuf_c_boolean));
        else if (!is_time && !dv_field_is_set(type, field, message) &&
                 !dv_field_set_default(builder, type, field, message))
            return false;
    }
    return true;
}

static void *read_message(const dv_builder *builder, const dv_message *type, const char *at,
                          const char *end, unsigned depth) {
    bool is_level = !dv_role_is_scalar(type->role);
    size_t size = type->descriptor->sizeof_message;
    char *message = is_level && depth == 0 ? NULL : dv_arena_alloc(builder->arena, size);
    if (DV_UNLIKELY(!message))
        return NULL;
    memcpy(message, type->defaults, size);
    const frame self = {builder, type, message, end, depth - is_level};
    const ProtobufCFieldDescriptor *descriptors = type->descriptor->fields;
    const size_t n_fields = type->n_fields;
    /* Fields most often come in the order of their numbers. */
    for (size_t order = 0; at < end; order++) {
        uint64_t tag;
        if (DV_UNLIKELY(!(at = read_small_varint(at, end, 32, &tag))))
            return NULL;
        uint32_t number = (uint32_t)(tag >> TYPE_BITS);
        if (order >= n_fields || descriptors[order].id != number)
            order = dv_number_order_of(type, number);
        at = DV_LIKELY(order < n_fields) ? read_field(&self, at, order, tag)
                                         : read_unknown(&self, at, tag);
        if (DV_UNLIKELY(!at))
            return NULL;
    }
    bool has_one_form = !is_level || type->role == DV_ROLE_MAP_ENTRY;
    return at == end && (!has_one_form || settle_presence(builder, type, message)) ? message : NULL;
}

void *dv_wire_fast_path_read(const dv_builder *builder, const dv_message *type, const char *row,
                             size_t size) {
    /* Near the table limit, the reference decides whether protobuf-c's notes would fit. */
    if (size > builder->options->max_table_bytes / DV_SCAN_BYTES_A_RECORD)
        return NULL;
    dv_arena *arena = builder->arena;
    const dv_arena before = *arena;
    const dv_builder silent = {arena, builder->options, NULL};
    void *message = read_message(&silent, type, row, row + size, builder->options->max_depth);
    if (DV_UNLIKELY(!message) && arena->limit == before.limit)
        arena->cursor = before.cursor;
    return message;
}
