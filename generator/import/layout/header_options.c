/* What the schema's checks cannot see: a `default` or an `only` that a header adds to a field. */
#include "import/layout/header_options.h"

#include "schema/cell_text.h"

/* The audience that is nearly `only`, or NULL. */
static const char *find_near_audience(const import_options *options, const char *only) {
    for (size_t i = 0; i < options->audiences.count; i++)
        if (dv_audience_is_typo(options->audiences.items[i], only))
            return options->audiences.items[i];
    return dv_audience_is_typo(options->audience, only) ? options->audience : NULL;
}

void check_header_options(const import_options *options, input_sheet *sheet,
                          const sheet_binding *target, const dv_field_options *merged) {
    const dv_message *type = target->row_type;
    const dv_field *field = target->field;
    const dv_field_options *declared = &dv_facts_of_field(type, field)->options;
    sheet_cell cell = header_cell(sheet, target->column, SHEET_OPTIONS_ROW);
    const char *problem = dv_options_key_problem(merged);
    dv_error error;
    if (!problem && merged->default_text &&
        !dv_check_default(type, field, merged->default_text, &error))
        problem = error.reason;
    bool adds_only = merged->only && !declared->only;
    const char *audience = adds_only ? find_near_audience(options, merged->only) : NULL;
    if (problem)
        cell_error(sheet, cell, DV_ERROR_RULE, "%s", problem);
    else if (audience)
        cell_warning(sheet, cell,
                     "left out, because it is only for \"%s\" and the audience is \"%s\"; is one "
                     "of the two misspelt?",
                     merged->only, audience);
}

static bool is_declared(const dv_option *option, dv_option_value given, dv_option_value declared) {
    if (!declared.is_given || option->type != DV_OPTION_NUMBER)
        return declared.is_given;
    return option->merge == DV_MERGE_GREATER ? declared.number >= given.number
                                             : declared.number <= given.number;
}

const char *options_only_in_header(const bound_column *bound) {
    const path_step *owner = bound_column_field(bound);
    const dv_field_options *declared = &dv_facts_of_field(owner->type, owner->field)->options;
    sheet_base base = bound->column->type.base;
    bool is_narrow = base >= SHEET_TYPE_BYTE && base <= SHEET_TYPE_USHORT;
    const char *names = is_narrow && !(declared->flags & DV_FIELD_MAX) ? "range" : NULL;
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        dv_option_value given = dv_option_get(&bound->column->options, option);
        bool has_effect = option->merge != DV_MERGE_IGNORE || same_text(option->name, "ref");
        if (given.is_given && has_effect && option->flag != DV_FIELD_TEXT &&
            !is_declared(option, given, dv_option_get(declared, option)))
            names = names ? alloc_format("%s, %s", names, option->name) : option->name;
    }
    return names;
}
