/* Where each row of a table came from, and which cell holds one of its values. */
#ifndef DV_IMPORT_LAYOUT_ROW_ORIGINS_H
#define DV_IMPORT_LAYOUT_ROW_ORIGINS_H

#include "import/layout/record_reader.h"

typedef struct table_part {
    const sheet_layout *layout;
    size_t first_row; /* a position in the table, from 0 */
} table_part;

/* Starts as {0}. */
typedef struct row_origins {
    table_part *parts;
    size_t n_parts;
    dv_buffer numbers; /* uint32_t: for each row, the number of its record in its sheet */
} row_origins;

/* The rows that are added from now on are from that sheet. */
void row_origins_start_part(row_origins *origins, const sheet_layout *layout);
void row_origins_add(row_origins *origins, uint32_t number);
void row_origins_free(row_origins *origins);

const sheet_layout *row_origin_layout(const row_origins *origins, size_t position);
uint32_t row_origin_number(const row_origins *origins, size_t position);

/* No cell's text is kept, so a sheet with an error is read again. That is done once for positions
 * that ascend. A finder starts with only its first two members set. */
typedef struct cell_finder {
    const row_origins *origins;
    const dv_options *options; /* the table's */
    const sheet_layout *layout;
    record_reader *records;
    sheet_record record;
    bool has_failed; /* the sheet could not be read again */
} cell_finder;

/* The cell of the value at `path` in a row, as in rewards[2].item. It holds until the next call. */
found_cell cell_finder_find(cell_finder *finder, size_t position, const char *path);
void cell_finder_close(cell_finder *finder);

#endif
