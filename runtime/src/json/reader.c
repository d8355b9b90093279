/* From a jansson tree to a message, by the schema. */
#include "json/reader.h"

#include "base/error.h"
#include "dff/dff.h"
#include "json/mapping.h"
#include "json/quoted.h"

typedef dv_json_reader reader;

static bool fail_bad_string(const reader *state) {
    return dv_report(NULL, &state->tree->bad_string, state->builder->error);
}

bool dv_json_check_strings(const reader *state) {
    return state->tree->bad_string.code == DV_OK || fail_bad_string(state);
}

bool dv_json_descend(reader *state) {
    unsigned limit = state->builder->options->max_depth;
    if (state->depth >= limit)
        return dv_fail_depth(state->builder->error, limit);
    state->depth++;
    return true;
}

static unsigned presence_of(const reader *state, const dv_field *field) {
    return state->mapping ? state->mapping->presence(field) : 0;
}

static const char *expected_form(const dv_field *field) {
    switch (field->kind) {
    case DV_KIND_BOOL:
        return "true or false";
    case DV_KIND_INT32:
    case DV_KIND_UINT32:
        return "an integer";
    case DV_KIND_INT64:
    case DV_KIND_UINT64:
        return "an integer in a string";
    case DV_KIND_FLOAT:
    case DV_KIND_DOUBLE:
        return "a number";
    case DV_KIND_BYTES:
        return "a base64 string";
    case DV_KIND_ENUM:
        return "an enum name";
    case DV_KIND_MESSAGE:
        return dv_role_is_scalar(field->message->role) ? "a string" : "an object";
    default:
        return "a string";
    }
}

bool dv_json_fail_type(const reader *state, const char *form, const char *type_name,
                       dv_json_value found) {
    static const char *const found_names[] = {
        [DV_JSON_NULL] = "null",          [DV_JSON_BOOL] = "the bool ",
        [DV_JSON_NUMBER] = "the number ", [DV_JSON_STRING] = "the string ",
        [DV_JSON_ARRAY] = "an array",     [DV_JSON_OBJECT] = "an object"};
    if (found.type == DV_JSON_BAD_STRING)
        return fail_bad_string(state);
    dv_phrase quoted = dv_quote(found.text, found.size);
    const char *shown = found.type == DV_JSON_STRING ? quoted.text
                        : found.type == DV_JSON_NULL ? ""
                                                     : found.text;
    bool names_type = strcmp(type_name, "string") != 0;
    return dv_fail(state->builder->error, DV_ERROR_VALUE, "expected %s%s%s%s, found %s%.150s", form,
                   names_type ? " (" : "", names_type ? type_name : "", names_type ? ")" : "",
                   found_names[found.type], shown);
}

static bool read_wide_number(const reader *state, dv_kind kind, dv_json_value value, void *slot) {
    dv_integer integer;
    if (!dv_read_number(state->builder, kind, value.text, value.size, slot))
        return false;
    if (dv_parse_integer(value.text, value.size, &integer) == DV_NUMBER_OK &&
        dv_json_is_safe_integer(integer))
        return true;
    return dv_fail(state->builder->error, DV_ERROR_VALUE,
                   "the number %.40s is out of the range that JSON keeps exact (2^53-1); write "
                   "this %s as a string",
                   value.text, dv_kind_name(kind));
}

static bool is_dff_text(const reader *state, dv_json_value value) {
    return value.type == DV_JSON_STRING && state->builder->options->allow_dff_text &&
           !state->mapping;
}

static bool takes_dff_value(const dv_field *field) {
    return field->kind == DV_KIND_ENUM ||
           (field->kind == DV_KIND_MESSAGE && field->message->role != DV_ROLE_WRAPPER);
}

/* Text that is right as JSON keeps its meaning under allow_dff_text. */
static bool needs_dff(const reader *state, const dv_field *field, dv_json_value value) {
    if (!is_dff_text(state, value) || !takes_dff_value(field))
        return false;
    if (field->kind == DV_KIND_ENUM)
        return !dv_enum_find_name(field->enumeration, value.text, value.size);
    return true;
}

static bool read_list(reader *state, const dv_field *field, dv_json_value value, void *message) {
    dv_site site = {DV_SITE_LIST, field, field};
    const dv_converter *converter = dv_converter_at(state->mapping, site);
    if (converter && converter->read)
        return converter->read(state, site, value, message);
    if (value.type != DV_JSON_ARRAY)
        return dv_json_fail_type(state, "an array", dv_field_type_name(field), value);
    size_t count = json_array_size(value.node);
    if (!dv_list_new(state->builder, field, message, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (!dv_json_read_value(state, dv_value_site(field, field),
                                dv_json_view(json_array_get(value.node, i)),
                                dv_list_slot(field, message, i)))
            return dv_error_in_element(state->builder->error, i);
    }
    return true;
}

static bool read_entry(reader *state, const dv_field *map, void *member, void *slot) {
    const dv_message *type = map->message;
    const dv_field *key_field = &type->fields[0];
    const dv_field *value_field = &type->fields[1];
    dv_json_value key = dv_json_key(member);
    if (key.type == DV_JSON_BAD_STRING)
        return fail_bad_string(state);
    void *entry = dv_message_new(state->builder, type);
    dv_slot_set_pointer(slot, entry);
    if (!entry || !dv_json_read_value(state, (dv_site){DV_SITE_KEY, map, key_field}, key,
                                      dv_field_set(key_field, entry)))
        return false;
    return dv_json_read_value(state, dv_value_site(map, value_field),
                              dv_json_view(json_object_iter_value(member)),
                              dv_field_set(value_field, entry)) ||
           dv_error_in_entry(state->builder->error, key_field, dv_field_value(key_field, entry));
}

static bool read_map(reader *state, const dv_field *field, dv_json_value value, void *message) {
    if (value.type != DV_JSON_OBJECT)
        return dv_json_fail_type(state, "an object", "a map", value);
    if (!dv_list_new(state->builder, field, message, json_object_size(value.node)))
        return false;
    if (json_object_size(value.node) == 0)
        return true;
    if (!dv_json_descend(state))
        return false;
    bool ok = true;
    size_t index = 0;
    for (void *member = json_object_iter(value.node); ok && member;
         member = json_object_iter_next(value.node, member))
        ok = read_entry(state, field, member, dv_list_slot(field, message, index++));
    state->depth--;
    return ok && dv_map_sort(state->builder, field, message, false);
}

static bool read_null(const reader *state, const dv_field *field) {
    unsigned presence = presence_of(state, field);
    bool is_needed =
        (presence & DV_MUST_APPEAR) || (field->flags & (DV_FIELD_KEY | DV_FIELD_REQUIRED));
    return (presence & DV_TAKES_NULL) || dv_json_takes_null(field, state->builder->options) ||
           dv_fail(state->builder->error, DV_ERROR_VALUE,
                   "found null, but the field is not nullable; give it a value%s",
                   is_needed ? "" : " or leave it out");
}

static bool read_field(reader *state, const dv_message *type, const dv_field *field,
                       dv_json_value value, void *message) {
    if (value.type == DV_JSON_NULL)
        return read_null(state, field);
    if (dv_field_is_repeated(field) ? is_dff_text(state, value) : needs_dff(state, field, value))
        return dv_dff_read_field(state->builder, type, field, message, value.text, value.size,
                                 state->depth);
    if (field->shape == DV_SHAPE_LIST)
        return read_list(state, field, value, message);
    if (field->shape == DV_SHAPE_MAP)
        return read_map(state, field, value, message);
    return dv_json_read_value(state, dv_value_site(field, field), value,
                              dv_field_set(field, message));
}

bool dv_json_skip_unknown_key(reader *state, const dv_message *type, dv_json_value key) {
    state->ignored_keys++;
    return state->builder->options->allow_unknown_fields ||
           (state->mapping && state->mapping->ignores_unknown_keys) ||
           dv_fail_unknown_field(state->builder->error, type, key.text, key.size);
}

static bool read_member(reader *state, const dv_message *type, void *member, void *message,
                        size_t first_flag) {
    dv_error *error = state->builder->error;
    dv_json_value key = dv_json_key(member);
    if (key.type == DV_JSON_BAD_STRING)
        return fail_bad_string(state);
    const dv_field *field = (state->mapping ? state->mapping->find_field
                                            : dv_message_find_field)(type, key.text, key.size);
    if (!field)
        return dv_json_skip_unknown_key(state, type, key);
    char *was_seen = &state->seen.data[first_flag + (size_t)(field - type->fields)];
    if (*was_seen)
        return dv_fail_repeated_field(error, field);
    *was_seen = true;
    const dv_field *other_member = dv_oneof_member(type, field, message);
    if (!read_field(state, type, field, dv_json_view(json_object_iter_value(member)), message))
        return dv_error_in_field(error, field->name);
    return !other_member || !dv_field_is_set(type, field, message) ||
           dv_fail_two_members(error, other_member, field);
}

static bool check_absent_fields(const reader *state, const dv_message *type, size_t first_flag) {
    for (size_t i = 0; state->mapping && i < type->n_fields; i++) {
        const dv_field *field = &type->fields[i];
        if (state->seen.data[first_flag + i] || !(presence_of(state, field) & DV_MUST_APPEAR))
            continue;
        dv_fail(state->builder->error, DV_ERROR_FIELD,
                "missing field: only an optional or message field may be left out");
        return dv_error_in_field(state->builder->error, field->name);
    }
    return true;
}

static void *read_message(reader *state, const dv_message *type, json_t *object) {
    size_t first_flag = state->seen.size;
    if (!dv_buffer_reserve(&state->seen, type->n_fields)) {
        dv_fail_memory(state->builder->error);
        return NULL;
    }
    if (!dv_json_descend(state))
        return NULL;
    memset(state->seen.data + first_flag, 0, type->n_fields);
    state->seen.size += type->n_fields;
    void *message = dv_message_new(state->builder, type);
    for (void *member = json_object_iter(object); member && message;
         member = json_object_iter_next(object, member)) {
        if (!read_member(state, type, member, message, first_flag))
            message = NULL;
    }
    if (message && !check_absent_fields(state, type, first_flag))
        message = NULL;
    state->depth--;
    state->seen.size = first_flag;
    return message;
}

static bool read_wrapper(reader *state, dv_site site, dv_json_value value, void *slot) {
    const dv_field *inner = &site.field->message->fields[0];
    void *wrapper = dv_message_new(state->builder, site.field->message);
    dv_slot_set_pointer(slot, wrapper);
    return wrapper && dv_json_read_value(state, dv_value_site(site.owner, inner), value,
                                         dv_field_set(inner, wrapper));
}

bool dv_json_read_plain(reader *state, dv_site site, dv_json_value value, void *slot) {
    const dv_builder *builder = state->builder;
    const dv_field *field = site.field;
    dv_kind kind = field->kind;
    dv_role role = dv_field_role(field);
    bool is_wide = kind == DV_KIND_INT64 || kind == DV_KIND_UINT64;
    bool is_number = kind == DV_KIND_INT32 || kind == DV_KIND_UINT32 || kind == DV_KIND_FLOAT ||
                     kind == DV_KIND_DOUBLE;
    bool is_object = kind == DV_KIND_MESSAGE && !dv_role_is_scalar(role);
    if (site.part == DV_SITE_KEY)
        return dv_json_read_quoted(builder, field, value.text, value.size, slot);
    if (role == DV_ROLE_WRAPPER)
        return read_wrapper(state, site, value, slot);
    if (needs_dff(state, field, value))
        return dv_dff_read_value(builder, field, slot, value.text, value.size, state->depth);

    if (value.type == DV_JSON_STRING && !is_number && !is_object && kind != DV_KIND_BOOL)
        return dv_json_read_quoted(builder, field, value.text, value.size, slot);
    if (value.type == DV_JSON_NUMBER && is_number)
        return dv_read_number(builder, kind, value.text, value.size, slot);
    if (value.type == DV_JSON_NUMBER && is_wide)
        return read_wide_number(state, kind, value, slot);
    if (value.type == DV_JSON_NUMBER && kind == DV_KIND_ENUM)
        return dv_read_enum_number(builder, field->enumeration, value.text, value.size, slot);
    if (value.type == DV_JSON_BOOL && kind == DV_KIND_BOOL) {
        *(protobuf_c_boolean *)slot = json_is_true(value.node);
        return true;
    }
    if (value.type == DV_JSON_OBJECT && is_object) {
        void *message = read_message(state, field->message, value.node);
        dv_slot_set_pointer(slot, message);
        return message != NULL;
    }
    return dv_json_fail_type(state, expected_form(field), dv_field_type_name(field), value);
}

bool dv_json_read_value(reader *state, dv_site site, dv_json_value value, void *slot) {
    const dv_converter *converter = dv_converter_at(state->mapping, site);
    return (converter && converter->read ? converter->read : dv_json_read_plain)(state, site, value,
                                                                                 slot);
}

void *dv_json_read_row(const dv_builder *builder, const dv_mapping *mapping, const dv_message *type,
                       const char *text, size_t size) {
    /* An empty map is an object, but no level. A dialect may also put an object around the row. */
    unsigned spare_depth = mapping ? 2 : 1;
    dv_json_tree tree;
    if (!dv_json_parse(&tree, text, size, builder->options, spare_depth, builder->error))
        return NULL;
    reader state = {.builder = builder,
                    .mapping = mapping,
                    .tree = &tree,
                    .seen = dv_buffer_make(&builder->options->allocator),
                    .scratch = dv_arena_make(builder->options)};
    const dv_field whole = {.name = "", .kind = DV_KIND_MESSAGE, .message = type};
    void *row = NULL;
    /* A bad string may lie in a field that was passed over. */
    bool ok = dv_json_read_value(&state, (dv_site){DV_SITE_ROW, &whole, &whole},
                                 dv_json_view(tree.root), (void *)&row) &&
              dv_json_check_strings(&state);
    dv_arena_release(&state.scratch);
    dv_buffer_free(&state.seen);
    json_decref(tree.root);
    return ok ? row : NULL;
}
