/* The error for a column whose name leads to no field, with its likeliest cause. */
#ifndef DV_IMPORT_LAYOUT_UNKNOWN_NAME_H
#define DV_IMPORT_LAYOUT_UNKNOWN_NAME_H

#include "import/input_sheet.h"

/* `error` is that of column_path_resolve. */
void report_unknown_name(input_sheet *sheet, const sheet_column *column, const dv_error *error);

#endif
