/* Where a cell is, and how a spreadsheet writes that. */
#ifndef DV_SUPPORT_CELL_ADDRESS_H
#define DV_SUPPORT_CELL_ADDRESS_H

#include <stdint.h>

/* Physical and 1-based: C7 is row 7, column 3. A part that does not apply is 0. */
typedef struct sheet_place {
    uint32_t row;
    uint32_t column;
} sheet_place;

typedef struct sheet_address {
    char text[24];
} sheet_address;

/* "C7"; "7" without a column; "" without a row. */
sheet_address sheet_address_of(sheet_place place);

#endif
