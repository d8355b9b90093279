/* How a format's reader gives its rows: it adds them to a queue, some at a time. */
#ifndef DV_SHEET_ROW_QUEUE_H
#define DV_SHEET_ROW_QUEUE_H

#include "sheet/grid/rows.h"

#include <devian/options.h>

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

/* NULL if out of memory. */
sheet_rows *sheet_rows_new(const dv_options *limits, dv_error *error);

/* Adds a cell to the row being read, with a copy of its text unless that outlives the sheet. An
 * empty text is left out. These fill rows->error. */
bool sheet_rows_add_cell(sheet_rows *rows, const sheet_cell *cell, bool is_shared);
bool sheet_rows_end_row(sheet_rows *rows, uint32_t number, uint32_t n_fields);

#endif
