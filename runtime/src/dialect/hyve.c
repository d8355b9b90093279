/* Hyve's values: strings that carry their type after an @. Its objects are in hyve_objects.c. */
#include "dialect/dialects.h"
#include "text/ascii.h"
#include "json/quoted.h"

#include <stdio.h>

static unsigned presence(const dv_field *field) {
    if (dv_field_is_repeated(field) || (field->kind != DV_KIND_MESSAGE && !field->ref_table))
        return 0;
    return field->shape == DV_SHAPE_ONEOF ? DV_TAKES_NULL : DV_TAKES_NULL | DV_WRITES_NULL;
}

static bool append(dv_buffer *out, const char *text, dv_error *error) {
    return dv_buffer_append_text(out, text) || dv_fail_memory(error);
}

bool dv_hyve_append_name(dv_buffer *out, const dv_field *field, const void *slot, dv_error *error) {
    dv_key key = dv_slot_key(field->kind, slot);
    if (field->kind == DV_KIND_STRING)
        return append(out, key.string, error);
    if (field->kind != DV_KIND_ENUM)
        return append(out, dv_key_phrase(field, key).text, error);
    const char *name = dv_enum_name(field->enumeration, (int32_t)key.integer);
    return name ? append(out, name, error)
                : dv_fail_unnamed_number(error, field->enumeration, (int32_t)key.integer);
}

/* An annotated string is put together in writer->scratch, and then written. */
static bool begin(dv_json_writer *writer, const char *mark) {
    writer->scratch.size = 0;
    return append(&writer->scratch, mark, writer->output.error);
}

static bool add_name(dv_json_writer *writer, const dv_field *field, const void *slot) {
    return dv_hyve_append_name(&writer->scratch, field, slot, writer->output.error);
}

static char *finish(dv_json_writer *writer, char *at, bool ok) {
    return ok ? dv_output_string(&writer->output, at, writer->scratch.data, writer->scratch.size)
              : NULL;
}

/* Moves a string past `prefix`, if it starts so. */
static bool take(dv_json_value *value, const char *prefix) {
    size_t size = strlen(prefix);
    if (value->type != DV_JSON_STRING || value->size < size ||
        memcmp(value->text, prefix, size) != 0)
        return false;
    value->text += size;
    value->size -= size;
    return true;
}

/* The same for a mark and its space, which may be missing where nothing follows. */
static bool take_mark(dv_json_value *value, const char *mark) {
    return take(value, mark) && (value->size == 0 || take(value, " "));
}

static char *write_string(dv_json_writer *writer, char *at, dv_write_value *value,
                          const void *slot) {
    const char *text = dv_slot_pointer(slot);
    return finish(writer, at,
                  begin(writer, text[0] == '@' ? "@" : "") && add_name(writer, value->field, slot));
}

static bool read_string(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    dv_json_value rest = value;
    if (take(&rest, "@") && (rest.size == 0 || rest.text[0] != '@'))
        return dv_fail(reader->builder->error, DV_ERROR_VALUE,
                       "expected a string, found the annotation %s; text that starts with @ needs "
                       "a second @",
                       dv_quote(value.text, value.size).text);
    return dv_json_read_plain(reader, site, rest, slot);
}

static char *write_bytes(dv_json_writer *writer, char *at, dv_write_value *value,
                         const void *slot) {
    (void)value;
    return dv_write_hex(writer, at, slot, "\"@B ", true);
}

static bool read_bytes(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    if (!dv_reserve_for_hex(reader->builder, value, slot))
        return false;
    dv_json_value hex = value;
    return (take_mark(&hex, "@B") && dv_decode_hex(hex, slot)) ||
           dv_json_fail_type(reader, "pairs of hex digits like \"@B A87C 4948\"",
                             dv_field_type_name(site.field), value);
}

static char *write_enum(dv_json_writer *writer, char *at, dv_write_value *value, const void *slot) {
    return finish(writer, at, begin(writer, "@E ") && add_name(writer, value->field, slot));
}

static bool read_enum(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    dv_json_value name = value;
    if ((take(&name, "@E ") && name.size) ||
        (value.type == DV_JSON_NUMBER && reader->builder->options->allow_enum_numbers))
        return dv_json_read_plain(reader, site, name, slot);
    return dv_json_fail_type(reader, "\"@E \" and a name", dv_field_type_name(site.field), value);
}

static bool add_flag(dv_json_writer *writer, const dv_field *field, const void *slot) {
    size_t start = writer->scratch.size;
    if (!add_name(writer, field, slot))
        return false;
    const char *name = writer->scratch.data + start;
    return !strchr(name, '|') ||
           dv_fail(writer->output.error, DV_ERROR_VALUE,
                   "the name %s cannot be saved as a flag, because | separates flags",
                   dv_quote(name, strlen(name)).text);
}

static char *write_flags(dv_json_writer *writer, char *at, dv_write_value *value,
                         const void *message) {
    const dv_field *field = value->field;
    dv_error *error = writer->output.error;
    bool ok = begin(writer, "@M ");
    for (size_t i = 0; ok && i < dv_list_count(field, message); i++)
        ok = (append(&writer->scratch, i ? "|" : "", error) &&
              add_flag(writer, field, dv_list_slot(field, message, i))) ||
             dv_error_in_element(error, i);
    return finish(writer, at, ok);
}

static bool read_flags(dv_json_reader *reader, dv_site site, dv_json_value value, void *message) {
    const dv_field *field = site.field;
    dv_json_value names = value;
    if (!take_mark(&names, "@M"))
        return dv_json_fail_type(reader, "flags like \"@M FIRE|ICE\"", dv_field_type_name(field),
                                 value);
    size_t count = names.size > 0;
    for (size_t i = 0; i < names.size; i++)
        count += names.text[i] == '|';
    if (!dv_list_new(reader->builder, field, message, count))
        return false;
    for (size_t i = 0, at = 0; i < count; i++) {
        size_t size = strcspn(names.text + at, "|");
        if (!dv_read_enum_name(reader->builder, field->enumeration, names.text + at, size,
                               dv_list_slot(field, message, i)))
            return dv_error_in_element(reader->builder->error, i);
        at += size + 1;
    }
    return true;
}

static char *write_reference(dv_json_writer *writer, char *at, dv_write_value *value,
                             const void *slot) {
    const dv_field *owner = value->owner;
    bool ok =
        begin(writer, "@R ") &&
        (dv_buffer_format(&writer->scratch, "::%s::%s::", owner->ref_domain, owner->ref_table) ||
         dv_fail_memory(writer->output.error));
    return finish(writer, at, ok && add_name(writer, value->field, slot));
}

/* A domain's name comes from a package, which is in lower case in other systems. */
static bool take_domain(dv_json_value *path, const char *domain) {
    size_t size = 0;
    while (domain[size] && size < path->size &&
           dv_to_lower(path->text[size]) == dv_to_lower(domain[size]))
        size++;
    path->text += size;
    path->size -= size;
    return !domain[size] && take(path, "::");
}

/* The table may be left out. A path with another step, or with only the table, is not such a key.
 */
static bool take_table(dv_json_value *path, const char *table) {
    dv_json_value key = *path;
    if (take(&key, table) && take(&key, "::")) {
        *path = key;
        return true;
    }
    return path->size && !strstr(path->text, "::") && !dv_json_text_is(*path, table);
}

static bool read_reference(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    const dv_field *owner = site.owner;
    dv_json_value key = value;
    if (take(&key, "@R ::") && take_domain(&key, owner->ref_domain) &&
        take_table(&key, owner->ref_table))
        return dv_json_read_quoted(reader->builder, site.field, key.text, key.size, slot);
    dv_phrase form;
    (void)snprintf(form.text, sizeof form.text, "a reference like \"@R ::%.70s::%.70s::KEY\"",
                   owner->ref_domain, owner->ref_table);
    return dv_json_fail_type(reader, form.text, dv_field_type_name(site.field), value);
}

static const dv_converter *converter(dv_site site) {
    static const dv_converter string = {.write = write_string, .read = read_string};
    static const dv_converter bytes = {.write = write_bytes, .read = read_bytes};
    static const dv_converter enumeration = {.write = write_enum, .read = read_enum};
    static const dv_converter flags = {.write = write_flags, .read = read_flags};
    static const dv_converter reference = {.write = write_reference, .read = read_reference};
    dv_kind kind = site.field->kind;
    if (site.part == DV_SITE_ROW)
        return &dv_hyve_line_converter;
    if (site.part == DV_SITE_LIST)
        return site.owner->flags & DV_FIELD_FLAGS ? &flags : NULL;
    if (site.part == DV_SITE_KEY)
        return kind == DV_KIND_STRING ? &string : NULL;
    if (site.owner->ref_table && kind != DV_KIND_MESSAGE)
        return &reference;
    switch (kind) {
    case DV_KIND_INT64:
    case DV_KIND_UINT64:
        return &dv_wide_number_converter;
    case DV_KIND_STRING:
        return &string;
    case DV_KIND_BYTES:
        return &bytes;
    case DV_KIND_ENUM:
        return &enumeration;
    default:
        return NULL;
    }
}

const dv_mapping dv_hyve_mapping = {.key = dv_usual_key,
                                    .find_field = dv_message_find_field,
                                    .presence = presence,
                                    .converter = converter};
