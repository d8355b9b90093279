/* The grid: a sheet as rows of cells, whatever file it came from. */
#ifndef DV_SHEET_CELL_H
#define DV_SHEET_CELL_H

#include "sheet/grid/span.h"

#include "support/cell_address.h"

#include <stdint.h>

/* The size of a spreadsheet's grid. A CSV file may have more rows. */
#define SHEET_MAX_ROWS 1048576U
#define SHEET_MAX_COLUMNS 16384U

/* Of a number, a spreadsheet shows no more. */
#define SHEET_SHOWN_DIGITS 15

typedef enum sheet_cell_kind {
    SHEET_CELL_EMPTY,
    SHEET_CELL_TEXT,       /* as typed; every cell of a CSV file */
    SHEET_CELL_NUMBER,     /* 0.3 */
    SHEET_CELL_BOOL,       /* true or false */
    SHEET_CELL_DATE,       /* 2026-03-01, or 2026-03-01 09:30:15 */
    SHEET_CELL_TIME,       /* 36:00:00.250 */
    SHEET_CELL_ERROR,      /* #REF! */
    SHEET_CELL_UNCOMPUTED, /* a formula that was saved without its value; the text is the formula */
    SHEET_CELL_PICTURE
} sheet_cell_kind;

typedef enum sheet_cell_flag {
    SHEET_CELL_GROUPED = 1 << 0,       /* a number that is shown with thousands separators */
    SHEET_CELL_DECIMAL_COMMA = 1 << 1, /* text from a semicolon file */
    SHEET_CELL_NO_SUCH_DAY = 1 << 2,   /* a date that no calendar has; the text is its number */

    /* What the cell's format does to its number. */
    SHEET_CELL_OTHER_DIGITS = 1 << 3, /* 7 is shown as 0007 or 7.00, or 7.5 as 8 */
    SHEET_CELL_PERCENT = 1 << 4,
    SHEET_CELL_UNIT = 1 << 5,         /* it is shown with other text, as in 5 min or $5 */
    SHEET_CELL_HIDDEN_HOURS = 1 << 6, /* 36 hours are shown as 12:00 */
    SHEET_CELL_LOST_FORMAT = 1 << 7,  /* the workbook does not have the format */

    /* What its formula is. */
    SHEET_CELL_PLACEHOLDER = 1 << 8, /* 0, from a program that does not compute formulas */
    SHEET_CELL_STALE = 1 << 9,       /* not computed again when the workbook was saved */
    SHEET_CELL_SUM = 1 << 10,        /* of the cells above it */

    /* Text from a semicolon file where that mark could be a thousands separator. */
    SHEET_CELL_POINT_MAY_GROUP = 1 << 11,
    SHEET_CELL_COMMA_MAY_GROUP = 1 << 12,

    SHEET_CELL_TOTALS = 1 << 13, /* in an Excel table's totals row; only --compat gets such cells */
    SHEET_CELL_LEADING_ZEROS = 1 << 14 /* one kind of SHEET_CELL_OTHER_DIGITS: 0007 */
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

static inline dv_span sheet_cell_span(const sheet_cell *cell) {
    return (dv_span){cell->text, cell->size};
}

static inline sheet_cell sheet_empty_cell(uint32_t row, uint32_t column) {
    return (sheet_cell){"", 0, {row, column}, SHEET_CELL_EMPTY, 0};
}

static inline bool sheet_is_visible_ascii(char character) {
    return character > ' ' && character <= '~';
}

/* It is called several times for each cell, and few have anything to trim. */
static inline dv_span sheet_cell_trimmed(const sheet_cell *cell) {
    bool is_trim = !cell->size || (sheet_is_visible_ascii(cell->text[0]) &&
                                   sheet_is_visible_ascii(cell->text[cell->size - 1]));
    return is_trim ? sheet_cell_span(cell) : dv_span_trim(sheet_cell_span(cell));
}

/* Whether the cell is empty, or holds only spaces of any kind. */
static inline bool sheet_cell_is_blank(const sheet_cell *cell) {
    return !sheet_cell_trimmed(cell).size;
}

/* Whether it is a number, a bool, a date or a time, or a number that a CSV file holds as text. */
bool sheet_cell_is_value(const sheet_cell *cell);

/* Writes a number as a spreadsheet shows it, as dv_format_double would. Returns the text's end. */
char *sheet_format_shown(char *out, double value);

/* The row's cell in that column, which may be an empty one. */
sheet_cell sheet_row_cell(const sheet_row *row, uint32_t column);

/* Refuses a formula's error, a formula without a value, and a picture. */
bool sheet_check_computed(const sheet_cell *cell, dv_error *error);

#endif
