/* The rows that are left out because their key is empty, and what they hold. */
#ifndef DV_IMPORT_LAYOUT_LEFT_OUT_H
#define DV_IMPORT_LAYOUT_LEFT_OUT_H

#include "import/input_sheet.h"

/* Starts as {0}. */
typedef struct left_out_rows {
    size_t count;
    struct left_out_row *listed; /* up to --max-errors of them */
    size_t n_listed;
    sheet_place last;
} left_out_rows;

/* `cells` has a cell for each of the sheet's columns, and the one at `key` is empty. */
void left_out_add(left_out_rows *rows, const input_sheet *sheet, const sheet_row *cells,
                  size_t key);

void left_out_report(const left_out_rows *rows);

#endif
