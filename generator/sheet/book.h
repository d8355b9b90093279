/* Workbooks and CSV files as sheets of typed cells, read a row at a time. */
#ifndef DV_SHEET_BOOK_H
#define DV_SHEET_BOOK_H

#include <devian/error.h>
#include <devian/options.h>
#include <stdint.h>

/* The size of a spreadsheet's grid. A CSV file may have more rows. */
#define SHEET_MAX_ROWS 1048576U
#define SHEET_MAX_COLUMNS 16384U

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

typedef enum sheet_cell_kind {
    SHEET_CELL_EMPTY,
    SHEET_CELL_TEXT,      /* as typed; every cell of a CSV file */
    SHEET_CELL_NUMBER,    /* 0.3 */
    SHEET_CELL_BOOL,      /* true or false */
    SHEET_CELL_DATE,      /* 2026-03-01, or 2026-03-01 09:30:15 */
    SHEET_CELL_TIME,      /* 36:00:00.250 */
    SHEET_CELL_ERROR,     /* #REF! */
    SHEET_CELL_UNCOMPUTED /* a formula that was saved without its value; the text is the formula */
} sheet_cell_kind;

typedef enum sheet_cell_flag {
    SHEET_CELL_GROUPED = 1 << 0,       /* a number that is shown with thousands separators */
    SHEET_CELL_DECIMAL_COMMA = 1 << 1, /* text from a semicolon file */
    SHEET_CELL_NO_SUCH_DAY = 1 << 2    /* a date that no calendar has; the text is its number */
} sheet_cell_flag;

typedef struct sheet_cell {
    const char *text; /* NUL-terminated UTF-8 for every kind, never NULL */
    size_t size;
    sheet_place place;
    sheet_cell_kind kind;
    unsigned flags; /* sheet_cell_flag */
} sheet_cell;

/* A row that holds something. Its cells are the ones that are not empty, from left to right. */
typedef struct sheet_row {
    uint32_t number;
    size_t n_cells;
    const sheet_cell *cells;
    uint32_t n_fields; /* of a CSV line, the empty ones too; 0 in a workbook */
} sheet_row;

typedef struct sheet_range {
    sheet_place first;
    sheet_place last;
} sheet_range;

typedef struct sheet_options {
    /* max_table_bytes bounds a CSV file and a workbook's unpacked parts, and max_row_bytes one
     * row's text. Zero takes the default. With threads above 1, a worksheet is unpacked beside the
     * caller's work. */
    dv_options limits;
    const char *encoding; /* iconv's name, for a CSV file without a byte-order mark; NULL: UTF-8 */
    bool drafts_schemas;  /* the caller checks the types of a sheet that has no schema */
} sheet_options;

typedef struct sheet_book sheet_book;
typedef struct sheet_rows sheet_rows;

/* Whether the path ends as a spreadsheet's does, be it one that we read or not (.xls, .ods). */
bool sheet_path_is_sheet(const char *path);

/* Whether it is the ~$ or .~lock. file that a spreadsheet keeps beside an open workbook. */
bool sheet_path_is_lock_file(const char *path);

/* Whether sheet_options.encoding may be this name. */
bool sheet_check_encoding(const char *encoding, dv_error *error);

/* Opens a workbook or a CSV file, told apart by content; the caller closes it. NULL on failure.
 * Errors here and below do not name the file or sheet; error->line is a row, or 0. */
sheet_book *sheet_book_open(const char *path, const sheet_options *options, dv_error *error);

/* The same for bytes, which must outlive the book. `path` only gives the stem and extension. */
sheet_book *sheet_book_open_memory(const char *path, const void *bytes, size_t size,
                                   const sheet_options *options, dv_error *error);

/* Takes NULL. */
void sheet_book_close(sheet_book *book);

/* The worksheets in their tabs' order; a CSV file has one, named by its stem. */
size_t sheet_book_count(const sheet_book *book);
const char *sheet_book_sheet_name(const sheet_book *book, size_t index);

/* The sheet's name up to any @, trimmed. NULL if it starts with #, and is to be passed over. */
const char *sheet_book_table_name(const sheet_book *book, size_t index);

typedef enum sheet_step { SHEET_FAILED = -1, SHEET_END, SHEET_ROW } sheet_step;

/* Starts reading a sheet, which may be done again later; the caller closes it before the book. A
 * book serves one open sheet at a time. NULL on failure. */
sheet_rows *sheet_rows_open(sheet_book *book, size_t index, dv_error *error);

/* The next row, which holds until the next call. Nothing can be read after a failure. */
sheet_step sheet_rows_next(sheet_rows *rows, sheet_row *row, dv_error *error);

/* The merged ranges. A workbook lists them last, so they are known only after SHEET_END. */
const sheet_range *sheet_rows_merged(const sheet_rows *rows, size_t *count);

/* Takes NULL. */
void sheet_rows_close(sheet_rows *rows);

#endif
