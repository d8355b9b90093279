/* What the workbook and CSV readers share: the book, and the batch of rows that they fill. */
#ifndef DV_SHEET_SOURCE_H
#define DV_SHEET_SOURCE_H

#include "core/error.h"
#include "dff/scan.h"
#include "sheet/book.h"

typedef struct sheet_entry {
    const char *name;
    const char *table;
} sheet_entry;

struct sheet_book {
    dv_options limits; /* resolved */
    bool drafts_schemas;
    dv_arena arena;
    dv_buffer file;
    size_t n_sheets;
    sheet_entry *sheets;
    struct xlsx_book *workbook; /* NULL for CSV */
    dv_buffer decoded;
    dv_span csv;
    char separator;
    bool is_spaced; /* a space follows each separator, and belongs to no cell */
};

struct sheet_rows {
    dv_options limits; /* resolved */

    /* Adds any number of rows, and sets `is_done` at the end of the sheet. */
    bool (*fill)(sheet_rows *rows);
    void (*release)(void *reader);
    void *reader;
    bool is_done;
    dv_error error; /* handed out after the rows before it */

    dv_buffer batch; /* sheet_row */
    dv_buffer cells; /* sheet_cell: the batch's, and then those of the row being read */
    dv_buffer texts; /* those that the cells own, likewise */
    size_t next_row;
    size_t next_cell;
    size_t next_text;
    size_t open_cells; /* of the row being read */
    size_t open_bytes;
    size_t sheet_bytes;
    dv_buffer merged; /* sheet_range */
};

/* A dv_buffer as an array: a new last element, not zeroed, or NULL if out of memory. */
static inline void *sheet_push(dv_buffer *array, size_t size) {
    if (!dv_buffer_reserve(array, size))
        return NULL;
    array->size += size;
    return array->data + array->size - size;
}

static inline dv_span sheet_span(const char *text) {
    return (dv_span){text, strlen(text)};
}

static inline dv_span sheet_cell_span(const sheet_cell *cell) {
    return (dv_span){cell->text, cell->size};
}

static inline bool sheet_span_ends(dv_span span, const char *word) {
    size_t size = strlen(word);
    return span.size >= size && dv_span_is(dv_span_after(span, span.size - size), word);
}

/* NULL if out of memory. */
sheet_rows *sheet_rows_new(const dv_options *limits, dv_error *error);

/* Adds a cell to the row being read, with a copy of its text unless that outlives the sheet. An
 * empty text is left out. These fill rows->error. */
bool sheet_rows_add_cell(sheet_rows *rows, const sheet_cell *cell, bool is_shared);
bool sheet_rows_end_row(sheet_rows *rows, uint32_t number, uint32_t n_fields);

/* Fills a sheet's entry from its name. */
bool sheet_entry_init(sheet_book *book, sheet_entry *entry, dv_span name, dv_error *error);

/* Each reader fills in the book from a file's bytes, and starts a sheet's rows. */
bool sheet_csv_open(sheet_book *book, dv_span bytes, const char *encoding, char likely_separator,
                    dv_error *error);
bool sheet_csv_start(const sheet_book *book, sheet_rows *rows);
bool sheet_xlsx_open(sheet_book *book, dv_span bytes, dv_error *error);
bool sheet_xlsx_start(sheet_book *book, size_t index, sheet_rows *rows);
void sheet_xlsx_close(struct xlsx_book *workbook);

/* Points `text` at the file's text as UTF-8, which may lie in `decoded`. */
bool sheet_decode(dv_span *text, const char *encoding, size_t max_bytes, dv_buffer *decoded,
                  dv_error *error);

#endif
