/* From a message to JSON. Positions are passed along as json/output.h describes; a value starts
 * with DV_VALUE_ROOM ahead of it. */
#include "message/scalar.h"
#include "text/clock.h"
#include "json/mapping.h"

#include <math.h>

_Static_assert(DV_VALUE_ROOM > DV_TIME_ROOM + 4 && DV_VALUE_ROOM > DV_NUMBER_ROOM + 4, "room");

static char *write_message(dv_json_writer *writer, char *at, const dv_write_plan *plan,
                           const void *message);

/* Leaves DV_VALUE_ROOM after the text. */
static DV_ALWAYS_INLINE char *write_literal(dv_json_writer *writer, char *at, dv_literal literal) {
    at = dv_output_reserve(&writer->output, at, literal.size + DV_VALUE_ROOM);
    if (DV_UNLIKELY(!at))
        return NULL;
    memcpy(at, literal.text, DV_LITERAL_BLOCK);
    if (literal.size > DV_LITERAL_BLOCK)
        memcpy(at, literal.text, literal.size);
    return at + literal.size;
}

char *dv_json_write_text(dv_json_writer *writer, char *at, const char *text, size_t size) {
    at = dv_output_reserve(&writer->output, at, size + DV_VALUE_ROOM);
    return at ? (char *)memcpy(at, text, size) + size : NULL;
}

static DV_ALWAYS_INLINE char *write_bool(char *at, bool value) {
    static const char words[2][8] = {"false", "true"};
    memcpy(at, words[value], sizeof words[0]);
    return at + strlen("false") - value;
}

static DV_ALWAYS_INLINE char *write_in_quotes(char *at, dv_kind kind, const void *slot) {
    int64_t value = dv_slot_key(kind, slot).integer;
    *at++ = '"';
    if (kind == DV_KIND_BOOL)
        at = write_bool(at, value != 0);
    else
        at = kind == DV_KIND_UINT64 ? dv_format_uint64(at, (uint64_t)value)
                                    : dv_format_int64(at, value);
    *at++ = '"';
    return at;
}

static DV_ALWAYS_INLINE char *write_string(dv_json_writer *writer, char *at, const char *text) {
    return dv_output_string(&writer->output, at, text, strlen(text));
}

static char *refuse_real(dv_json_writer *writer, double value) {
    dv_fail(writer->output.error, DV_ERROR_VALUE,
            "%s cannot be saved: JSON has only finite numbers", isnan(value) ? "NaN" : "infinity");
    return NULL;
}

static DV_ALWAYS_INLINE const dv_write_plan *plan_of(dv_json_writer *writer,
                                                     dv_write_value *value) {
    if (DV_UNLIKELY(!value->plan))
        value->plan = dv_write_plan_for(writer, value->field);
    return value->plan;
}

static DV_ALWAYS_INLINE char *write_enum(dv_json_writer *writer, char *at, dv_write_value *value,
                                         int32_t number) {
    const dv_write_plan *plan = plan_of(writer, value);
    if (DV_UNLIKELY(!plan))
        return NULL;
    if (DV_LIKELY((uint32_t)number < plan->count))
        return write_literal(writer, at, plan->names[number]);
    const char *name = dv_enum_name(value->field->enumeration, number);
    if (name)
        return write_string(writer, at, name);
    dv_fail_unnamed_number(writer->output.error, value->field->enumeration, number);
    return NULL;
}

static DV_ALWAYS_INLINE bool has_only_known_fields(dv_json_writer *writer, const void *message) {
    const ProtobufCMessage *base = message;
    return DV_LIKELY(base->n_unknown_fields == 0) ||
           dv_fail(writer->output.error, DV_ERROR_FIELD,
                   "unknown protobuf field number %lu in %s cannot be saved as JSON; update the "
                   "schema, or load with allow_unknown_fields to drop it",
                   (unsigned long)base->unknown_fields[0].tag, base->descriptor->short_name);
}

bool dv_json_check_known_fields(dv_json_writer *writer, const void *message) {
    return has_only_known_fields(writer, message);
}

static char *write_time(dv_json_writer *writer, char *at, const dv_message *type,
                        const void *message) {
    dv_time time = {dv_field_value(&type->fields[0], message).integer,
                    (int32_t)dv_field_value(&type->fields[1], message).integer};
    if (!has_only_known_fields(writer, message) ||
        !dv_check_time(type, time.seconds, time.nanos, writer->output.error))
        return NULL;
    *at++ = '"';
    at = type->role == DV_ROLE_TIMESTAMP ? dv_format_timestamp(at, time, 0)
                                         : dv_format_duration(at, time, 0);
    *at++ = '"';
    return at;
}

static char *write_wrapper(dv_json_writer *writer, char *at, dv_write_value *inner,
                           const void *message) {
    if (!has_only_known_fields(writer, message))
        return NULL;
    return dv_json_write_value(writer, at, inner, dv_field_slot(inner->field, message));
}

static DV_NOINLINE char *write_without_plan(dv_json_writer *writer, char *at, dv_write_value *value,
                                            const void *slot) {
    if (value->converter)
        return value->converter->write(writer, at, value, slot);
    return plan_of(writer, value) ? write_message(writer, at, value->plan, dv_slot_pointer(slot))
                                  : NULL;
}

static DV_ALWAYS_INLINE char *write_value(dv_json_writer *writer, char *at, dv_write_value *value,
                                          const void *slot) {
    switch (value->form) {
    case DV_FORM_INT32:
        return dv_format_int64(at, *(const int32_t *)slot);
    case DV_FORM_UINT32:
        return dv_format_uint64(at, *(const uint32_t *)slot);
    case DV_FORM_INT64:
        return write_in_quotes(at, DV_KIND_INT64, slot);
    case DV_FORM_UINT64:
        return write_in_quotes(at, DV_KIND_UINT64, slot);
    case DV_FORM_FLOAT: {
        float real = *(const float *)slot;
        return isfinite(real) ? dv_format_float(at, real) : refuse_real(writer, real);
    }
    case DV_FORM_DOUBLE: {
        double real = *(const double *)slot;
        return isfinite(real) ? dv_format_double(at, real) : refuse_real(writer, real);
    }
    case DV_FORM_BOOL:
        return write_bool(at, *(const protobuf_c_boolean *)slot != 0);
    case DV_FORM_ENUM:
        return write_enum(writer, at, value, *(const int32_t *)slot);
    case DV_FORM_STRING:
        return write_string(writer, at, dv_slot_pointer(slot));
    case DV_FORM_BYTES:
        return dv_output_base64(&writer->output, at, slot);
    case DV_FORM_TIME:
        return write_time(writer, at, value->field->message, dv_slot_pointer(slot));
    case DV_FORM_WRAPPER:
        return write_wrapper(writer, at, value->inner, dv_slot_pointer(slot));
    default:
        return DV_LIKELY(value->plan)
                   ? write_message(writer, at, value->plan, dv_slot_pointer(slot))
                   : write_without_plan(writer, at, value, slot);
    }
}

char *dv_json_write_value(dv_json_writer *writer, char *at, dv_write_value *value,
                          const void *slot) {
    return write_value(writer, at, value, slot);
}

static DV_ALWAYS_INLINE char *write_plain_key(dv_json_writer *writer, char *at, dv_kind kind,
                                              const void *slot) {
    return kind == DV_KIND_STRING ? write_string(writer, at, dv_slot_pointer(slot))
                                  : write_in_quotes(at, kind, slot);
}

char *dv_json_write_key(dv_json_writer *writer, char *at, dv_write_value *key, const void *slot) {
    return key->converter ? key->converter->write(writer, at, key, slot)
                          : write_plain_key(writer, at, key->field->kind, slot);
}

static char *write_entry(dv_json_writer *writer, char *at, dv_write_step *map, const void *entry) {
    const dv_field *key = &map->value.field->message->fields[0];
    const void *slot = dv_field_slot(key, entry);
    at = DV_UNLIKELY(map->map_key) ? dv_json_write_key(writer, at, map->map_key, slot)
                                   : write_plain_key(writer, at, key->kind, slot);
    if (!at || !(at = dv_output_reserve(&writer->output, at, 1 + DV_VALUE_ROOM)))
        return NULL;
    *at++ = ':';
    return dv_json_write_value(writer, at, &map->element, dv_field_slot(map->element.field, entry));
}

/* Every item was written after a comma; the first of those becomes the opening bracket. */
static DV_ALWAYS_INLINE char *enclose(dv_json_writer *writer, size_t start, char *at,
                                      const char brackets[2]) {
    at = dv_output_reserve(&writer->output, at, DV_VALUE_ROOM);
    if (DV_UNLIKELY(!at))
        return NULL;
    char *first = writer->output.buffer->data + start;
    *first = brackets[0];
    at += at == first;
    *at++ = brackets[1];
    return at;
}

static char *write_items(dv_json_writer *writer, char *at, dv_write_step *step,
                         const void *message) {
    const dv_field *field = step->value.field;
    bool is_map = step->value.form == DV_FORM_MAP;
    size_t start = (size_t)(at - writer->output.buffer->data);
    size_t count = dv_list_count(field, message);
    size_t slot_size = dv_slot_size(field->kind);
    const char *slot = dv_slot_pointer(dv_field_slot(field, message));
    for (size_t i = 0; i < count; i++, slot += slot_size) {
        at = dv_output_reserve(&writer->output, at, 1 + DV_VALUE_ROOM);
        if (DV_UNLIKELY(!at))
            return NULL;
        *at++ = ',';
        at = is_map ? write_entry(writer, at, step, dv_slot_pointer(slot))
                    : write_value(writer, at, &step->element, slot);
        if (DV_UNLIKELY(!at)) {
            dv_error_in_item(writer->output.error, field, message, i);
            return NULL;
        }
    }
    return enclose(writer, start, at, is_map ? "{}" : "[]");
}

static DV_ALWAYS_INLINE bool is_set(const dv_write_step *step, const char *message) {
    if (!step->presence_offset)
        return dv_slot_pointer(message + step->offset) != step->unset;
    return memcmp(message + step->presence_offset, &step->presence, sizeof step->presence) == 0;
}

static bool is_zero(const dv_field *field, const void *message) {
    static const char zeros[sizeof(int64_t)] = {0};
    const void *slot = dv_field_slot(field, message);
    if (dv_field_is_repeated(field))
        return dv_list_count(field, message) == 0;
    if (field->kind == DV_KIND_STRING)
        return !*dv_field_value(field, message).string;
    if (field->kind == DV_KIND_BYTES)
        return ((const ProtobufCBinaryData *)slot)->len == 0;
    return memcmp(slot, zeros, dv_slot_size(field->kind)) == 0;
}

static DV_NOINLINE char *write_conditional(dv_json_writer *writer, char *at, const dv_message *type,
                                           dv_write_step *step, const void *message) {
    const dv_field *field = step->value.field;
    unsigned flags = step->presence_flags;
    bool was_given = dv_field_is_set(type, field, message);
    bool has_value = was_given || (flags & DV_WRITES_DEFAULT);
    if (has_value && !was_given &&
        (field->path || (field->flags & (DV_FIELD_MIN | DV_FIELD_MAX | DV_FIELD_UNIQUE))))
        writer->risks.advice =
            "this dialect saves an unset field as its default value, unless the field "
            "is declared optional";
    if (has_value ? (flags & DV_OMITS_ZERO) && is_zero(field, message) : !(flags & DV_WRITES_NULL))
        return at;
    at = write_literal(writer, at, step->key);
    if (!at)
        return NULL;
    if (!has_value)
        return dv_json_write_text(writer, at, "null", strlen("null"));
    if (step->value.form >= DV_FORM_LIST)
        return write_items(writer, at, step, message);
    return dv_json_write_value(writer, at, &step->value,
                               field->shape == DV_SHAPE_LIST ? message
                                                             : dv_field_slot(field, message));
}

static char *write_message(dv_json_writer *writer, char *at, const dv_write_plan *plan,
                           const void *message) {
    if (!has_only_known_fields(writer, message))
        return NULL;
    size_t start = (size_t)(at - writer->output.buffer->data);
    for (dv_write_step *step = plan->steps, *end = step + plan->count; step < end; step++) {
        if (is_set(step, message)) {
            at = write_literal(writer, at, step->key);
            if (DV_UNLIKELY(!at))
                return NULL;
            at = step->value.form >= DV_FORM_LIST
                     ? write_items(writer, at, step, message)
                     : write_value(writer, at, &step->value, (const char *)message + step->offset);
        } else if (DV_UNLIKELY(step->is_conditional)) {
            at = write_conditional(writer, at, plan->type, step, message);
        } else {
            continue;
        }
        if (DV_UNLIKELY(!at)) {
            dv_error_in_field(writer->output.error, step->value.field->name);
            return NULL;
        }
    }
    return enclose(writer, start, at, "{}");
}

bool dv_json_write_row(dv_json_writer *writer, const void *row, dv_buffer *out, dv_error *error) {
    char *at = dv_output_begin(&writer->output, out, error);
    if (!at)
        return false;
    at = DV_LIKELY(writer->row.plan)
             ? write_message(writer, at, writer->row.plan, row)
             : write_without_plan(writer, at, &writer->row, (const void *)&(const void *){row});
    size_t limit = writer->options->max_row_bytes;
    bool ok =
        at && ((size_t)(at - out->data) - out->size <= limit || dv_fail_row_size(error, limit));
    dv_output_end(&writer->output, ok ? at : out->data + out->size);
    return ok;
}
