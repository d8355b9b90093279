/* Parses DFF, adds the defaults that it leaves out to its tree, and builds the value. */
#include "schema/cell_text.h"

#include "schema/facts.h"

/* A copy with another descriptor has another layout, and must have the aliases itself. */
static const dv_message *with_aliases(const dv_message *type) {
    const dv_message *twin = dv_facts_of_message(type)->with_aliases;
    return twin && twin->descriptor == type->descriptor ? twin : type;
}

static bool is_taken_as_typed(const dv_field *field, const char *text) {
    const dv_field *value =
        dv_field_role(field) == DV_ROLE_WRAPPER ? &field->message->fields[0] : field;
    return value->kind == DV_KIND_STRING && !dv_field_is_repeated(field) &&
           ((field->flags & DV_FIELD_TEXT) || !*text);
}

static bool parse(const dv_builder *scratch, const dv_field *field, dv_span text, unsigned depth,
                  dv_dff_value *tree) {
    dv_dff_scanner scanner = {scratch, text.text, text.text, text.text + text.size};
    return dv_dff_parse_all(&scanner, (dv_dff_target){.field = field, .depth = depth}, tree);
}

/* Whether the object names the field, or sets another member of its oneof. */
static bool decides(const dv_dff_value *object, const dv_field *field) {
    for (const dv_dff_value *member = object->first; member; member = member->next) {
        bool is_rival = field->oneof && member->field->oneof && member->kind != DV_DFF_UNSET &&
                        strcmp(field->oneof, member->field->oneof) == 0;
        if (member->field == field || is_rival)
            return true;
    }
    return false;
}

static bool add_member(const dv_builder *scratch, dv_dff_value *object, const dv_field *field,
                       const char *text, unsigned depth) {
    dv_dff_value *member = dv_arena_alloc(scratch->arena, sizeof *member);
    if (!member)
        return dv_arena_fail(scratch->arena, scratch->error);
    dv_span span = {text, strlen(text)};
    *member = (dv_dff_value){0};
    if (is_taken_as_typed(field, text))
        *member = (dv_dff_value){
            .kind = DV_DFF_SCALAR, .text = text, .size = span.size, .source = text, .field = field};
    else if (!parse(scratch, field, span, depth, member))
        return false;
    member->key = field->name;
    member->next = object->first;
    object->first = member;
    object->count++;
    return true;
}

/* The parser's limit on depth ends a default that holds itself. */
static bool add_defaults(const dv_builder *scratch, dv_dff_value *tree, unsigned depth) {
    if (tree->kind == DV_DFF_OBJECT) {
        depth++;
        const dv_message *type = tree->field->message;
        for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
             field++) {
            const char *text = dv_facts_of_field(type, field)->options.default_text;
            if (text && !decides(tree, field) && !add_member(scratch, tree, field, text, depth))
                return false;
        }
    }
    for (const dv_dff_value *child = tree->first; child; child = child->next) {
        if (!add_defaults(scratch, (dv_dff_value *)child, depth))
            return false;
    }
    return true;
}

bool dv_read_cell_text(const dv_builder *builder, const dv_message *type, const dv_field *field,
                       void *message, dv_span text, unsigned depth) {
    field = &with_aliases(type)->fields[field - type->fields];
    type = with_aliases(type);
    if (field->kind != DV_KIND_MESSAGE || !dv_facts_of_message(field->message)->holds_defaults)
        return dv_dff_read_field(builder, type, field, message, text.text, text.size, depth);
    dv_arena arena = dv_arena_make(builder->options);
    dv_builder scratch = {&arena, builder->options, builder->error};
    dv_dff_value tree = {0};
    bool ok = parse(&scratch, field, text, depth, &tree) && add_defaults(&scratch, &tree, depth) &&
              dv_dff_build_field(builder, &tree, type, message);
    dv_arena_release(&arena);
    return ok;
}

bool dv_read_default(const dv_builder *builder, const dv_message *type, const dv_field *field,
                     void *message, const char *text, unsigned depth) {
    dv_span span = {text, strlen(text)};
    if (!is_taken_as_typed(field, text))
        return dv_read_cell_text(builder, type, field, message, span, depth);
    return dv_dff_check_oneof(type, field, message, builder->error) &&
           dv_dff_convert(builder, field, span, dv_field_set(field, message));
}

static const dv_field *earlier_default_in_oneof(const dv_message *type, const dv_field *field) {
    for (const dv_field *other = type->fields; field->oneof && other < field; other++) {
        if (other->oneof && strcmp(other->oneof, field->oneof) == 0 &&
            dv_facts_of_field(type, other)->options.default_text)
            return other;
    }
    return NULL;
}

bool dv_check_default(const dv_message *type, const dv_field *field, const char *text,
                      dv_error *error) {
    const dv_field *rival = earlier_default_in_oneof(type, field);
    if (rival)
        return dv_fail(error, DV_ERROR_RULE,
                       "only one member of a oneof can have a default, and %s has one",
                       rival->name);
    dv_options options =
        dv_options_resolve(&(dv_options){.max_table_bytes = DV_DEFAULT_MAX_ROW_BYTES});
    dv_arena arena = dv_arena_make(&options);
    dv_error cause;
    dv_builder builder = {&arena, &options, &cause};
    void *message = dv_message_new(&builder, type);
    bool ok = message && (dv_read_default(&builder, type, field, message, text, 1) ||
                          dv_error_in_field(&cause, field->name));
    if (ok && !dv_field_is_set(type, field, message))
        ok = dv_fail(&cause, DV_ERROR_VALUE, "it gives no value");
    ok = ok && dv_rules_check_field(&builder, type, field, message, DV_FROM_TEXT);
    dv_arena_release(&arena);
    if (ok)
        return true;
    dv_phrase quoted = dv_quote(text, strlen(text));
    if (cause.code == DV_ERROR_LIMIT)
        return dv_fail(
            error, cause.code,
            "the default %s is too deep or too large; does it hold a message of its own type?",
            quoted.text);
    bool is_within = cause.path[0] && strcmp(cause.path, field->name) != 0;
    return dv_fail(error, cause.code, "the default %s is not valid: %s%s%s", quoted.text,
                   is_within ? cause.path : "", is_within ? ": " : "", cause.reason);
}
