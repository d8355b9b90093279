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
