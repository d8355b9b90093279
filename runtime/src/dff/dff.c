/* From a cell's text to a field in one call. The tree lives in an arena of its own, so that a table
 * does not keep it, and a plain value needs none. */
#include "dff/dff.h"

#include "base/error.h"
#include "dff/tree.h"

/* Whether the text is one value with no punctuation to resolve. If so, trims it. */
static bool is_plain_value(const dv_builder *builder, const dv_field *field, dv_span *text) {
    if (field->shape != DV_SHAPE_SINGLE || text->size > builder->options->max_row_bytes ||
        (field->kind == DV_KIND_MESSAGE && !dv_role_is_scalar(field->message->role)))
        return false;
    dv_span value = dv_span_trim(*text);
    if (!value.size || (value.size == strlen("null") && dv_span_is(value, "null")))
        return false;
    char first = value.text[0];
    if (first == '[' || first == '{' || dv_dff_is_quote(first) ||
        (value.size == 1 && (first == '-' || first == '~')))
        return false;
    if (memchr(value.text, ',', value.size) || memchr(value.text, '\\', value.size))
        return false;
    *text = value;
    return true;
}

/* Builds into `destination`: a message of `type`, or a slot if `type` is NULL. */
static bool read_tree(const dv_builder *builder, dv_dff_target target, dv_span text,
                      const dv_message *type, void *destination) {
    dv_arena scratch = dv_arena_make(builder->options);
    scratch.allocator = builder->arena->allocator;
    dv_builder tree_builder = {&scratch, builder->options, builder->error};
    dv_dff_scanner scanner = {&tree_builder, text.text, text.text, text.text + text.size};
    dv_dff_value value = {0};
    bool ok = dv_dff_parse_all(&scanner, target, &value);
    if (ok && type)
        ok = dv_dff_build_field(builder, &value, type, destination);
    else if (ok && value.kind != DV_DFF_UNSET)
        ok = dv_dff_build_slot(builder, &value, destination);
    else if (ok)
        ok = dv_fail(builder->error, DV_ERROR_VALUE, "%s means unset, but a value is needed here",
                     dv_quote(text.text, text.size).text);
    dv_arena_release(&scratch);
    return ok;
}

bool dv_dff_read_field(const dv_builder *builder, const dv_message *type, const dv_field *field,
                       void *message, const char *text, size_t size, unsigned depth) {
    dv_span span = {text, size};
    if (is_plain_value(builder, field, &span))
        return dv_dff_convert(builder, field, span, dv_field_set(field, message));
    return read_tree(builder, (dv_dff_target){.field = field, .depth = depth}, span, type, message);
}

bool dv_dff_read_value(const dv_builder *builder, const dv_field *field, void *slot,
                       const char *text, size_t size, unsigned depth) {
    dv_dff_target target = {.field = field, .is_element = true, .depth = depth};
    return read_tree(builder, target, (dv_span){text, size}, NULL, slot);
}

bool dv_dff_check_options(const dv_options *options, dv_error *error) {
    (void)options;
    (void)error;
    return true;
}
