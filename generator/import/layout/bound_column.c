/* Checks one column's name, type and options against the schema. */
#include "import/layout/bound_column.h"

#include "import/layout/unknown_name.h"
#include "schema/facts.h"

void split_ref(const char *ref, const char *own_domain, const char **domain, const char **table) {
    const char *dot = strchr(ref, '.');
    *domain = dot ? alloc_substring(ref, (size_t)(dot - ref)) : own_domain;
    *table = dot ? dot + 1 : ref;
}

const char *describe_type(const dv_field *field) {
    if (field->shape == DV_SHAPE_MAP)
        return alloc_format("map<%s,%s>", dv_field_type_name(&field->message->fields[0]),
                            dv_field_type_name(&field->message->fields[1]));
    return alloc_format("%s%s", dv_field_type_name(field),
                        field->shape == DV_SHAPE_LIST ? "[]" : "");
}

const dv_field *ruled_value(const dv_field *field) {
    if (field->shape == DV_SHAPE_MAP)
        field = &field->message->fields[1];
    return sheet_unwrapped(field);
}

const char *path_label(const path_step *steps, size_t n_steps) {
    const char *label = steps[0].field->name;
    for (const path_step *step = steps + 1; step < steps + n_steps; step++) {
        if (step->kind == PATH_FIELD)
            label = alloc_format("%s.%s", label, step->field->name);
        else if (step->kind == PATH_KEY && step->type->fields[0].kind == DV_KIND_STRING)
            label = alloc_format("%s[%s]", label, dv_quote(step->text.text, step->text.size).text);
        else
            label = alloc_format("%s[%.*s]", label, (int)step->text.size, step->text.text);
    }
    return label;
}

const path_step *bound_column_field(const bound_column *bound) {
    const path_step *last = &bound->steps[bound->n_steps - 1];
    return last->kind == PATH_FIELD ? last : last - 1;
}

/* That a list or map is required, or has a default, says nothing of one item. */
static dv_field_options declared_options(const bound_column *bound) {
    const path_step *owner = bound_column_field(bound);
    dv_field_options options = dv_facts_of_field(owner->type, owner->field)->options;
    if (owner != &bound->steps[bound->n_steps - 1]) {
        options.flags &= ~(uint32_t)DV_FIELD_REQUIRED;
        options.default_text = NULL;
    }
    return options;
}

static void keep_first(void *first, const char *reason) {
    if (!*(const char **)first)
        *(const char **)first = alloc_string(reason);
}

static const char *find_misfit(const sheet_column *column, const dv_field *field) {
    dv_field_type type = {field->kind, ruled_value(field)->kind, dv_field_is_repeated(field),
                          describe_type(field)};
    const char *reason = NULL;
    dv_options_check(&column->options, &type, keep_first, (void *)&reason);
    return reason;
}

static const char *describe_disagreement(const dv_option *option, const sheet_column *column,
                                         const dv_field *field, const dv_field_options *own) {
    if (option->flag == DV_FIELD_KEY)
        return alloc_format("the header says pk, but in the schema %s is not a key", field->name);
    if (option->type != DV_OPTION_TEXT)
        return alloc_format("the header says %s, but in the schema %s does not have that option",
                            option->name, field->name);
    return alloc_format("the header says %s:%s, but the schema says %s", option->name,
                        dv_option_get(&column->options, option).text,
                        dv_option_get(own, option).text);
}

/* A rule that a designer typed holds, even if the .proto does not have it yet. Returns what is
 * wrong with the options cell, or NULL. */
static const char *add_options(bound_column *bound) {
    const dv_field *field = bound_column_field(bound)->field;
    dv_field_options merged = bound->options;
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        if (!dv_option_merge_into(&merged, &bound->column->options, option))
            return describe_disagreement(option, bound->column, field, &merged);
    }
    const char *misfit = find_misfit(bound->column, field);
    if (!misfit)
        bound->options = merged;
    return misfit;
}

/* Two domains may each have a Price. Returns the field's, if the header names the other's. */
static const char *find_other_domain(const dv_schema_set *set, const sheet_column *column,
                                     const dv_field *field) {
    const char *named = NULL;
    const char *name = NULL;
    if (column->type.name)
        split_ref(column->type.name, NULL, &named, &name);
    if (field->shape == DV_SHAPE_MAP)
        field = &field->message->fields[1];
    const char *own = NULL;
    bool has_namesake = false;
    for (size_t i = 0; named && i < set->n_types; i++) {
        const dv_schema_type *type = &set->types[i];
        if (type->message == field->message && type->enumeration == field->enumeration)
            own = type->file->domain;
        else
            has_namesake |=
                same_text(type->file->domain, named) && same_text(type_local_name(type), name);
    }
    return has_namesake && !same_text(own, named) ? own : NULL;
}

static bool check_type(const dv_schema_set *set, input_sheet *sheet, const bound_column *bound) {
    const sheet_column *column = bound->column;
    dv_field value = path_step_value(&bound->steps[bound->n_steps - 1]);
    const char *domain = find_other_domain(set, column, &value);
    if (!domain && sheet_type_fits(&column->type, &value))
        return true;
    return cell_error(sheet, header_cell(sheet, column, SHEET_TYPES_ROW), DV_ERROR_VALUE,
                      "the header says \"%s\", but in the schema %s.%s is %s%s%s",
                      column->type.text, sheet->table->row->name,
                      path_label(bound->steps, bound->n_steps), describe_type(&value),
                      domain ? " of the domain " : "", domain ? domain : "");
}

/* Each field lies in a message, and each key in a map. */
static size_t depth_of(const column_path *path) {
    size_t depth = 0;
    for (size_t i = 0; i < path->n_steps; i++)
        depth += path->steps[i].kind == PATH_FIELD || path->steps[i].kind == PATH_KEY;
    return depth;
}

bound_column bind_column(const import_options *options, const dv_schema_set *set,
                         input_sheet *sheet, const sheet_column *column) {
    bound_column bound = {.column = column};
    column_path path;
    dv_error error;
    if (!column_path_resolve(sheet->table->row, sheet_span(column->name), &path, &error)) {
        if (!options->runtime.allow_unknown_fields)
            report_unknown_name(sheet, column, &error);
        return bound;
    }
    if (depth_of(&path) > options->runtime.max_depth) {
        sheet_cell name = header_cell(sheet, column, SHEET_NAMES_ROW);
        dv_fail_depth(&error, options->runtime.max_depth);
        cell_report(sheet, &name, &error);
        return bound;
    }
    bound.n_steps = path.n_steps;
    bound.steps = memcpy(alloc(path.n_steps, sizeof *path.steps), path.steps,
                         path.n_steps * sizeof *path.steps);
    bound.options = declared_options(&bound);
    bound.is_read = check_type(set, sheet, &bound);
    const char *problem = bound.is_read ? add_options(&bound) : NULL;
    bound.has_options = bound.is_read && !problem;
    if (problem)
        cell_error(sheet, header_cell(sheet, column, SHEET_OPTIONS_ROW), DV_ERROR_RULE, "%s",
                   problem);
    return bound;
}
