/* A header's type cell. */
#include "sheet/column.h"

#include "support/text.h"

static const struct {
    const char *name;
    dv_kind kind;
    int32_t least;
    int32_t most; /* 0 unless it is a narrow integer */
    dv_role role;
} bases[SHEET_TYPE_NAMED + 1] = {
    [SHEET_TYPE_BYTE] = {"byte", DV_KIND_INT32, INT8_MIN, INT8_MAX, DV_ROLE_PLAIN},
    [SHEET_TYPE_UBYTE] = {"ubyte", DV_KIND_UINT32, 0, UINT8_MAX, DV_ROLE_PLAIN},
    [SHEET_TYPE_SHORT] = {"short", DV_KIND_INT32, INT16_MIN, INT16_MAX, DV_ROLE_PLAIN},
    [SHEET_TYPE_USHORT] = {"ushort", DV_KIND_UINT32, 0, UINT16_MAX, DV_ROLE_PLAIN},
    [SHEET_TYPE_INT] = {.name = "int", .kind = DV_KIND_INT32},
    [SHEET_TYPE_UINT] = {.name = "uint", .kind = DV_KIND_UINT32},
    [SHEET_TYPE_LONG] = {.name = "long", .kind = DV_KIND_INT64},
    [SHEET_TYPE_ULONG] = {.name = "ulong", .kind = DV_KIND_UINT64},
    [SHEET_TYPE_FLOAT] = {.name = "float", .kind = DV_KIND_FLOAT},
    [SHEET_TYPE_DOUBLE] = {.name = "double", .kind = DV_KIND_DOUBLE},
    [SHEET_TYPE_BOOL] = {.name = "bool", .kind = DV_KIND_BOOL},
    [SHEET_TYPE_STRING] = {.name = "string", .kind = DV_KIND_STRING},
    [SHEET_TYPE_TEXT] = {.name = "text", .kind = DV_KIND_STRING},
    [SHEET_TYPE_BYTES] = {.name = "bytes", .kind = DV_KIND_BYTES},
    [SHEET_TYPE_TIMESTAMP] = {.name = "timestamp",
                              .kind = DV_KIND_MESSAGE,
                              .role = DV_ROLE_TIMESTAMP},
    [SHEET_TYPE_DURATION] = {.name = "duration", .kind = DV_KIND_MESSAGE, .role = DV_ROLE_DURATION},
    [SHEET_TYPE_VARIANT] = {.name = "variant", .kind = DV_KIND_MESSAGE, .role = DV_ROLE_VARIANT}};

const char *sheet_base_name(sheet_base base) {
    return bases[base].name;
}

dv_kind sheet_base_kind(sheet_base base) {
    return bases[base].kind;
}

bool sheet_base_range(sheet_base base, int32_t *least, int32_t *most) {
    *least = bases[base].least;
    *most = bases[base].most;
    return bases[base].most != 0;
}

static bool is_named(const char *typed, const char *declared) {
    const char *dot = strrchr(typed, '.');
    return same_text_any_case(dot ? dot + 1 : typed, declared);
}

static bool value_fits(sheet_base base, const char *name, const dv_field *field) {
    if (base >= SHEET_TYPE_ENUM) {
        if (field->kind == DV_KIND_ENUM)
            return base != SHEET_TYPE_CLASS && is_named(name, field->enumeration->name);
        return field->kind == DV_KIND_MESSAGE && base != SHEET_TYPE_ENUM &&
               is_named(name, field->message->name);
    }
    field = sheet_unwrapped(field);
    if (bases[base].most && field->kind == DV_KIND_INT32)
        return true;
    return field->kind == bases[base].kind && dv_field_role(field) == bases[base].role;
}

bool sheet_type_fits(const sheet_type *type, const dv_field *field) {
    if (type->base == SHEET_TYPE_NONE)
        return true;
    if (type->shape != (dv_field_is_repeated(field) ? field->shape : DV_SHAPE_SINGLE))
        return false;
    if (type->shape != DV_SHAPE_MAP)
        return value_fits(type->base, type->name, field);
    return value_fits(type->key, "", &field->message->fields[0]) &&
           value_fits(type->base, type->name, &field->message->fields[1]);
}

bool sheet_is_identifier(dv_span text, bool allows_dots) {
    bool is_first = true;
    for (size_t i = 0; i < text.size; i++) {
        char character = text.text[i];
        bool is_letter = (unsigned char)((character | 0x20) - 'a') < 26 || character == '_';
        if (!is_letter &&
            (is_first || !(dv_is_digit(character) || (allows_dots && character == '.'))))
            return false;
        is_first = character == '.';
    }
    return !is_first;
}

static sheet_base find_base(dv_span word) {
    /* As a .proto spells them, and so the errors do. */
    static const char *const protobuf[] = {"int32", "uint32", "int64", "uint64"};
    for (size_t i = 0; i < DV_COUNT(protobuf); i++)
        if (dv_span_is(word, protobuf[i]))
            return (sheet_base)(SHEET_TYPE_INT + i);
    for (int base = SHEET_TYPE_BYTE; base < SHEET_TYPE_ENUM; base++)
        if (dv_span_is(word, bases[base].name))
            return (sheet_base)base;
    return SHEET_TYPE_NONE;
}

/* Moves past `word` and the sign after it, with any spaces. */
static bool take_prefix(dv_span *text, const char *word, const char *sign) {
    if (!dv_span_starts(*text, word))
        return false;
    dv_span rest = dv_span_trim(dv_span_after(*text, strlen(word)));
    if (!dv_span_starts(rest, sign))
        return false;
    *text = dv_span_trim(dv_span_after(rest, 1));
    return true;
}

static bool take_suffix(dv_span *text, const char *sign) {
    if (!sheet_span_ends(*text, sign))
        return false;
    *text = dv_span_trim((dv_span){text->text, text->size - 1});
    return true;
}

static bool take_brackets(dv_span *text) {
    dv_span rest = *text;
    if (!take_suffix(&rest, "]") || !take_suffix(&rest, "["))
        return false;
    *text = rest;
    return true;
}

/* Each returns what is wrong, or NULL, and leaves the type's name in `text`. */

static const char *parse_value_type(dv_span *text, sheet_type *type) {
    if (take_brackets(text))
        return type->shape == DV_SHAPE_MAP ? "a map cannot hold lists" : "a list cannot hold lists";
    type->base = find_base(*text);
    if (type->base != SHEET_TYPE_NONE)
        return NULL;
    type->base = SHEET_TYPE_NAMED;
    if (take_prefix(text, "enum", ":"))
        type->base = SHEET_TYPE_ENUM;
    else if (take_prefix(text, "class", ":"))
        type->base = SHEET_TYPE_CLASS;
    if (sheet_is_identifier(*text, true))
        return NULL;
    return "write one such as int, float, bool, string, text, enum:Name, class:Name, int[] or "
           "map<string,int>";
}

static const char *parse_shape(dv_span *text, sheet_type *type) {
    if (take_brackets(text))
        type->shape = DV_SHAPE_LIST;
    if (!take_prefix(text, "map", "<"))
        return parse_value_type(text, type);
    if (type->shape == DV_SHAPE_LIST)
        return "a list cannot hold maps";
    type->shape = DV_SHAPE_MAP;
    const char *comma = memchr(text->text, ',', text->size);
    if (!comma || !take_suffix(text, ">"))
        return "a map is written as in map<string,int>";
    size_t key_size = (size_t)(comma - text->text);
    type->key = find_base(dv_span_trim((dv_span){text->text, key_size}));
    bool is_integer = type->key >= SHEET_TYPE_BYTE && type->key <= SHEET_TYPE_ULONG;
    if (!is_integer && type->key != SHEET_TYPE_BOOL && type->key != SHEET_TYPE_STRING)
        return "a map's key is an integer, bool or string";
    *text = dv_span_trim(dv_span_after(*text, key_size + 1));
    return parse_value_type(text, type);
}

bool sheet_is_sure_type(dv_span text) {
    sheet_type type = {0};
    text = dv_span_trim(text);
    return !parse_shape(&text, &type) &&
           (type.base != SHEET_TYPE_NAMED || type.shape != DV_SHAPE_SINGLE);
}

bool sheet_parse_type(dv_arena *arena, const char *text, size_t size, sheet_type *type,
                      dv_error *error) {
    dv_span whole = dv_span_trim((dv_span){text, size});
    dv_span name = whole;
    *type = (sheet_type){.text = ""};
    const char *fault = parse_shape(&name, type);
    if (fault)
        return dv_fail(error, DV_ERROR_SYNTAX, "%s is not a type: %s",
                       dv_quote(whole.text, whole.size).text, fault);
    return sheet_copy(arena, whole, &type->text, error) &&
           (type->base < SHEET_TYPE_ENUM || sheet_copy(arena, name, &type->name, error));
}
