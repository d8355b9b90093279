/* What the schema's checks cannot see: a `default` or an `only` that a header adds to a field. */
#include "import/header_options.h"

#include "schema/cell_text.h"

/* NULL if a header alone can keep the field from other audiences. */
static const char *only_problem(const dv_field_options *declared, bool is_nested) {
    if (is_nested)
        return "write `only` in the .proto, since this field's message may be used elsewhere too";
    if (declared->flags & DV_FIELD_REQUIRED)
        return "write `only` in the .proto too; the field is required there, so other audiences "
               "could not load their rows";
    return NULL;
}

void check_header_options(const import_options *options, input_sheet *sheet,
                          const sheet_column *column, const dv_message *type, const dv_field *field,
                          const dv_field_options *merged, bool is_nested) {
    const dv_field_options *declared = &dv_facts_of_field(type, field)->options;
    sheet_cell cell = header_cell(sheet, column, SHEET_OPTIONS_ROW);
    const char *problem = dv_options_key_problem(merged);
    dv_error error;
    if (!problem && merged->default_text &&
        !dv_check_default(type, field, merged->default_text, &error))
        problem = error.reason;
    bool adds_only = merged->only && !declared->only;
    if (!problem && adds_only)
        problem = only_problem(declared, is_nested);
    if (problem)
        cell_error(sheet, cell, DV_ERROR_RULE, "%s", problem);
    else if (adds_only && dv_audience_is_typo(options->audience, merged->only))
        cell_warning(sheet, cell,
                     "left out, because it is only for \"%s\" and the audience is \"%s\"; is one "
                     "of the two misspelt?",
                     merged->only, options->audience);
}
