/* Cells that can be read, but may not mean what they are read as. Each function gives the text of
 * its warning, or NULL. */
#include "sheet/doubts.h"

#include "sheet/compat/list_items.h"

#define AS_TEXT "format the cell as Text and type it again"

static const char *doubt_formula(const sheet_cell *cell) {
    if (cell->flags & SHEET_CELL_PLACEHOLDER)
        return "the formula was never computed, and 0 is only what the program that wrote it saves "
               "instead: open the workbook in a spreadsheet program, recalculate it and save it";
    if (cell->flags & SHEET_CELL_STALE)
        return "the formula's value may be old, because the workbook is not computed when it is "
               "saved: set its calculation to Automatic and save it again";
    return NULL;
}

static size_t count_digits(dv_span text) {
    size_t count = 0;
    while (count < text.size && dv_is_digit(text.text[count]))
        count++;
    return count;
}

static dv_span without_sign(dv_span text) {
    return dv_span_after(text, text.size && (text.text[0] == '-' || text.text[0] == '+'));
}

/* A spreadsheet keeps 15 digits of what is typed, and makes the 16th a zero. */
static bool may_have_lost_a_digit(dv_span text) {
    text = without_sign(text);
    return text.size == 16 && count_digits(text) == 16 && sheet_span_ends(text, "0") &&
           !sheet_span_ends(text, "0000");
}

static const char *doubt_number_cell(const dv_field *value, const sheet_cell *cell) {
    bool is_string = value->kind == DV_KIND_STRING;
    bool is_integer = value->kind <= DV_KIND_UINT64;
    if (cell->flags & SHEET_CELL_LOST_FORMAT)
        return "the workbook has lost this cell's format, so a date or a time is read as a plain "
               "number: open it in a spreadsheet program, check the cell and save it again";
    if (is_string && cell->flags & (SHEET_CELL_OTHER_DIGITS | SHEET_CELL_PERCENT | SHEET_CELL_UNIT))
        return "the string is the cell's plain number, without the zeros, rounding or signs that "
               "its format shows, so 0007 becomes 7: " AS_TEXT;
    if (is_integer && cell->flags & SHEET_CELL_PERCENT && !dv_span_is(sheet_cell_span(cell), "0"))
        return "the cell is formatted as a percentage, so 100% is the whole number 1: remove the "
               "format, or make the column a float";
    if (dv_field_role(value) == DV_ROLE_DURATION && cell->flags & SHEET_CELL_UNIT)
        return "the number is read as seconds, whatever unit its format shows: type the unit too, "
               "as in 5m or 250ms";
    if ((is_string || is_integer) && may_have_lost_a_digit(sheet_cell_span(cell)))
        return "a spreadsheet keeps only 15 digits of a number, so the last digit may have become "
               "0: " AS_TEXT;
    return NULL;
}

/* 1.23457E+15, which is all that a spreadsheet saves of a long number in a CSV file. */
static bool is_shortened_number(dv_span text) {
    if (text.size < 7 || !dv_is_digit(text.text[0]) || (text.text[1] != '.' && text.text[1] != ','))
        return false;
    text = dv_span_after(text, 2);
    text = dv_span_after(text, count_digits(text));
    return text.size == 4 && text.text[0] == 'E' && text.text[1] == '+' &&
           count_digits(dv_span_after(text, 2)) == 2;
}

/* A whole number that the column's type cannot hold. One that ends in zeros is likely rounded. */
static bool is_too_exact(dv_kind kind, dv_span text) {
    text = without_sign(text);
    if (text.size < 8 || text.size > 19 || count_digits(text) != text.size ||
        sheet_span_ends(text, "000"))
        return false;
    uint64_t number = 0;
    for (size_t i = 0; i < text.size; i++)
        number = number * 10 + (uint64_t)(text.text[i] - '0');
    return number != (kind == DV_KIND_FLOAT ? (uint64_t)(float)number : (uint64_t)(double)number);
}

static const char *doubt_decimal(const sheet_cell *cell) {
    if (cell->flags & SHEET_CELL_POINT_MAY_GROUP)
        return "the point is read as a decimal point, so 1.200 is 1.2, but in a file with "
               "semicolons it may separate thousands: type 1200, or 1,2";
    if (cell->flags & SHEET_CELL_COMMA_MAY_GROUP)
        return "the comma is read as a decimal comma, so 1,200 is 1.2, but other numbers in the "
               "file have decimal points, so it may separate thousands: type 1200, or 1.2";
    return NULL;
}

/* A game cannot find a row by a key that holds more than can be seen. */
static const char *doubt_key(const sheet_binding *binding, const sheet_cell *cell) {
    static const char *const unseen[] = {
        "\xC2\xA0",     "\xC2\xAD",     "\xE2\x80\x8B", "\xE2\x80\x8E", "\xE2\x80\x8F",
        "\xE2\x81\xA0", "\xEF\xBB\xBF", "\t",           "\n",           "\r"};
    dv_span text = sheet_cell_trimmed(cell);
    bool keeps_spaces = (binding->field->flags | binding->column->options.flags) & DV_FIELD_TEXT;
    bool has_unseen =
        keeps_spaces && text.size && text.size < cell->size && !sheet_cell_has_pasted_spaces(cell);
    for (size_t at = 0; at < text.size; at++)
        for (size_t i = 0; (unsigned char)(text.text[at] - ' ') > '~' - ' ' && i < DV_COUNT(unseen);
             i++)
            has_unseen |= dv_span_starts(dv_span_after(text, at), unseen[i]);
    return has_unseen
               ? "the key holds a space or another character that cannot be seen, so the game "
                 "will not find it by what the cell shows: type it again"
               : NULL;
}

/* Lists, classes and maps. */

/* Whether the comma at `at` is within a number, as in 1,000 or 0,05, and not as in 01,02. */
static bool splits_a_number(dv_span text, size_t at) {
    size_t start = at;
    while (start > 0 && dv_is_digit(text.text[start - 1]))
        start--;
    dv_span after = dv_span_after(text, at + 1);
    return start < at && at - start <= 3 && (text.text[start] != '0' || at - start == 1) &&
           count_digits(after) >= 2 && after.text[0] == '0';
}

static bool starts_with_key(dv_span line) {
    for (size_t i = 0; i < line.size && !strchr("\n;,", line.text[i]); i++)
        if (line.text[i] == '=')
            return i > 0;
    return false;
}

/* `before` is the last character before the line break that is not a space. */
static const char *doubt_line_break(const dv_field *field, char before, dv_span rest) {
    if (strchr(",;[{", before))
        return NULL;
    rest = dv_span_trim(rest);
    if (!rest.size || strchr(",;]}", rest.text[0]))
        return NULL;
    if (!dv_dff_has_members(field))
        return "a line break does not separate the items of a list: use a comma between them, or "
               "put the item in quotes if it has several lines";
    if (!starts_with_key(rest))
        return NULL;
    return "a line break does not separate keys, so the next line joins the value before it: use "
           "; between keys, or put the value in quotes if it has several lines";
}

static const char *doubt_separators(const dv_field *field, dv_span text) {
    if (!memchr(text.text, '\n', text.size) && !sheet_span_find(text, sheet_span(",0")))
        return NULL;
    char before = '['; /* as at the start of any value */
    char quote = '\0';
    for (size_t i = 0; i < text.size; i++) {
        char character = text.text[i];
        const char *doubt = NULL;
        if (character == '\\')
            i++;
        else if (quote)
            quote = (char)(character == quote ? '\0' : quote);
        else if (dv_dff_is_quote(character) && strchr(",;[{=", before))
            quote = character;
        else if (character == '\n' && before != '\n')
            doubt = doubt_line_break(field, before, dv_span_after(text, i));
        else if (character == ',' && splits_a_number(text, i))
            doubt = "a comma separates the items of a list, so 1,000 is the two items 1 and 000: "
                    "type numbers without thousands separators, and with a decimal point";
        if (doubt)
            return doubt;
        if (!dv_is_space(character) || character == '\n')
            before = (char)(character == '\n' && strchr(",;[{=", before) ? ',' : character);
    }
    return NULL;
}

static bool loses_a_bracket(const sheet_binding *binding, dv_span text) {
    return sheet_is_compat_string_list(binding) && compat_list_body(text).size + 1 == text.size;
}

const char *sheet_cell_doubt(const sheet_binding *binding, const sheet_cell *cell) {
    const dv_field *field = binding->field;
    /* Most cells are too short for any doubt of a single number, bool or enum. */
    if (!cell->flags && cell->size < 8 && field->shape == DV_SHAPE_SINGLE &&
        field->kind != DV_KIND_STRING && field->kind != DV_KIND_MESSAGE)
        return NULL;
    const dv_field *value = sheet_unwrapped(field);
    bool is_decimal = value->kind == DV_KIND_FLOAT || value->kind == DV_KIND_DOUBLE;
    if (cell->kind == SHEET_CELL_EMPTY || cell->kind >= SHEET_CELL_ERROR)
        return NULL;
    if (cell->flags & (SHEET_CELL_PLACEHOLDER | SHEET_CELL_STALE))
        return doubt_formula(cell);
    if (cell->flags & SHEET_CELL_HIDDEN_HOURS && dv_field_role(value) == DV_ROLE_DURATION)
        return "the duration is longer than the cell's format shows, as when 36:00:00 is shown as "
               "12:00:00, or 1:30:00 as 30:00: format the cell as [h]:mm:ss to see all of it";
    if (is_decimal && !binding->compat && is_too_exact(value->kind, sheet_cell_span(cell)))
        return "the number is rounded, because a float holds about 7 digits and a double about 16: "
               "make the column a long, or a double if it is a float";
    if (cell->kind == SHEET_CELL_NUMBER)
        return doubt_number_cell(value, cell);
    if (loses_a_bracket(binding, sheet_cell_span(cell)))
        return "--compat drops the bracket at one end of the cell, as the Node builder does: to "
               "keep it, put the whole list in [ ]";
    if (dv_field_is_repeated(field) || dv_dff_has_members(value))
        return doubt_separators(field, sheet_cell_span(cell));
    if (is_decimal || dv_field_role(value) == DV_ROLE_DURATION)
        return doubt_decimal(cell);
    if (value->kind == DV_KIND_STRING && is_shortened_number(sheet_cell_span(cell)))
        return "this looks like a long number that a spreadsheet has shortened: " AS_TEXT;
    return field->flags & DV_FIELD_KEY && field->kind == DV_KIND_STRING ? doubt_key(binding, cell)
                                                                        : NULL;
}
