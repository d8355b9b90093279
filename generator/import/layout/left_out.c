/* The rows that are left out because their key is empty, and what they hold. */
#include "import/layout/left_out.h"

enum { NAMED_CELLS = 8 };

typedef struct left_out_row {
    report_place key;
    const char *filled; /* "; it has a value in B6 (sold)" */
} left_out_row;

/* What keeps a row from being blank may not show, as with a checkbox that is not ticked. */
static const char *describe_filled(const input_sheet *sheet, const sheet_row *cells, size_t key) {
    const char *list = "";
    size_t count = 0;
    for (size_t i = 0; i < cells->n_cells; i++)
        if (i != key && !sheet_cell_is_blank(&cells->cells[i]) && ++count <= NAMED_CELLS)
            list =
                alloc_format("%s%s%s (%s)", list, *list ? ", " : "",
                             sheet_address_of(cells->cells[i].place).text, sheet->columns[i].name);
    if (count > NAMED_CELLS)
        list = alloc_format("%s and %s", list, plural(count - NAMED_CELLS, "more cell"));
    return count ? alloc_format("; it has a value in %s", list) : "";
}

void left_out_add(left_out_rows *rows, const input_sheet *sheet, const sheet_row *cells,
                  size_t key) {
    rows->count++;
    rows->last = cells->cells[key].place;
    if (report_max_errors() && rows->n_listed == report_max_errors())
        return;
    *PUSH(rows->listed, rows->n_listed) = (left_out_row){
        cell_place(sheet, &(sheet_cell){.place = rows->last}), describe_filled(sheet, cells, key)};
}

void left_out_report(const left_out_rows *rows) {
    for (size_t i = 0; i < rows->n_listed; i++) {
        const left_out_row *row = &rows->listed[i];
        report_left_out(&row->key, 1, "%s has an empty key, and is left out%s",
                        sheet_row_name(row->key.cell.row).text, row->filled);
    }
    size_t n_more = rows->count - rows->n_listed;
    if (n_more)
        report_left_out(NULL, n_more, "  and %s, down to %s", plural(n_more, "more row"),
                        sheet_address_of(rows->last).text);
}
