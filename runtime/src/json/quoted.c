/* From a JSON string's content to a value. */
#include "json/quoted.h"

#include "base/error.h"
#include "text/ascii.h"
#include "text/clock.h"

static bool read_integer(const dv_builder *builder, dv_kind kind, const char *text, size_t size,
                         void *slot) {
    size_t first_digit = size && text[0] == '-';
    size_t end = first_digit;
    while (end < size && dv_is_digit(text[end]))
        end++;
    if (end == first_digit || end != size)
        return dv_fail(builder->error, DV_ERROR_VALUE, "expected a decimal integer (%s), found %s",
                       dv_kind_name(kind), dv_quote(text, size).text);
    return dv_read_number(builder, kind, text, size, slot);
}

static bool is_word(const char *text, size_t size, const char *word) {
    return size == strlen(word) && memcmp(text, word, size) == 0;
}

/* C# writes a bool map key with a capital. */
static bool read_bool(const dv_builder *builder, const char *text, size_t size, void *slot) {
    bool is_true = is_word(text, size, "true") || is_word(text, size, "True");
    bool is_false = is_word(text, size, "false") || is_word(text, size, "False");
    *(protobuf_c_boolean *)slot = is_true;
    return is_true || is_false ||
           dv_fail(builder->error, DV_ERROR_VALUE, "expected \"true\" or \"false\", found %s",
                   dv_quote(text, size).text);
}

static bool read_time(const dv_builder *builder, const dv_message *type, const char *text,
                      size_t size, void *slot) {
    dv_time time;
    bool is_timestamp = type->role == DV_ROLE_TIMESTAMP;
    if (is_timestamp ? dv_parse_timestamp(text, size, &time) : dv_parse_duration(text, size, &time))
        return dv_store_time(builder, type, time.seconds, time.nanos, slot);
    return dv_fail(builder->error, DV_ERROR_VALUE, "expected a %s, found %s",
                   is_timestamp
                       ? "Timestamp like \"2026-03-01T00:00:00Z\" (RFC 3339, years 1 to 9999)"
                       : "Duration like \"60s\" or \"-1.500s\" (up to 10,000 years)",
                   dv_quote(text, size).text);
}

bool dv_json_read_quoted(const dv_builder *builder, const dv_field *field, const char *text,
                         size_t size, void *slot) {
    switch (field->kind) {
    case DV_KIND_STRING:
        return dv_read_string(builder, text, size, slot);
    case DV_KIND_BYTES:
        return dv_read_base64(builder, text, size, slot);
    case DV_KIND_ENUM:
        return dv_read_enum_name(builder, field->enumeration, text, size, slot);
    case DV_KIND_MESSAGE:
        return read_time(builder, field->message, text, size, slot);
    case DV_KIND_BOOL:
        return read_bool(builder, text, size, slot);
    default:
        return read_integer(builder, field->kind, text, size, slot);
    }
}
