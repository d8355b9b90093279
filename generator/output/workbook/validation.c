/* A column's rules as the spreadsheet's data validation. */
#include "output/workbook/validation.h"

#include "output/workbook/dff_writer.h"
#include "output/workbook/xlsx_text.h"
#include "schema/facts.h"
#include "sheet/column.h"

#include <float.h>

#define LISTS_SHEET "#lists" /* export passes over a sheet whose name starts with # */

enum { MAX_RULE_CHARACTERS = 255 };

/* libxlsxwriter 1.1.4 copies the formula of a long drop-down twice, and frees one copy. Only
 * LeakSanitizer calls these two. */
const char *__lsan_default_suppressions(void) {
    return "leak:lxw_strdup\n";
}

const char *__lsan_default_options(void) {
    return "print_suppressions=0";
}

bool column_is_numeric(const workbook_column *column) {
    dv_kind kind = sheet_unwrapped(column->field)->kind;
    return !dv_field_is_repeated(column->field) &&
           (kind == DV_KIND_INT32 || kind == DV_KIND_UINT32 || kind == DV_KIND_FLOAT ||
            kind == DV_KIND_DOUBLE);
}

static const char *number_text(double value) {
    char text[DV_NUMBER_ROOM];
    return alloc_substring(text, (size_t)(dv_format_double(text, value) - text));
}

/* "From 1 to 99.", or "". */
static const char *bounds_text(const dv_field *field) {
    bool has_min = field->flags & DV_FIELD_MIN;
    bool has_max = field->flags & DV_FIELD_MAX;
    if (has_min && has_max)
        return alloc_format("From %s to %s. ", number_text(field->min), number_text(field->max));
    if (has_min || has_max)
        return alloc_format("At %s %s. ", has_min ? "least" : "most",
                            number_text(has_min ? field->min : field->max));
    return "";
}

static const char *example_text(const dv_field *field) {
    if (field->shape == DV_SHAPE_MAP)
        return "As in key=value; key=value. ";
    if (dv_dff_has_members(field))
        return field->shape == DV_SHAPE_LIST ? "As in [a=1; b=2, a=3; b=4]. " : "As in a=1; b=2. ";
    if (field->shape == DV_SHAPE_LIST)
        return "Put commas between the items. ";
    switch (dv_field_role(field)) {
    case DV_ROLE_TIMESTAMP:
        return "As in 2026-03-01 09:30. ";
    case DV_ROLE_DURATION:
        return "As in 90s or 1h30m. ";
    case DV_ROLE_VARIANT:
        return "As in i:10, f:3.5 or s:text. ";
    default:
        return sheet_unwrapped(field)->kind == DV_KIND_BYTES ? "As in hex:0a1b. " : "";
    }
}

/* Shown while a cell is selected. NULL if there is nothing to say. */
static char *hint_of(const workbook_column *column, const char *default_text) {
    const dv_field *field = column->field;
    char *hint = alloc_format(
        "%s%s%s%s%s%s", example_text(field), field->flags & DV_FIELD_REQUIRED ? "Required. " : "",
        field->flags & DV_FIELD_UNIQUE ? "Different in each row. " : "", bounds_text(field),
        field->ref_table ? alloc_format("A key of %s. ", field->ref_table) : "",
        default_text
            ? alloc_format("Empty means %s. ", dv_quote(default_text, strlen(default_text)).text)
            : "");
    if (!*hint)
        return NULL;
    hint[strlen(hint) - 1] = '\0';
    return xlsx_shorten(hint, MAX_RULE_CHARACTERS);
}

static void set_bounds(lxw_data_validation *rule, const workbook_column *column, cell_range cells) {
    const dv_field *field = column->field;
    dv_kind kind = sheet_unwrapped(field)->kind;
    bool is_whole = kind != DV_KIND_FLOAT && kind != DV_KIND_DOUBLE;
    bool has_min = field->flags & DV_FIELD_MIN;
    bool has_max = field->flags & DV_FIELD_MAX;
    rule->error_message =
        alloc_format("Type a %snumber. %s", is_whole ? "whole " : "", bounds_text(field));
    if (!column_is_numeric(column)) { /* a 64-bit number, which is text */
        char cell[LXW_MAX_CELL_NAME_LENGTH];
        lxw_rowcol_to_cell(cell, cells.first_row, cells.first_column);
        rule->validate = has_min || has_max ? LXW_VALIDATION_TYPE_CUSTOM_FORMULA : rule->validate;
        rule->value_formula = alloc_format(
            "=AND(%s,%s)",
            has_min ? alloc_format("VALUE(%s)>=%s", cell, number_text(field->min)) : "TRUE",
            has_max ? alloc_format("VALUE(%s)<=%s", cell, number_text(field->max)) : "TRUE");
        return;
    }
    if (!is_whole && !has_min && !has_max)
        return;
    double least = !is_whole ? -FLT_MAX : kind == DV_KIND_INT32 ? INT32_MIN : 0;
    double most = !is_whole ? FLT_MAX : kind == DV_KIND_INT32 ? (double)INT32_MAX : UINT32_MAX;
    rule->validate = is_whole ? LXW_VALIDATION_TYPE_INTEGER : LXW_VALIDATION_TYPE_DECIMAL;
    rule->minimum_number = has_min ? field->min : least;
    rule->maximum_number = has_max ? field->max : most;
    rule->value_number = has_min ? field->min : field->max;
    if (has_min == has_max || is_whole)
        rule->criteria = LXW_VALIDATION_CRITERIA_BETWEEN;
    else
        rule->criteria = has_min ? LXW_VALIDATION_CRITERIA_GREATER_THAN_OR_EQUAL_TO
                                 : LXW_VALIDATION_CRITERIA_LESS_THAN_OR_EQUAL_TO;
}

/* What a cell may hold: each value's name, and its aliases. */
static text_list *enum_choices(const workbook_column *column) {
    const dv_enum *type = column->field->enumeration;
    const dv_enum_facts *facts = dv_facts_of_field(column->type, column->field)->enumeration;
    text_list *choices = alloc(1, sizeof *choices);
    dff_writer writer = {0};
    for (size_t i = 0; i < type->n_values; i++) {
        list_add(choices, alloc_string(dff_of_text(&writer, type->values[i].name)));
        for (size_t a = 0; facts && a < facts->values[i].n_aliases; a++)
            list_add(choices, alloc_string(dff_of_text(&writer, facts->values[i].aliases[a])));
    }
    dv_buffer_free(&writer.text);
    return choices;
}

/* The rule holds them as one string with commas, which must not be read as a formula either. */
static bool fits_in_rule(const text_list *choices) {
    size_t size = 0;
    for (size_t i = 0; i < choices->count; i++) {
        if (strpbrk(choices->items[i], ",;\"=\r\n\t") || strstr(choices->items[i], "_x"))
            return false;
        size += strlen(choices->items[i]) + 1;
    }
    return size < MAX_RULE_CHARACTERS;
}

static void set_choices(lxw_data_validation *rule, const text_list *choices) {
    char **items = alloc(choices->count + 1, sizeof *items);
    for (size_t i = 0; i < choices->count; i++)
        items[i] = alloc_string(choices->items[i]);
    rule->validate = LXW_VALIDATION_TYPE_LIST;
    rule->value_list = (void *)items; /* const in later versions of the library */
}

static void set_enum_choices(lxw_data_validation *rule, const workbook_column *column,
                             long_lists *lists) {
    const text_list *choices = enum_choices(column);
    if (fits_in_rule(choices)) {
        set_choices(rule, choices);
        return;
    }
    size_t index = 0;
    while (index < lists->count && lists->items[index].type != column->field->enumeration)
        index++;
    if (index == lists->count)
        *PUSH(lists->items, lists->count) = (long_list){column->field->enumeration, choices};
    char range[LXW_MAX_CELL_RANGE_LENGTH];
    lxw_rowcol_to_range_abs(range, 0, (lxw_col_t)index, (lxw_row_t)choices->count - 1,
                            (lxw_col_t)index);
    rule->validate = LXW_VALIDATION_TYPE_LIST_FORMULA;
    rule->value_formula = alloc_format("='" LISTS_SHEET "'!%s", range);
}

lxw_error add_validation(lxw_worksheet *sheet, cell_range cells, const workbook_column *column,
                         long_lists *lists) {
    const char *default_text = dv_facts_of_field(column->type, column->field)->options.default_text;
    lxw_data_validation rule = {.validate = LXW_VALIDATION_TYPE_ANY,
                                .input_message = hint_of(column, default_text)};
    dv_kind kind = dv_field_is_repeated(column->field) ? DV_KIND_MESSAGE
                                                       : sheet_unwrapped(column->field)->kind;
    if (kind == DV_KIND_ENUM)
        set_enum_choices(&rule, column, lists);
    else if (kind == DV_KIND_BOOL)
        set_choices(&rule, &(text_list){(const char *[]){"TRUE", "FALSE"}, 2});
    else if (kind <= DV_KIND_DOUBLE)
        set_bounds(&rule, column, cells);
    if (rule.validate == LXW_VALIDATION_TYPE_ANY && !rule.input_message)
        return LXW_NO_ERROR;
    if (default_text) /* the designer may mean - for unset */
        rule.error_type = LXW_VALIDATION_ERROR_TYPE_WARNING;
    return worksheet_data_validation_range(sheet, cells.first_row, cells.first_column,
                                           cells.last_row, cells.last_column, &rule);
}

lxw_error write_long_lists(lxw_workbook *book, const long_lists *lists) {
    if (lists->count == 0)
        return LXW_NO_ERROR;
    lxw_worksheet *sheet = workbook_add_worksheet(book, LISTS_SHEET);
    if (!sheet)
        return LXW_ERROR_CREATING_TMPFILE;
    worksheet_hide(sheet);
    dv_buffer scratch = {0};
    lxw_error error = LXW_NO_ERROR;
    bool has_more = true;
    for (lxw_row_t row = 0; has_more; row++) {
        has_more = false;
        for (size_t i = 0; i < lists->count && !error; i++) {
            const text_list *choices = lists->items[i].choices;
            if (row >= choices->count)
                continue;
            has_more = true;
            error = worksheet_write_string(sheet, row, (lxw_col_t)i,
                                           xlsx_escape(choices->items[row], &scratch), NULL);
        }
    }
    dv_buffer_free(&scratch);
    return error;
}
