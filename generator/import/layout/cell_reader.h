/* From a record's cells to a row, by the sheet's layout. */
#ifndef DV_IMPORT_LAYOUT_CELL_READER_H
#define DV_IMPORT_LAYOUT_CELL_READER_H

#include "import/layout/record.h"

typedef struct cell_reader {
    dv_builder builder;
    input_sheet *sheet;
    const sheet_record *record;
    bool is_checking; /* false for cells that were already read and checked once */
    bool has_failed;  /* set once an error is reported */
} cell_reader;

/* Sets the node's field of `message` from its cells in the record's `row`, if they hold a value.
 * Reports each bad cell, and sets node->is_bad if its own is one. */
void read_node(cell_reader *reader, layout_node *node, size_t row, void *message);

/* After all the fields of `message` are read: gives the node's field its default if its cells are
 * empty, and checks its rules. */
void complete_node(cell_reader *reader, layout_node *node, size_t row, void *message);

/* Makes a field unset again, whatever a failed read has left in it. */
void field_clear(const dv_message *type, const dv_field *field, void *message);

#endif
