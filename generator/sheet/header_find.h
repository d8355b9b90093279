/* Finding the header among a sheet's first rows. */
#ifndef DV_SHEET_HEADER_FIND_H
#define DV_SHEET_HEADER_FIND_H

#include "sheet/column.h"
#include "sheet/grid/cell.h"

/* The header's rows, as offsets from names_row. */
enum { SHEET_NAMES_ROW, SHEET_TYPES_ROW, SHEET_OPTIONS_ROW, SHEET_COMMENTS_ROW };

/* The first rows of a sheet that are not blank. */
typedef struct sheet_top {
    const sheet_row *rows;
    size_t n_rows;
    dv_arena *arena;
    bool needs_types; /* names alone would be an error, and so would an unknown type */
} sheet_top;

typedef struct sheet_header_place {
    size_t names; /* an index into the top's rows, of which there is at least one */
    bool has_types;
    uint32_t late_types_row; /* one that holds types, but after a blank row; or 0 */
} sheet_header_place;

sheet_header_place sheet_find_header(const sheet_top *top, const dv_message *row_type);

/* The row that lies `offset` below the top's row `index`; one without cells if it is blank. */
sheet_row sheet_top_row_below(const sheet_top *top, size_t index, uint32_t offset);

/* The names of a row: its first run of cells that are not blank, the # ones among them. */
sheet_row sheet_row_names(const sheet_row *row);

/* Whether a name marks a column of notes. */
static inline bool sheet_is_note(const sheet_cell *name) {
    return name->kind != SHEET_CELL_ERROR && dv_span_starts(sheet_cell_trimmed(name), "#");
}

#endif
