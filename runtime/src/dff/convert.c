/* The forms of one value in a cell: bools, numbers, bytes, enums and variants. */
#include "dff/tree.h"

#include "base/error.h"
#include "message/scalar.h"

static bool fail_expected(const dv_builder *builder, const char *expected, dv_span text) {
    return dv_fail(builder->error, DV_ERROR_VALUE, "expected %s, found %s", expected,
                   dv_quote(text.text, text.size).text);
}

static bool convert_bool(const dv_builder *builder, dv_span text, void *slot) {
    static const char words[][6] = {"false", "true", "0", "1", "f", "t", "no", "yes", "n", "y"};
    for (size_t i = 0; i < DV_COUNT(words); i++) {
        if (dv_span_is(text, words[i])) {
            *(protobuf_c_boolean *)slot = i % 2 == 1;
            return true;
        }
    }
    return fail_expected(builder, "true or false (or yes, no, t, f, y, n, 1, 0)", text);
}

static bool is_integer(dv_span text) {
    size_t first = text.size && (text.text[0] == '-' || text.text[0] == '+');
    for (size_t i = first; i < text.size; i++)
        if (!dv_is_digit(text.text[i]))
            return false;
    return text.size > first;
}

static bool convert_hex(const dv_builder *builder, dv_span digits, void *slot) {
    static const char expected[] = "pairs of hexadecimal digits after hex:";
    if (digits.size % 2)
        return fail_expected(builder, expected, digits);
    ProtobufCBinaryData bytes = {digits.size / 2, dv_arena_alloc(builder->arena, digits.size / 2)};
    if (!bytes.data)
        return dv_arena_fail(builder->arena, builder->error);
    for (size_t i = 0; i < bytes.len; i++) {
        int high = dv_hex_value(digits.text[2 * i]);
        int low = dv_hex_value(digits.text[2 * i + 1]);
        if (high < 0 || low < 0)
            return fail_expected(builder, expected, digits);
        bytes.data[i] = (uint8_t)(high * 16 + low);
    }
    memcpy(slot, &bytes, sizeof bytes);
    return true;
}

static bool convert_bytes(const dv_builder *builder, dv_span text, void *slot) {
    bool is_hex = dv_span_starts(text, "hex:");
    if (!is_hex && !dv_span_starts(text, "b64:"))
        return fail_expected(builder, "bytes with their prefix, as in hex:0a1b or b64:Chs=", text);
    dv_span digits = dv_span_trim(dv_span_after(text, 4));
    return is_hex ? convert_hex(builder, digits, slot)
                  : dv_read_base64(builder, digits.text, digits.size, slot);
}

static bool convert_enum(const dv_builder *builder, const dv_enum *type, dv_span text, void *slot) {
    if (is_integer(text) && !dv_enum_find_name(type, text.text, text.size))
        return dv_read_enum_number(builder, type, text.text, text.size, slot);
    return dv_read_enum_name(builder, type, text.text, text.size, slot);
}

/* A wrapper or a Variant: a message with one field set. */
static bool convert_within(const dv_builder *builder, const dv_message *type, const dv_field *field,
                           dv_span text, void *slot) {
    void *message = dv_message_new(builder, type);
    if (!message || !dv_dff_convert(builder, field, text, dv_field_set(field, message)))
        return false;
    dv_slot_set_pointer(slot, message);
    return true;
}

static bool convert_variant(const dv_builder *builder, const dv_message *type, dv_span text,
                            void *slot) {
    for (size_t i = 0; i < type->n_fields && text.size >= 2 && text.text[1] == ':'; i++) {
        const dv_field *field = &type->fields[i];
        if (!dv_span_starts(text, field->name))
            continue;
        dv_span value = dv_span_after(text, 2);
        return convert_within(builder, type, field,
                              field->kind == DV_KIND_STRING ? value : dv_span_trim(value), slot);
    }
    return fail_expected(builder, "a variant with its prefix, as in i:10, f:3.5 or s:text", text);
}

static bool convert_message(const dv_builder *builder, const dv_message *type, dv_span text,
                            void *slot) {
    if (type->role == DV_ROLE_WRAPPER)
        return convert_within(builder, type, &type->fields[0], text, slot);
    if (type->role == DV_ROLE_VARIANT)
        return convert_variant(builder, type, text, slot);
    return dv_dff_convert_time(builder, type, text, slot);
}

bool dv_dff_convert(const dv_builder *builder, const dv_field *field, dv_span text, void *slot) {
    switch (field->kind) {
    case DV_KIND_STRING:
        return dv_read_string(builder, text.text, text.size, slot);
    case DV_KIND_BOOL:
        return convert_bool(builder, text, slot);
    case DV_KIND_BYTES:
        return convert_bytes(builder, text, slot);
    case DV_KIND_ENUM:
        return convert_enum(builder, field->enumeration, text, slot);
    case DV_KIND_MESSAGE:
        return convert_message(builder, field->message, text, slot);
    case DV_KIND_FLOAT:
    case DV_KIND_DOUBLE:
        return dv_read_number(builder, field->kind, text.text, text.size, slot);
    default:
        if (!is_integer(text))
            return fail_expected(builder, "a whole number, with digits only", text);
        return dv_read_number(builder, field->kind, text.text, text.size, slot);
    }
}
