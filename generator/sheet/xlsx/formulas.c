/* What a formula's text tells about the value that was saved with it. */
#include "sheet/xlsx/parts.h"

/* WPS keeps a cell's picture as DISPIMG(...); Excel and Google Sheets have IMAGE(...). */
static bool shows_picture(dv_span formula) {
    formula = dv_span_after(formula, dv_span_starts(formula, "_xlfn.") ? strlen("_xlfn.") : 0);
    return dv_span_starts(formula, "dispimg(") || dv_span_starts(formula, "image(");
}

/* SUM(B2:B9) or SUBTOTAL(9,B2:B9), in B10 or further down. */
static bool sums_cells_above(dv_span formula, sheet_place place) {
    char mark = dv_span_starts(formula, "subtotal(") ? ',' : '(';
    if ((mark == '(' && !dv_span_starts(formula, "sum(")) || !sheet_span_ends(formula, ")"))
        return false;
    const char *before = memchr(formula.text, mark, formula.size);
    if (!before)
        return false;
    dv_span argument = dv_span_after(formula, (size_t)(before + 1 - formula.text));
    argument.size--;
    sheet_range range;
    return xlsx_parse_range(argument, &range) && range.first.column == place.column &&
           range.last.column == place.column && range.last.row < place.row;
}

void xlsx_mark_formula(const xlsx_shared *shared, dv_span formula, dv_span stored,
                       sheet_cell *cell) {
    if (shows_picture(formula))
        cell->kind = SHEET_CELL_PICTURE;
    if (sums_cells_above(formula, cell->place))
        cell->flags |= SHEET_CELL_SUM;
    if (shared->has_stale_formulas)
        cell->flags |= SHEET_CELL_STALE;
    if (shared->computes_on_load && dv_span_is(stored, "0"))
        cell->flags |= SHEET_CELL_PLACEHOLDER;
}
