/* A record: the rows of a sheet that make one row of its table. */
#ifndef DV_IMPORT_LAYOUT_RECORD_H
#define DV_IMPORT_LAYOUT_RECORD_H

#include "import/layout/layout.h"

typedef struct sheet_record {
    uint32_t number; /* of its first row */
    size_t n_rows;
    size_t n_columns;
    const sheet_cell *cells; /* row after row */
} sheet_record;

static inline const sheet_cell *record_cell(const sheet_record *record, size_t row, size_t column) {
    return &record->cells[row * record->n_columns + column];
}

/* One of its rows, from 0. */
static inline sheet_row record_row(const sheet_record *record, size_t row) {
    const sheet_cell *cells = record_cell(record, row, 0);
    return (sheet_row){.number = cells->place.row, .n_cells = record->n_columns, .cells = cells};
}

/* Whether a leaf's cell is neither blank nor a word for unset. */
bool cell_has_value(const layout_node *leaf, const sheet_cell *cell);

/* Whether any of the node's cells in that row has a value. Below a [], those of all rows count. */
bool node_has_value(const layout_node *node, const sheet_record *record, size_t row);

/* One possible item of a list or map: its node, and the row that it is read from. */
typedef struct record_item {
    layout_node *node;
    size_t row;
} record_item;

size_t node_item_count(const layout_node *list, const sheet_record *record);
record_item node_item(const layout_node *list, size_t row, size_t index);

/* Whether the list gets the item: it has a value or a default. */
bool item_is_present(record_item item, const sheet_record *record);

typedef struct found_cell {
    sheet_cell cell;  /* only its row is set, if no cell holds the value */
    const char *path; /* with the indexes of the header */
} found_cell;

/* The cell behind the path of an error in the row that was read from `record`. */
found_cell record_find_cell(const sheet_layout *layout, const sheet_record *record,
                            const char *path);

#endif
