/* Choosing a dialect, and the converters that several have. */
#include "dialect/dialects.h"

#include "message/scalar.h"
#include "json/lexical.h"

bool dv_chosen_mapping(const dv_options *options, const dv_mapping **mapping, dv_error *error) {
    static const dv_mapping *const mappings[] = {
        [DV_DIALECT_DEVIAN] = NULL,
        [DV_DIALECT_BABOON] = &dv_baboon_mapping,
        [DV_DIALECT_BABOON_WRAPPED] = &dv_baboon_wrapped_mapping,
        [DV_DIALECT_HYVE] = &dv_hyve_mapping,
        [DV_DIALECT_BABOON_HEX] = &dv_baboon_hex_mapping,
        [DV_DIALECT_BABOON_WRAPPED_HEX] = &dv_baboon_wrapped_hex_mapping,
    };
    if ((size_t)options->dialect >= DV_COUNT(mappings))
        return dv_fail(error, DV_ERROR_ARGUMENT, "the dialect %d is not a dv_dialect",
                       (int)options->dialect);
    if (options->n_codecs && !options->codecs)
        return dv_fail(error, DV_ERROR_ARGUMENT, "n_codecs is not 0, but codecs is NULL");
    *mapping = mappings[options->dialect];
    return dv_hyve_check_parts(options->hyve_parts, error);
}

const dv_mapping *dv_strict_mapping(const dv_mapping *mapping) {
    return mapping ? mapping->strict : NULL;
}

const char *dv_usual_key(const dv_message *type, const dv_field *field, dv_arena *arena) {
    (void)type, (void)arena;
    return dv_field_key(field);
}

bool dv_is_json_number(const char *text, size_t size) {
    return size && dv_json_number_length(text, text + size) == size;
}

static char *write_wide_number(dv_json_writer *writer, char *at, dv_write_value *value,
                               const void *slot) {
    (void)writer;
    return value->field->kind == DV_KIND_UINT64 ? dv_format_uint64(at, *(const uint64_t *)slot)
                                                : dv_format_int64(at, *(const int64_t *)slot);
}

static bool read_wide(dv_json_reader *reader, dv_site site, dv_json_value value, void *slot) {
    if (value.type == DV_JSON_NUMBER)
        return dv_read_number(reader->builder, site.field->kind, value.text, value.size, slot);
    if (value.type == DV_JSON_STRING)
        return dv_json_read_plain(reader, site, value, slot);
    return dv_json_fail_type(reader, "an integer", dv_field_type_name(site.field), value);
}

const dv_converter dv_wide_number_converter = {.write = write_wide_number, .read = read_wide};
const dv_converter dv_wide_string_converter = {.read = read_wide};
