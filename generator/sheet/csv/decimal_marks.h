/* Points and commas in the numbers of a file with semicolons. Such files come mostly from where 1,5
 * is a decimal and 1.200 is 1200, but not always. */
#ifndef DV_SHEET_DECIMAL_MARKS_H
#define DV_SHEET_DECIMAL_MARKS_H

#include "sheet/grid/cell.h"

/* The marks that were seen where they cannot separate thousands, as in 0.5. Starts as {0}. */
typedef struct decimal_marks {
    uint8_t in_file;
    uint8_t in_column[SHEET_MAX_COLUMNS + 1];
} decimal_marks;

void decimal_marks_add(decimal_marks *marks, uint32_t column, dv_span text);

/* The sheet_cell_flags of a cell with that text. */
unsigned decimal_marks_flags(const decimal_marks *marks, uint32_t column, dv_span text);

#endif
