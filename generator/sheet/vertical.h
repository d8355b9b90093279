/* Vertical sheets, whose names run down a column. They are read as if they were turned. */
#ifndef DV_SHEET_VERTICAL_H
#define DV_SHEET_VERTICAL_H

#include "sheet/book.h"

/* Takes NULL. */
bool sheet_is_vertical(const dv_message *row_type);

/* As sheet_rows_open, but each row is a column of the sheet, and its number has SHEET_TURNED.
 * Titles above the names and # columns are left out. The whole sheet is held in memory, and may
 * have SHEET_MAX_COLUMNS rows. */
sheet_rows *sheet_rows_open_turned(sheet_book *book, size_t index, const dv_message *row_type,
                                   dv_error *error);

/* One of our messages about rows and columns, with those words exchanged if `row` has SHEET_TURNED.
 * Text in double quotes stays. The result comes from alloc(). */
const char *sheet_turn_words(uint32_t row, const char *message);

#endif
