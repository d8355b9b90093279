/* Workbooks and CSV files as sheets of typed cells, read a row at a time. */
#ifndef DV_SHEET_BOOK_H
#define DV_SHEET_BOOK_H

#include "sheet/csv/encoding.h"
#include "sheet/grid/rows.h"

#include <devian/options.h>

typedef struct sheet_options {
    /* max_table_bytes bounds a CSV file and a workbook's unpacked parts, and max_row_bytes one
     * row's text. Zero takes the default. With threads above 1, a worksheet is unpacked beside the
     * caller's work. */
    dv_options limits;
    const char *encoding; /* iconv's name, for a CSV file without a byte-order mark; NULL: UTF-8 */
    bool drafts_schemas;  /* the caller checks the types of a sheet that has no schema */
    bool infers_schemas;  /* such a sheet is as likely to have a header of names alone */
    bool compat;          /* read numbers and headers as Devian's Node builder does */
} sheet_options;

typedef struct sheet_book sheet_book;

/* Whether the path ends as a spreadsheet's does, be it one that we read or not (.xls, .ods). */
bool sheet_path_is_sheet(const char *path);

/* Whether it ends as a .csv or .tsv file, which is one sheet. */
bool sheet_path_is_text(const char *path);

/* Whether it is the ~$ or .~lock. file that a spreadsheet keeps beside an open workbook. */
bool sheet_path_is_lock_file(const char *path);

/* Opens a workbook or a CSV file, told apart by content; the caller closes it. NULL on failure.
 * Errors here and below do not name the file or sheet; error->line is a row, or 0. */
sheet_book *sheet_book_open(const char *path, const sheet_options *options, dv_error *error);

/* The same for bytes, which must outlive the book. `path` only gives the stem and extension. */
sheet_book *sheet_book_open_memory(const char *path, const void *bytes, size_t size,
                                   const sheet_options *options, dv_error *error);

/* The options that the book was opened with, defaults filled in. */
const sheet_options *sheet_book_options(const sheet_book *book);

/* False for a CSV file. */
bool sheet_book_is_workbook(const sheet_book *book);

/* Takes NULL. */
void sheet_book_close(sheet_book *book);

/* The worksheets in their tabs' order; a CSV file has one, named by its stem. */
size_t sheet_book_count(const sheet_book *book);
const char *sheet_book_sheet_name(const sheet_book *book, size_t index);

/* The sheet's name up to any @, trimmed. NULL if it starts with #, and is to be ignored. */
const char *sheet_book_table_name(const sheet_book *book, size_t index);

/* Whether reading a sheet of `book` would give what was read from one of `earlier`, an earlier
 * version of the file. It reads no rows, and says no when it cannot tell. */
bool sheet_book_same_sheet(const sheet_book *earlier, size_t earlier_index, const sheet_book *book,
                           size_t index);

/* Starts reading a sheet, which may be done again later; the caller closes it before the book. A
 * book serves one open sheet at a time. NULL on failure. */
sheet_rows *sheet_rows_open(sheet_book *book, size_t index, dv_error *error);

#endif
