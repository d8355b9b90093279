/* What a spreadsheet checks and shows while a designer types: drop-downs, bounds and hints. */
#ifndef DV_OUTPUT_WORKBOOK_VALIDATION_H
#define DV_OUTPUT_WORKBOOK_VALIDATION_H

#include "output/workbook/columns.h"

#include <xlsxwriter.h>

typedef struct long_list {
    const dv_enum *type;
    const text_list *choices;
} long_list;

/* The drop-downs that are too long to stand in their own rule go to one hidden sheet. */
typedef struct long_lists {
    long_list *items;
    size_t count;
} long_lists;

typedef struct cell_range {
    lxw_row_t first_row;
    lxw_col_t first_column;
    lxw_row_t last_row;
    lxw_col_t last_column;
} cell_range;

/* Whether the column's cells are numbers to the spreadsheet. Others need the format Text. */
bool column_is_numeric(const workbook_column *column);

lxw_error add_validation(lxw_worksheet *sheet, cell_range cells, const workbook_column *column,
                         long_lists *lists);

/* Adds the hidden sheet, if any list needs it. Call it after the other sheets. */
lxw_error write_long_lists(lxw_workbook *book, const long_lists *lists);

#endif
