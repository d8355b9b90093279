/* A table's changes as a grid: a line for each row, and a column for each field that is set. */
#ifndef DV_OUTPUT_DIFF_DIFF_GRID_H
#define DV_OUTPUT_DIFF_DIFF_GRID_H

#include "output/diff/table_diff.h"

/* In the order of the columns. A row's name, its first text field, stays beside its key. */
typedef enum column_role { COLUMN_KEY, COLUMN_NAME, COLUMN_CHANGED, COLUMN_OTHER } column_role;

typedef struct grid_cell {
    const char *values[SIDES]; /* JSON, or NULL for unset */
    bool differs;
} grid_cell;

typedef struct grid_column {
    const char *path;
    const dv_field *field;
    column_role role;
    bool has_changes; /* in a row that is on both sides */
    uint64_t order;
    grid_cell *cells; /* one for each line */
} grid_column;

typedef struct diff_grid {
    grid_column *columns;
    size_t n_columns;
    size_t n_lines; /* the first of the changes */
} diff_grid;

/* In alloc() memory. It has as many lines as a browser can show: see MAX_CELLS. */
diff_grid diff_grid_of(const table_diff *diff, const dv_options *options);

#endif
