/* The readers of a workbook's parts: its strings, styles and worksheets. */
#ifndef DV_SHEET_PARTS_H
#define DV_SHEET_PARTS_H

#include "sheet/grid/row_queue.h"
#include "sheet/xlsx/xml.h"

/* What a cell's number format makes of its number. */
typedef enum xlsx_format {
    XLSX_PLAIN,
    XLSX_GROUPED,
    XLSX_DATE,
    XLSX_DATE_AND_TIME,
    XLSX_TIME
} xlsx_format;

typedef struct xlsx_style {
    xlsx_format format;
    unsigned flags;      /* SHEET_CELL_PERCENT, UNIT and LOST_FORMAT */
    uint8_t clock_hours; /* after which a time starts again: 24, 1 for mm:ss, 0 for [h]:mm */
    bool has_digits;     /* the format says how many digits to show, as the next three do */
    uint8_t min_digits;  /* before the point */
    uint8_t min_decimals;
    uint8_t max_decimals;
} xlsx_style;

/* What the sheets of a workbook share. Starts as {0}. */
typedef struct xlsx_shared {
    dv_buffer strings;     /* back to back, each with its NUL */
    dv_buffer string_ends; /* size_t, past the NUL */
    dv_buffer styles;      /* xlsx_style */
    uint8_t *strings_read; /* NULL, or a bit for each string, set when the open sheet names it */
    size_t longest_string;
    bool compat; /* numbers keep all digits, texts their CR LF, and totals rows their cells */
    bool is_1904;
    bool computes_on_load; /* its writer left the formulas to the program that opens it */
    bool has_stale_formulas;
} xlsx_shared;

static inline size_t xlsx_string_count(const xlsx_shared *shared) {
    return shared->string_ends.size / sizeof(size_t);
}

/* A shared string, by an index below their count. It ends with a NUL. */
static inline dv_span xlsx_string(const xlsx_shared *shared, size_t index) {
    const size_t *ends = (const size_t *)(void *)shared->string_ends.data;
    size_t start = index ? ends[index - 1] : 0;
    return (dv_span){shared->strings.data + start, ends[index] - start - 1};
}

/* Whether each string that has its bit in `read` is the same in both. */
bool xlsx_same_strings(const xlsx_shared *earlier, const uint8_t *read, const xlsx_shared *shared);

/* These take over `part`, as xml_open does. */
bool xlsx_read_strings(sheet_part *part, xlsx_shared *shared, size_t max_row_bytes,
                       dv_error *error);
bool xlsx_read_styles(sheet_part *part, xlsx_shared *shared, dv_error *error);

/* Adds the totals row of an Excel table, if it has one, to `totals` as a sheet_range. */
bool xlsx_read_table(sheet_part *part, dv_buffer *totals, dv_error *error);

/* The cells in `totals` are left out, or marked. The ranges are sorted, and must outlive the rows.
 */
bool xlsx_start_sheet(sheet_part *part, const xlsx_shared *shared, const sheet_range *totals,
                      size_t n_totals, sheet_rows *rows);

/* The style that a number format's code, or the id of a built-in one, gives. */
xlsx_style xlsx_style_of_code(dv_span code);
xlsx_style xlsx_style_of_id(uint32_t id);

/* C7, where a missing part is 0; and A1:C7, A:C or 1:7. */
bool xlsx_parse_place(dv_span text, sheet_place *place);
bool xlsx_parse_range(dv_span text, sheet_range *range);

/* Adds to a cell what its formula and `stored` value tell: its flags, or that it is a picture. */
void xlsx_mark_formula(const xlsx_shared *shared, dv_span formula, dv_span stored,
                       sheet_cell *cell);

/* Gathers the text of a shared or inline string from the events within it: its <t> elements, but
 * not those of phonetic runs. */
typedef struct xlsx_text {
    dv_buffer *out;
    size_t start; /* of the string in `out` */
    size_t max_bytes;
    dv_error *error;
    unsigned piece_depth; /* of the open <t>, or 0 */
    unsigned skipped_depth;
    size_t piece_start;
} xlsx_text;

void xlsx_text_start(xlsx_text *text, const xml_tag *tag, unsigned depth);
bool xlsx_text_add(xlsx_text *text, dv_span piece);
void xlsx_text_end(xlsx_text *text, unsigned depth);

/* Takes the open element's text as a piece, whatever its name. */
static inline void xlsx_text_open_piece(xlsx_text *text, unsigned depth) {
    text->piece_depth = depth;
    text->piece_start = text->out->size;
}

/* Resolves _x000D_ and its like in place, and returns the new size. */
size_t xlsx_unescape(char *text, size_t size);

/* Room for the text of any number, date or time. */
typedef struct xlsx_scratch {
    char text[96];
} xlsx_scratch;

/* Each turns the stored text in `cell` into what the sheet shows, which may lie in `scratch`, and
 * sets its kind and flags. False if it is not a number, or not an ISO date. */
bool xlsx_show_number(sheet_cell *cell, const xlsx_style *style, const xlsx_shared *shared,
                      xlsx_scratch *scratch);
bool xlsx_show_iso_date(sheet_cell *cell, xlsx_format format, xlsx_scratch *scratch);

#endif
