/* An .xlsx workbook as grids. */
#ifndef DV_SHEET_WORKBOOK_H
#define DV_SHEET_WORKBOOK_H

#include "sheet/grid/row_queue.h"

typedef struct xlsx_book xlsx_book;

/* `bytes` must outlive the workbook, which the caller closes. NULL on failure. */
xlsx_book *xlsx_open(dv_span bytes, const dv_options *limits, bool compat, dv_error *error);

/* The worksheets, in their tabs' order. */
size_t xlsx_sheet_count(const xlsx_book *workbook);
const char *xlsx_sheet_name(const xlsx_book *workbook, size_t index);

/* Makes a worksheet the reader of `rows`. On failure rows->error has the reason. */
bool xlsx_start(xlsx_book *workbook, size_t index, sheet_rows *rows);

/* As sheet_book_same_sheet. */
bool xlsx_same_sheet(const xlsx_book *earlier, size_t earlier_index, const xlsx_book *workbook,
                     size_t index);

/* Takes NULL. */
void xlsx_close(xlsx_book *workbook);

#endif
