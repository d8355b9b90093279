/* Addresses of cells, and finding a cell in its row. */
#include "sheet/grid/cell.h"

#include <math.h>
#include <stdio.h>

/* A whole number keeps a 16th digit while it is exact, since some program wrote it on purpose. */
char *sheet_format_shown(char *out, double value) {
    char *end = dv_format_double(out, value);
    if (end - out <= SHEET_SHOWN_DIGITS ||
        (value == floor(value) && fabs(value) <= (double)DV_MAX_SAFE_INTEGER))
        return end;
    char digits[40];
    size_t size = (size_t)snprintf(digits, sizeof digits, "%.*e", SHEET_SHOWN_DIGITS - 1, value);
    digits[1 + (value < 0)] = '.'; /* whatever the locale */
    /* Rounding must not bring a number that is too large to be exact back among the exact ones. */
    double rounded = 0;
    if (dv_parse_double(digits, size, &rounded) != DV_NUMBER_OK ||
        (fabs(value) > (double)DV_MAX_SAFE_INTEGER && fabs(rounded) <= (double)DV_MAX_SAFE_INTEGER))
        return end;
    return dv_format_double(out, rounded);
}

bool sheet_cell_is_value(const sheet_cell *cell) {
    if (cell->kind != SHEET_CELL_TEXT)
        return cell->kind >= SHEET_CELL_NUMBER && cell->kind <= SHEET_CELL_TIME;
    dv_span text = sheet_cell_trimmed(cell);
    double ignored = 0;
    return text.size && dv_is_digit(text.text[text.size - 1]) &&
           dv_parse_double(text.text, text.size, &ignored) == DV_NUMBER_OK;
}

sheet_cell sheet_row_cell(const sheet_row *row, uint32_t column) {
    size_t low = 0;
    for (size_t high = row->n_cells; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (row->cells[middle].place.column < column)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < row->n_cells && row->cells[low].place.column == column)
        return row->cells[low];
    return sheet_empty_cell(row->number, column);
}

bool sheet_check_computed(const sheet_cell *cell, dv_error *error) {
    if (cell->kind == SHEET_CELL_ERROR)
        return dv_fail(error, DV_ERROR_VALUE,
                       "the cell holds the spreadsheet error %s: fix the formula",
                       dv_quote(cell->text, cell->size).text);
    if (cell->kind == SHEET_CELL_PICTURE)
        return dv_fail(error, DV_ERROR_VALUE,
                       "the cell holds a picture, which cannot be exported: type the name of its "
                       "file instead, or start the column's name with #");
    if (cell->kind == SHEET_CELL_UNCOMPUTED)
        return dv_fail(error, DV_ERROR_VALUE,
                       "the formula was saved without its value: open the workbook in a "
                       "spreadsheet program and save it again");
    return true;
}
