/* The three public steps of devian/dff.h. */
#include "dff/tree.h"

#include "base/error.h"
#include "message/scalar.h"

static bool check_arguments(bool are_given, dv_error *error) {
    dv_error_clear(error);
    if (!are_given)
        dv_fail(error, DV_ERROR_ARGUMENT,
                "an argument is NULL, or is the result of the wrong step");
    return are_given;
}

/* `text` lies `offset` bytes into its cell. */
static const dv_dff_value *parse(const dv_builder *builder, dv_dff_target target, dv_span text,
                                 size_t offset) {
    /* The part before it is copied too, since errors count its characters. */
    char *cell = dv_arena_copy_text(builder->arena, text.text - offset, offset + text.size);
    dv_dff_value *value = cell ? dv_arena_alloc(builder->arena, sizeof *value) : NULL;
    if (!value) {
        dv_arena_fail(builder->arena, builder->error);
        return NULL;
    }
    *value = (dv_dff_value){0};
    dv_dff_scanner scanner = {builder, cell, cell + offset, cell + offset + text.size};
    return dv_dff_parse_all(&scanner, target, value) ? value : NULL;
}

const dv_dff_value *dv_dff_parse(dv_arena *arena, const char *text, size_t size,
                                 const dv_options *options, dv_error *error) {
    dv_options resolved = dv_options_resolve(options);
    dv_error first;
    dv_builder builder = {arena, &resolved, &first};
    dv_span span = {size ? text : "", size};
    if (!check_arguments(arena && span.text, error))
        return NULL;
    if (size > resolved.max_row_bytes) {
        dv_fail_row_size(error, resolved.max_row_bytes);
        return NULL;
    }
    if (!dv_check_string(span.text, size, error))
        return NULL;
    const dv_dff_value *value = parse(&builder, (dv_dff_target){0}, span, 0);
    /* a=b;c is no object, but a string may hold it. */
    builder.error = NULL;
    if (!value && first.code == DV_ERROR_SYNTAX)
        value = parse(&builder, (dv_dff_target){.no_objects = true}, span, 0);
    if (!value && error)
        *error = first;
    return value;
}

static const dv_dff_value *check(dv_arena *arena, const dv_dff_value *value, dv_dff_target target,
                                 const dv_options *options, dv_error *error) {
    dv_options resolved = dv_options_resolve(options);
    dv_builder builder = {arena, &resolved, error};
    return parse(&builder, target, (dv_span){value->source, value->source_size}, value->offset);
}

const dv_dff_value *dv_dff_check(dv_arena *arena, const dv_dff_value *value, const dv_field *field,
                                 const dv_options *options, dv_error *error) {
    if (!check_arguments(arena && value && field, error))
        return NULL;
    return check(arena, value, (dv_dff_target){.field = field, .depth = 1}, options, error);
}

const dv_dff_value *dv_dff_check_message(dv_arena *arena, const dv_dff_value *value,
                                         const dv_message *type, const dv_options *options,
                                         dv_error *error) {
    if (!check_arguments(arena && value && type, error))
        return NULL;
    dv_field *holder = dv_arena_alloc(arena, sizeof *holder);
    if (!holder) {
        dv_arena_fail(arena, error);
        return NULL;
    }
    *holder = (dv_field){.name = type->name, .kind = DV_KIND_MESSAGE, .message = type};
    return check(arena, value, (dv_dff_target){.field = holder}, options, error);
}

static bool has_field(const dv_message *type, const dv_field *field) {
    for (size_t i = 0; i < type->n_fields; i++)
        if (&type->fields[i] == field)
            return true;
    return false;
}

bool dv_dff_build(dv_arena *arena, const dv_dff_value *checked, const dv_message *type,
                  void *message, const dv_options *options, dv_error *error) {
    if (!check_arguments(arena && checked && type && message && has_field(type, checked->field),
                         error))
        return false;
    if (checked->field->shape == DV_SHAPE_LIST && checked->kind != DV_DFF_LIST &&
        checked->kind != DV_DFF_UNSET)
        return check_arguments(false, error);
    dv_options resolved = dv_options_resolve(options);
    dv_builder builder = {arena, &resolved, error};
    size_t size = type->descriptor->sizeof_message;
    void *copy = dv_arena_alloc(arena, size);
    if (!copy)
        return dv_arena_fail(arena, error);
    if (!dv_dff_build_field(&builder, checked, type, memcpy(copy, message, size)))
        return false;
    memcpy(message, copy, size);
    return true;
}

void *dv_dff_build_message(dv_arena *arena, const dv_dff_value *checked, const dv_options *options,
                           dv_error *error) {
    const dv_field *field = checked ? checked->field : NULL;
    if (!check_arguments(arena && field && field->kind == DV_KIND_MESSAGE &&
                             field->shape != DV_SHAPE_MAP && checked->kind != DV_DFF_LIST,
                         error))
        return NULL;
    dv_options resolved = dv_options_resolve(options);
    dv_builder builder = {arena, &resolved, error};
    if (checked->kind == DV_DFF_UNSET)
        return dv_message_new(&builder, field->message);
    void *message = NULL;
    return dv_dff_build_slot(&builder, checked, (void *)&message) ? message : NULL;
}
