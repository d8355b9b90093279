/* ProtoJSON: protobuf's own mapping, as Google's libraries write and read it. */
#include "dialect/dialects.h"
#include "message/scalar.h"

#include <math.h>

/* Takes the next letter of a name in lowerCamelCase; NUL at its end. */
static char next_camel_letter(const char **name) {
    size_t underscores = strspn(*name, "_");
    char letter = (*name)[underscores];
    *name += underscores + (letter != '\0');
    return (char)(underscores && letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter);
}

static const char *camel_key(const dv_field *field, dv_arena *arena) {
    if (field->json_name)
        return field->json_name;
    const char *name = field->name;
    char *key = dv_arena_alloc(arena, strlen(name) + 1);
    for (size_t i = 0; key && (i == 0 || key[i - 1]); i++)
        key[i] = next_camel_letter(&name);
    return key;
}

static bool has_key(const dv_field *field, dv_json_value key) {
    if (field->json_name)
        return dv_json_text_is(key, field->json_name);
    const char *name = field->name;
    for (size_t i = 0; i < key.size; i++) {
        if (next_camel_letter(&name) != key.text[i])
            return false;
    }
    return next_camel_letter(&name) == '\0';
}

/* In proto2, hit_rate and hitRate may both be fields. A key then means the one that has it as its
 * own name or json_name. */
static const dv_field *find_field(const dv_message *type, const char *text, size_t size) {
    dv_json_value key = {.text = text, .size = size};
    const dv_field *camel = NULL;
    const dv_field *declared = NULL;
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        bool is_declared = dv_json_text_is(key, field->name);
        bool is_usual = has_key(field, key);
        if (is_usual && (is_declared || field->json_name))
            return field;
        if (is_usual && !camel)
            camel = field;
        if (is_declared)
            declared = field;
    }
    return camel ? camel : declared;
}

/* The declared name, where the usual key would be read as another field. */
static const char *key_of(const dv_message *type, const dv_field *field, dv_arena *arena) {
    const char *key = camel_key(field, arena);
    return key && find_field(type, key, strlen(key)) != field ? field->name : key;
}

static unsigned presence(const dv_field *field) {
    /* A required list keeps its [], since a load could not tell that from a missing one. */
    bool is_implicit = dv_field_is_repeated(field) ? !(field->flags & DV_FIELD_REQUIRED)
                                                   : field->flags & DV_FIELD_IMPLICIT;
    return DV_TAKES_NULL | (is_implicit ? DV_OMITS_ZERO : 0U);
}

static bool is_number(dv_json_value value) {
    return value.type == DV_JSON_NUMBER ||
           (value.type == DV_JSON_STRING && dv_is_json_number(value.text, value.size));
}

static bool read_number(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    if (!is_number(value))
        return dv_json_fail_type(reader, "a number", dv_field_type_name(site.field), value);
    return dv_read_number(reader->builder, site.field->kind, value.text, value.size, slot);
}

/* Google's readers take a float through a double. The fewest digits of the largest float are then
 * out of range, and those of a few others round to a neighbour. */
static bool survives_as_double(const char *text, size_t size, float value) {
    double wide = 0;
    if (dv_parse_double(text, size, &wide) != DV_NUMBER_OK || fabs(wide) > FLT_MAX)
        return false;
    volatile float narrow = (float)wide; /* x87 would keep the other digits */
    return narrow == value;
}

static char *write_real(dv_json_writer *writer, char *at, dv_write_value *value, const void *slot) {
    bool is_float = value->field->kind == DV_KIND_FLOAT;
    double real = is_float ? (double)*(const float *)slot : *(const double *)slot;
    const char *word = isnan(real)                  ? "\"NaN\""
                       : isinf(real)                ? (real < 0 ? "\"-Infinity\"" : "\"Infinity\"")
                       : real == 0 && signbit(real) ? "-0.0"
                                                    : NULL;
    if (word)
        return dv_json_write_text(writer, at, word, strlen(word));
    char *end = is_float ? dv_format_float(at, (float)real) : NULL;
    return end && survives_as_double(at, (size_t)(end - at), (float)real)
               ? end
               : dv_format_double(at, real);
}

static bool read_real(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    static const struct {
        const char *word;
        float value;
    } words[] = {{"NaN", NAN}, {"Infinity", INFINITY}, {"-Infinity", -INFINITY}};
    for (size_t i = 0; i < DV_COUNT(words); i++) {
        if (!dv_json_text_is(value, words[i].word))
            continue;
        if (site.field->kind == DV_KIND_FLOAT)
            *(float *)slot = words[i].value;
        else
            *(double *)slot = words[i].value;
        return true;
    }
    return read_number(reader, site, value, slot);
}

static const char *declared_name(const dv_enum_value *value) {
    return value->declared_name ? value->declared_name : value->name;
}

static char *write_enum(dv_json_writer *writer, char *at, dv_write_value *value, const void *slot) {
    const dv_enum *type = value->field->enumeration;
    int32_t number = *(const int32_t *)slot;
    const char *name = dv_enum_name(type, number);
    if (!name)
        return dv_format_int64(at, number);
    name = declared_name(dv_enum_find_name(type, name, strlen(name)));
    return dv_output_string(&writer->output, at, name, strlen(name));
}

/* Only a value that has another name in Devian's JSON takes a search. */
static const dv_enum_value *find_declared(const dv_enum *type, dv_json_value name) {
    const dv_enum_value *found = dv_enum_find_name(type, name.text, name.size);
    if (found && dv_json_text_is(name, declared_name(found)))
        return found;
    for (size_t i = 0; i < type->n_values; i++) {
        if (dv_json_text_is(name, declared_name(&type->values[i])))
            return &type->values[i];
    }
    return NULL;
}

static bool read_enum(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    const dv_enum *type = site.field->enumeration;
    if (is_number(value))
        return dv_read_number(reader->builder, DV_KIND_INT32, value.text, value.size, slot);
    if (value.type != DV_JSON_STRING)
        return dv_json_fail_type(reader, "an enum name or number", type->name, value);
    const dv_enum_value *found = find_declared(type, value);
    if (found) {
        *(int32_t *)slot = found->number;
        return true;
    }
    dv_nearest nearest = {.text = value.text, .size = value.size};
    for (size_t i = 0; i < type->n_values; i++)
        dv_nearest_offer(&nearest, declared_name(&type->values[i]));
    return dv_fail(reader->builder->error, DV_ERROR_VALUE, "unknown %s %s%s", type->name,
                   dv_quote(value.text, value.size).text, dv_nearest_phrase(&nearest).text);
}

/* Base64 of either alphabet, padded or not. */
static bool read_bytes(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    if (value.type != DV_JSON_STRING)
        return dv_json_read_plain(reader, site, value, slot);
    size_t size = (value.size + 3) / 4 * 4;
    char *standard = dv_arena_alloc(&reader->scratch, size);
    if (!standard)
        return dv_arena_fail(&reader->scratch, reader->builder->error);
    memset(standard, '=', size);
    for (size_t i = 0; i < value.size; i++) {
        char digit = value.text[i];
        standard[i] = (char)(digit == '-' ? '+' : digit == '_' ? '/' : digit);
    }
    const dv_builder *builder = reader->builder;
    return dv_read_base64(builder, standard, size, slot) ||
           (builder->error && builder->error->code == DV_ERROR_VALUE &&
            dv_json_fail_type(reader, "base64", "bytes", value));
}

static const dv_converter *converter(dv_site site) {
    static const dv_converter integer = {.read = read_number};
    static const dv_converter real = {.write = write_real, .read = read_real};
    static const dv_converter enumeration = {.write = write_enum, .read = read_enum};
    static const dv_converter bytes = {.read = read_bytes};
    static const dv_converter *const by_kind[DV_KIND_MESSAGE + 1] = {
        [DV_KIND_INT32] = &integer,    [DV_KIND_UINT32] = &integer, [DV_KIND_INT64] = &integer,
        [DV_KIND_UINT64] = &integer,   [DV_KIND_FLOAT] = &real,     [DV_KIND_DOUBLE] = &real,
        [DV_KIND_ENUM] = &enumeration, [DV_KIND_BYTES] = &bytes};
    return site.part == DV_SITE_VALUE ? by_kind[site.field->kind] : NULL;
}

const dv_mapping dv_protojson_mapping = {.key = key_of,
                                         .find_field = find_field,
                                         .presence = presence,
                                         .converter = converter,
                                         .orders_rows_by_number = true,
                                         .has_protobuf_presence = true};

static bool check_type(const dv_message *type, dv_error *error) {
    dv_error_clear(error);
    return (type && !dv_role_is_scalar(type->role)) ||
           dv_fail(error, DV_ERROR_ARGUMENT, "the type is %s, but a row's type is needed",
                   type ? type->name : "NULL");
}

static bool write_copy(const dv_builder *builder, const dv_message *type, const void *row,
                       dv_buffer *text) {
    const void *copy = dv_message_copy(builder, type, row);
    if (!copy)
        return false;
    dv_json_writer *writer =
        dv_json_writer_new(type, &dv_protojson_mapping, NULL, 0, builder->options);
    bool ok = writer ? dv_json_write_row(writer, copy, text, builder->error)
                     : dv_fail_memory(builder->error);
    dv_json_writer_free(writer);
    return ok;
}

bool dv_protojson_write(const dv_message *type, const void *row, const dv_options *options,
                        dv_buffer *out, dv_error *error) {
    if (!check_type(type, error))
        return false;
    if (!row || !out)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the %s is NULL", row ? "buffer" : "row");
    dv_options resolved = dv_options_resolve(options);
    dv_arena arena = dv_arena_make(&resolved);
    dv_buffer text = dv_buffer_make(&resolved.allocator);
    bool ok = write_copy(&(dv_builder){&arena, &resolved, error}, type, row, &text) &&
              (dv_buffer_move(&text, out) || dv_fail_memory(error));
    dv_buffer_free(&text);
    dv_arena_release(&arena);
    return ok;
}

void *dv_protojson_read(const dv_message *type, const char *text, size_t size, dv_arena *arena,
                        const dv_options *options, dv_error *error) {
    dv_options resolved = dv_options_resolve(options);
    if (!check_type(type, error))
        return NULL;
    if (!text || !arena)
        dv_fail(error, DV_ERROR_ARGUMENT, "the %s is NULL", text ? "arena" : "text");
    else if (size > resolved.max_row_bytes)
        dv_fail_row_size(error, resolved.max_row_bytes);
    else
        return dv_json_read_row(&(dv_builder){arena, &resolved, error}, &dv_protojson_mapping, type,
                                text, size);
    return NULL;
}
