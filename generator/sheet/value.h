/* From one cell to one field of a row. */
#ifndef DV_SHEET_VALUE_H
#define DV_SHEET_VALUE_H

#include "sheet/column.h"
#include "sheet/grid/cell.h"

/* A column and the field that it fills. The column's type must fit the field. */
typedef struct sheet_binding {
    const sheet_column *column;
    const dv_message *row_type;
    const dv_field *field;
    bool compat;         /* string cells as typed, and JSON allowed in class cells */
    unsigned depth;      /* the messages around the field; 0 counts as the row alone */
    bool fills_defaults; /* the field's message has fields with a default */
} sheet_binding;

/* Sets the field of `row`, or leaves it if the cell means unset. builder->options->time_zone must
 * be the domain's. On failure the field may be partly set, and builder->error has the reason and a
 * path that starts below the field. */
bool sheet_read_cell(const dv_builder *builder, const sheet_binding *binding,
                     const sheet_cell *cell, void *row);

/* Whether the column's cells are taken as typed, so that - and null are values. */
bool sheet_is_prose(const sheet_binding *binding);

/* Whether --compat reads the trimmed text as JSON. */
bool sheet_is_json(const dv_field *field, dv_span text);

/* Whether there is a non-breaking space among those around the cell's text. */
bool sheet_cell_has_pasted_spaces(const sheet_cell *cell);

/* Whether the column's cells are split as the Node builder splits them. */
bool sheet_is_compat_string_list(const sheet_binding *binding);

#endif
