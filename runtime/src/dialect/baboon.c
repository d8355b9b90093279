/* Baboon: every field is written, under its declared name, and some strings have a format. Its sum
 * types are in sum_types.c, and its foreign values in codecs.c. */
#include "dialect/dialects.h"
#include "message/scalar.h"
#include "text/ascii.h"
#include "text/clock.h"

#include <devian/types.h>

enum { TIMESTAMP_DECIMALS = 3 };

static const char *declared_key(const dv_message *type, const dv_field *field, dv_arena *arena) {
    (void)type, (void)arena;
    return field->name;
}

/* Exactly: a key that only looks like a field's is an unknown one, which Baboon ignores. */
static const dv_field *find_field(const dv_message *type, const char *key, size_t size) {
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        if (strlen(field->name) == size && memcmp(field->name, key, size) == 0)
            return field;
    }
    return NULL;
}

static unsigned presence(const dv_field *field) {
    if ((field->flags & DV_FIELD_OPTIONAL) || field->shape == DV_SHAPE_ONEOF ||
        (field->kind == DV_KIND_MESSAGE && !dv_field_is_repeated(field)))
        return DV_WRITES_NULL | DV_TAKES_NULL;
    return DV_MUST_APPEAR | (field->flags & DV_FIELD_NULLABLE ? DV_WRITES_NULL : DV_WRITES_DEFAULT);
}

/* A time that is finer than a millisecond keeps its six or nine decimals. */
static char *write_timestamp(dv_json_writer *writer, char *at, dv_write_value *value,
                             const void *slot) {
    const dv_timestamp *time = dv_slot_pointer(slot);
    if (!dv_json_check_known_fields(writer, time) ||
        !dv_check_time(value->field->message, time->seconds, time->nanos, writer->output.error))
        return NULL;
    *at++ = '"';
    at = dv_format_timestamp(at, (dv_time){time->seconds, time->nanos}, TIMESTAMP_DECIMALS);
    *at++ = '"';
    return at;
}

static bool is_uuid_in_any_case(const char *text, size_t size) {
    static const char pattern[] = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
    bool fits = size == strlen(pattern);
    for (size_t i = 0; fits && i < size; i++)
        fits = pattern[i] == '-' ? text[i] == '-' : dv_hex_value(text[i]) >= 0;
    return fits;
}

static bool is_uuid(const char *text, size_t size) {
    return is_uuid_in_any_case(text, size) && !strpbrk(text, "ABCDEF");
}

static bool is_offset_time(const char *text, size_t size) {
    dv_time time;
    return dv_parse_timestamp(text, size, &time);
}

static const struct {
    bool (*fits)(const char *text, size_t size);
    const char *expected;
} formats[] = {
    [DV_FORMAT_UUID] = {is_uuid,
                        "a UUID in lower case, like \"123e4567-e89b-12d3-a456-426614174000\""},
    [DV_FORMAT_OFFSET_TIME] = {is_offset_time,
                               "a time with its offset, like \"2026-05-02T12:00:00.123+05:30\""},
    [DV_FORMAT_DECIMAL] = {dv_is_json_number, "a decimal number as JSON writes it, like -12.50"}};

static bool check_format(dv_format format, const char *text, size_t size, dv_error *error) {
    return formats[format].fits(text, size) ||
           dv_fail(error, DV_ERROR_VALUE, "expected %s, found %s%s", formats[format].expected,
                   dv_quote(text, size).text,
                   size ? "" : "; a field that may have no value must be declared optional");
}

static char *write_formatted(dv_json_writer *writer, char *at, dv_write_value *value,
                             const void *slot) {
    const char *text = dv_slot_pointer(slot);
    size_t size = strlen(text);
    if (!check_format(value->owner->format, text, size, writer->output.error))
        return NULL;
    return value->owner->format == DV_FORMAT_DECIMAL
               ? dv_json_write_text(writer, at, text, size)
               : dv_output_string(&writer->output, at, text, size);
}

/* Some of Baboon's programs write upper case. One form is kept, so that equal UUIDs are one key. */
static bool read_uuid(const dv_builder *builder, dv_json_value value, void *slot) {
    if (!dv_read_string(builder, value.text, value.size, slot))
        return false;
    for (char *at = dv_slot_pointer(slot); *at; at++)
        *at = (char)dv_to_lower(*at);
    return true;
}

static bool read_formatted(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    dv_format format = site.owner->format;
    if (value.type != DV_JSON_STRING &&
        (value.type != DV_JSON_NUMBER || format != DV_FORMAT_DECIMAL))
        return dv_json_fail_type(reader, formats[format].expected, "string", value);
    if (format == DV_FORMAT_UUID && is_uuid_in_any_case(value.text, value.size))
        return read_uuid(reader->builder, value, slot);
    return check_format(format, value.text, value.size, reader->builder->error) &&
           dv_read_string(reader->builder, value.text, value.size, slot);
}

static char *write_hex(dv_json_writer *writer, char *at, dv_write_value *value, const void *slot) {
    (void)value;
    return dv_write_hex(writer, at, slot, "\"", false);
}

static bool read_hex(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    (void)site;
    return dv_reserve_for_hex(reader->builder, value, slot) &&
           (dv_decode_hex(value, slot) ||
            dv_json_fail_type(reader, "pairs of hex digits like \"A87C4948\"", "bytes", value));
}

/* Hex whose length is not a multiple of 4 is not base64, and the error can say what to do. */
static bool read_base64(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    bool is_only_hex = value.type == DV_JSON_STRING && value.size % 4 == 2 &&
                       strspn(value.text, "0123456789ABCDEFabcdef") == value.size;
    if (!is_only_hex)
        return dv_json_read_plain(reader, site, value, slot);
    return dv_fail(reader->builder->error, DV_ERROR_VALUE,
                   "expected padded base64, found %s; if this is hex, use --hex-bytes, or "
                   "DV_DIALECT_BABOON_HEX in C",
                   dv_quote(value.text, value.size).text);
}

static const dv_converter hex_bytes = {.write = write_hex, .read = read_hex};
static const dv_converter base64_bytes = {.read = read_base64};

static const dv_converter *converter_with(const dv_converter *sum, const dv_converter *bytes,
                                          dv_site site) {
    static const dv_converter timestamp = {.write = write_timestamp};
    static const dv_converter formatted = {.write = write_formatted, .read = read_formatted};
    if (site.part == DV_SITE_KEY)
        return site.owner->foreign ? &dv_foreign_key_converter : NULL;
    if (site.part == DV_SITE_LIST || dv_field_role(site.field) == DV_ROLE_WRAPPER)
        return NULL;
    if (site.owner->foreign && site.owner->shape != DV_SHAPE_MAP)
        return &dv_foreign_value_converter;
    switch (site.field->kind) {
    case DV_KIND_INT64:
        return &dv_wide_number_converter;
    case DV_KIND_UINT64:
        return &dv_wide_string_converter;
    case DV_KIND_BYTES:
        return bytes;
    case DV_KIND_STRING:
        return site.owner->format == DV_FORMAT_NONE ? NULL : &formatted;
    case DV_KIND_MESSAGE:
        if (site.field->message->role == DV_ROLE_TIMESTAMP)
            return &timestamp;
        return dv_is_sum_type(site.field->message) ? sum : NULL;
    default:
        return NULL;
    }
}

static const dv_converter *bare_converter(dv_site site) {
    return converter_with(&dv_sum_converter, &base64_bytes, site);
}

static const dv_converter *wrapped_converter(dv_site site) {
    return converter_with(&dv_wrapped_sum_converter, &base64_bytes, site);
}

static const dv_converter *bare_hex_converter(dv_site site) {
    return converter_with(&dv_sum_converter, &hex_bytes, site);
}

static const dv_converter *wrapped_hex_converter(dv_site site) {
    return converter_with(&dv_wrapped_sum_converter, &hex_bytes, site);
}

#define BABOON_RULES(converter_function)                                                           \
    .key = declared_key, .find_field = find_field, .presence = presence,                           \
    .converter = (converter_function), .orders_nested_by_declaration = true

#define BABOON(converter_function)                                                                 \
    {                                                                                              \
        BABOON_RULES(converter_function), .ignores_unknown_keys = true,                            \
                                          .strict = &(const dv_mapping) {                          \
            BABOON_RULES(converter_function)                                                       \
        }                                                                                          \
    }

const dv_mapping dv_baboon_mapping = BABOON(bare_converter);
const dv_mapping dv_baboon_wrapped_mapping = BABOON(wrapped_converter);
const dv_mapping dv_baboon_hex_mapping = BABOON(bare_hex_converter);
const dv_mapping dv_baboon_wrapped_hex_mapping = BABOON(wrapped_hex_converter);
