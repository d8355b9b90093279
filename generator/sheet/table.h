/* A sheet as a table: its header, found under any title rows, and then its data rows. */
#ifndef DV_SHEET_TABLE_H
#define DV_SHEET_TABLE_H

#include "sheet/book.h"
#include "sheet/header.h"
#include "sheet/merged.h"

typedef struct sheet_table sheet_table;

/* Reads a sheet's header; the caller closes the table before the book. `row_type` is the sheet's
 * message if one is known, else NULL: it helps to find the header, and is not checked against it.
 * NULL after reporting one or more faults. The reporter is copied. */
sheet_table *sheet_table_open(sheet_book *book, size_t index, const dv_message *row_type,
                              const sheet_reporter *reporter);

/* Holds until the table is closed. */
const sheet_header *sheet_table_header(const sheet_table *table);

/* One of the header's rows, as SHEET_TYPES_ROW. It holds until the table is closed. */
sheet_row sheet_table_header_row(const sheet_table *table, uint32_t offset);

/* Ends the rows at the first whose key cell is empty, a blank row too, with a warning if anything
 * is lost by that. Call it before the first row is read. */
void sheet_table_stop_at_empty_key(sheet_table *table);

/* Warns of data among the header's rows or above them, which is not read. */
void sheet_table_warn_of_header(sheet_table *table, const dv_message *row_type);

/* The filter is asked once all rows have been read. */
void sheet_table_allow_merged(sheet_table *table, merged_filter filter);

/* The last ## row so far that has a key, or fills a cell outside the [] columns; or 0. */
uint32_t sheet_table_commented_record_row(const sheet_table *table);

/* Whether a blank row lies between the last data row that was read and the one before it. */
bool sheet_table_follows_blank_row(const sheet_table *table);

/* The next data row that is not blank or commented out, with exactly one cell for each of the
 * header's columns, empty ones too. It holds until the next call. A row that is malformed as a
 * whole is reported and skipped, and merged cells within the data are reported just before
 * SHEET_END. SHEET_FAILED follows the report of a fault that ends the reading. */
sheet_step sheet_table_next(sheet_table *table, sheet_row *row);

/* Takes NULL. */
void sheet_table_close(sheet_table *table);

#endif
