/* From text to one value's slot, with the words for each way that it can fail. */
#include "message/scalar.h"

#include "base/error.h"
#include "text/base64.h"
#include "text/clock.h"
#include "text/unicode.h"

#include <stdio.h>

enum { LONGEST_NUMBER_SHOWN = 60, MOST_NAMES_LISTED = 8 };

static const char *range_of(dv_kind kind) {
    switch (kind) {
    case DV_KIND_INT32:
        return "-2147483648 to 2147483647";
    case DV_KIND_UINT32:
        return "0 to 4294967295";
    case DV_KIND_INT64:
        return "-9223372036854775808 to 9223372036854775807";
    case DV_KIND_UINT64:
        return "0 to 18446744073709551615";
    case DV_KIND_FLOAT:
        return "about -3.4e+38 to 3.4e+38";
    default:
        return "about -1.8e+308 to 1.8e+308";
    }
}

static dv_number_status parse_number(dv_kind kind, const char *text, size_t size, void *slot) {
    if (kind == DV_KIND_FLOAT)
        return dv_parse_float(text, size, slot);
    if (kind == DV_KIND_DOUBLE)
        return dv_parse_double(text, size, slot);
    dv_integer value;
    dv_number_status status = dv_parse_integer(text, size, &value);
    if (status == DV_NUMBER_OK && !dv_store_integer(kind, value, slot))
        return DV_NUMBER_OVERFLOW;
    return status;
}

static dv_phrase number_as_typed(const char *text, size_t size) {
    dv_phrase phrase;
    bool is_long = size > LONGEST_NUMBER_SHOWN;
    (void)snprintf(phrase.text, sizeof phrase.text, "%.*s%s",
                   is_long ? LONGEST_NUMBER_SHOWN : (int)size, text, is_long ? "..." : "");
    return phrase;
}

bool dv_read_number(const dv_builder *builder, dv_kind kind, const char *text, size_t size,
                    void *slot) {
    dv_number_status status = parse_number(kind, text, size, slot);
    if (status == DV_NUMBER_OK)
        return true;
    if (status == DV_NUMBER_MALFORMED)
        return dv_fail(builder->error, DV_ERROR_VALUE, "expected a number (%s), found %s",
                       dv_kind_name(kind), dv_quote(text, size).text);
    if (status == DV_NUMBER_FRACTION)
        return dv_fail(builder->error, DV_ERROR_VALUE, "expected an integer (%s), found %s",
                       dv_kind_name(kind), number_as_typed(text, size).text);
    return dv_fail(builder->error, DV_ERROR_VALUE, "%s is out of range for %s (%s)",
                   number_as_typed(text, size).text, dv_kind_name(kind), range_of(kind));
}

bool dv_check_string(const char *text, size_t size, dv_error *error) {
    size_t valid = dv_utf8_valid_prefix(text, size);
    if (valid != size)
        return dv_fail(error, DV_ERROR_VALUE, "invalid UTF-8 at byte %zu of %s; save it as UTF-8",
                       valid + 1, dv_quote(text, size).text);
    if (size && memchr(text, '\0', size))
        return dv_fail_nul(error, text, size);
    return true;
}

bool dv_fail_nul(dv_error *error, const char *text, size_t size) {
    return dv_fail(error, DV_ERROR_VALUE, "a string cannot contain a NUL character, found %s",
                   dv_quote(text, size).text);
}

bool dv_read_string(const dv_builder *builder, const char *text, size_t size, void *slot) {
    if (!dv_check_string(text, size, builder->error))
        return false;
    char *copy = dv_arena_copy_text(builder->arena, text, size);
    if (!copy)
        return dv_arena_fail(builder->arena, builder->error);
    dv_slot_set_pointer(slot, copy);
    return true;
}

bool dv_read_base64(const dv_builder *builder, const char *text, size_t size, void *slot) {
    ProtobufCBinaryData bytes = {0, dv_arena_alloc(builder->arena, dv_base64_decoded_room(size))};
    if (!bytes.data)
        return dv_arena_fail(builder->arena, builder->error);
    if (!dv_base64_decode(bytes.data, text, size, false, &bytes.len))
        return dv_fail(builder->error, DV_ERROR_VALUE, "expected padded base64, found %s",
                       dv_quote(text, size).text);
    *(ProtobufCBinaryData *)slot = bytes;
    return true;
}

/* The nearest name, or else all of them if they are few. */
static dv_phrase enum_hint(const dv_enum *type, const char *text, size_t size) {
    dv_nearest nearest = {.text = text, .size = size};
    for (size_t i = 0; i < type->n_values; i++) {
        const dv_enum_value *value = &type->values[i];
        const char *declared = value->declared_name;
        if (declared && strlen(declared) == size && memcmp(declared, text, size) == 0)
            return dv_nearest_phrase(&(dv_nearest){.best = value->name});
        dv_nearest_offer(&nearest, value->name);
    }
    if (nearest.best || type->n_values > MOST_NAMES_LISTED)
        return dv_nearest_phrase(&nearest);
    dv_phrase names = {""};
    size_t used = 0;
    for (size_t i = 0; i < type->n_values && used < sizeof names.text; i++)
        used += (size_t)snprintf(names.text + used, sizeof names.text - used, "%s%s%s",
                                 i ? ", " : " (expected one of ", type->values[i].name,
                                 i + 1 == type->n_values ? ")" : "");
    return used < sizeof names.text ? names : (dv_phrase){""};
}

bool dv_read_enum_name(const dv_builder *builder, const dv_enum *type, const char *text,
                       size_t size, void *slot) {
    const dv_enum_value *value = dv_enum_find_name(type, text, size);
    if (!value)
        return dv_fail(builder->error, DV_ERROR_VALUE, "unknown %s %s%s", type->name,
                       dv_quote(text, size).text, enum_hint(type, text, size).text);
    *(int32_t *)slot = value->number;
    return true;
}

bool dv_read_enum_number(const dv_builder *builder, const dv_enum *type, const char *text,
                         size_t size, void *slot) {
    int32_t number = 0;
    bool is_int32 = parse_number(DV_KIND_INT32, text, size, &number) == DV_NUMBER_OK;
    const char *name = is_int32 ? dv_enum_name(type, number) : NULL;
    if (!is_int32 || !builder->options->allow_enum_numbers)
        return dv_fail(builder->error, DV_ERROR_VALUE,
                       "expected a name of the enum %s, found the number %s%s", type->name,
                       number_as_typed(text, size).text,
                       dv_nearest_phrase(&(dv_nearest){.best = name}).text);
    if (!name)
        return dv_fail_unnamed_number(builder->error, type, number);
    *(int32_t *)slot = number;
    return true;
}

bool dv_fail_unnamed_number(dv_error *error, const dv_enum *type, int32_t number) {
    return dv_fail(error, DV_ERROR_VALUE, "the enum %s has no name for the number %ld", type->name,
                   (long)number);
}

bool dv_check_time(const dv_message *type, int64_t seconds, int32_t nanos, dv_error *error) {
    dv_time time = {seconds, nanos};
    bool is_timestamp = type->role == DV_ROLE_TIMESTAMP;
    if (is_timestamp ? dv_timestamp_is_valid(time) : dv_duration_is_valid(time))
        return true;
    return dv_fail(error, DV_ERROR_VALUE, "invalid %s of %lld seconds and %ld nanos: expected %s",
                   type->name, (long long)seconds, (long)nanos,
                   is_timestamp ? "a time in the years 1 to 9999, and nanos of 0 to 999999999"
                                : "at most 10,000 years, and nanos of less than a second with the "
                                  "same sign as the seconds");
}

bool dv_store_time(const dv_builder *builder, const dv_message *type, int64_t seconds,
                   int32_t nanos, void *slot) {
    if (!dv_check_time(type, seconds, nanos, builder->error))
        return false;
    void *message = dv_message_new(builder, type);
    if (!message)
        return false;
    if (seconds)
        *(int64_t *)dv_field_set(&type->fields[0], message) = seconds;
    if (nanos)
        *(int32_t *)dv_field_set(&type->fields[1], message) = nanos;
    dv_slot_set_pointer(slot, message);
    return true;
}
