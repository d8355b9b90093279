/* Where a cell is, and how a spreadsheet writes that. */
#ifndef DV_SUPPORT_CELL_ADDRESS_H
#define DV_SUPPORT_CELL_ADDRESS_H

#include <stdint.h>

/* Physical and 1-based: C7 is row 7, column 3. A part that does not apply is 0. */
typedef struct sheet_place {
    uint32_t row;
    uint32_t column;
} sheet_place;

/* A vertical sheet is read as if it were turned, so that its columns are rows. Their numbers have
 * this flag, and so does each place that is made from them. */
#define SHEET_TURNED 0x80000000U

/* The place as the designer sees it. */
static inline sheet_place sheet_place_shown(sheet_place place) {
    return place.row & SHEET_TURNED ? (sheet_place){place.column, place.row - SHEET_TURNED} : place;
}

typedef struct sheet_address {
    char text[24];
} sheet_address;

/* "C7"; "7" or "C" for a whole row or column; "" for neither. */
sheet_address sheet_address_of(sheet_place place);

/* "row 7", or "column C" in a vertical sheet. */
sheet_address sheet_row_name(uint32_t number);

#endif
