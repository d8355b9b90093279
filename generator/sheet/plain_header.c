/* The widest row is usually the names. It may also be captions above them, or a row of data with a
 * note beside it. */
#include "sheet/plain_header.h"

/* Whether the row is all words, and a row below it has a number or a date. */
static bool heads_values(const sheet_top *top, size_t index) {
    sheet_row names = sheet_row_names(&top->rows[index]);
    if (sheet_row_holds_values(&names))
        return false;
    for (size_t i = index + 1; i < top->n_rows; i++)
        if (sheet_row_holds_values(&top->rows[i]))
            return true;
    return false;
}

static bool is_usually_filled(const sheet_top *top, uint32_t column) {
    size_t n_filled = 0;
    for (size_t i = 0; i < top->n_rows; i++)
        n_filled += sheet_row_cell(&top->rows[i], column).size > 0;
    return n_filled * 2 > top->n_rows;
}

/* Whether `names` lacks only those of the widest row's columns that most rows leave empty. */
static bool covers_data(const sheet_top *top, const sheet_row *names, const sheet_row *widest) {
    if (names->n_cells < 2 || names->n_cells * 2 < widest->n_cells || sheet_is_note(names->cells) ||
        sheet_row_holds_values(names))
        return false;
    for (size_t i = 0; i < widest->n_cells; i++) {
        uint32_t column = widest->cells[i].place.column;
        if (!sheet_row_cell(names, column).size && is_usually_filled(top, column))
            return false;
    }
    return true;
}

static bool holds_only_identifiers(const sheet_row *names) {
    for (size_t i = 0; i < names->n_cells; i++) {
        dv_span name = sheet_cell_trimmed(&names->cells[i]);
        const char *bracket = memchr(name.text, '[', name.size);
        name.size = bracket ? (size_t)(bracket - name.text) : name.size;
        if (!sheet_is_note(&names->cells[i]) && !sheet_is_identifier(name, true))
            return false;
    }
    return true;
}

/* "Item number, Price" above "id, price" above "1, 50". */
static bool holds_captions(const sheet_top *top, size_t index) {
    if (index + 2 >= top->n_rows)
        return false;
    sheet_row captions = sheet_row_names(&top->rows[index]);
    sheet_row names = sheet_row_names(&top->rows[index + 1]);
    sheet_cell first_value = sheet_row_cell(&top->rows[index + 2], names.cells->place.column);
    return names.n_cells > 1 && names.n_cells == captions.n_cells &&
           !holds_only_identifiers(&captions) && holds_only_identifiers(&names) &&
           sheet_cell_is_value(&first_value);
}

size_t sheet_find_plain_names(const sheet_top *top, size_t widest) {
    if (heads_values(top, widest))
        return widest + holds_captions(top, widest);
    sheet_row widest_names = sheet_row_names(&top->rows[widest]);
    for (size_t i = 0; i < widest; i++) {
        sheet_row names = sheet_row_names(&top->rows[i]);
        if (covers_data(top, &names, &widest_names))
            return i;
    }
    return widest;
}
