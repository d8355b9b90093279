/* Reading an open sheet's rows, one at a time. */
#ifndef DV_SHEET_ROWS_H
#define DV_SHEET_ROWS_H

#include "sheet/grid/cell.h"

typedef struct sheet_rows sheet_rows;

typedef enum sheet_step { SHEET_FAILED = -1, SHEET_END, SHEET_ROW } sheet_step;

/* The next row, which holds until the next call. Nothing can be read after a failure. */
sheet_step sheet_rows_next(sheet_rows *rows, sheet_row *row, dv_error *error);

/* The merged ranges. A workbook lists them last, so they are known only after SHEET_END. */
const sheet_range *sheet_rows_merged(const sheet_rows *rows, size_t *count);

/* Takes NULL. */
void sheet_rows_close(sheet_rows *rows);

#endif
