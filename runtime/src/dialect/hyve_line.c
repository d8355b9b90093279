/* The object around a Hyve row: which parts it may have, and reading the row out of it. */
#include "dialect/dialects.h"

enum { ALL_PARTS = DV_HYVE_META | DV_HYVE_VALUE | DV_HYVE_SCOPE };

bool dv_hyve_check_parts(unsigned parts, dv_error *error) {
    return !(parts & ~(unsigned)ALL_PARTS) ||
           dv_fail(error, DV_ERROR_ARGUMENT, "the Hyve parts %#x are not dv_hyve_part flags",
                   parts);
}

/* A row's meta and scope follow from its table and its value, so a load passes over them. */
static bool read_line(dv_json_reader *reader, dv_site site, dv_json_value line, void *slot) {
    static const char form[] =
        "a Hyve row is {\"value\":{...}}, and may have \"meta\" and \"scope\"";
    dv_error *error = reader->builder->error;
    json_t *value = NULL;
    for (void *member = json_object_iter(line.node); member;
         member = json_object_iter_next(line.node, member)) {
        dv_json_value key = dv_json_key(member);
        if (dv_json_text_is(key, "value")) {
            if (value)
                return dv_fail(error, DV_ERROR_FIELD, "repeated key: \"value\" is given twice");
            value = json_object_iter_value(member);
        } else if (!dv_json_text_is(key, "meta") && !dv_json_text_is(key, "scope") &&
                   !reader->builder->options->allow_unknown_fields) {
            return dv_json_check_strings(reader) &&
                   dv_fail(error, DV_ERROR_FIELD, "unknown key %s: %s",
                           dv_quote(key.text, key.size).text, form);
        }
    }
    if (!value)
        return dv_fail(error, DV_ERROR_FIELD, "\"value\" is missing: %s", form);
    return dv_json_read_plain(reader, site, dv_json_view(value), slot);
}

const dv_converter dv_hyve_line_converter = {.read = read_line};
