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
    bool needs_types;  /* names alone would be an error, and so would an unknown type */
    bool infers_types; /* there is no schema, and names alone are fine */
    bool compat;       /* a column needs no type, and a sheet no header */
} sheet_top;

typedef struct sheet_header_place {
    size_t names; /* an index into the top's rows, of which there is at least one */
    bool has_types;
    uint32_t late_types_row; /* one that holds types, but after a blank row; or 0 */
    bool is_prose;           /* only with `compat`: the sheet has no types, no pk and no schema */
} sheet_header_place;

sheet_header_place sheet_find_header(const sheet_top *top, const dv_message *row_type);

/* The row that lies `offset` below the top's row `index`; one without cells if it is blank. */
sheet_row sheet_top_row_below(const sheet_top *top, size_t index, uint32_t offset);

/* What a column of that name holds, put in `value`; or NULL. `row_type` may be NULL. */
const dv_field *sheet_field_of(const dv_message *row_type, dv_span name, dv_field *value);

/* Whether the cells are mostly types, as in the second row of a header. */
bool sheet_row_is_types(const sheet_row *row);

/* Whether any cell is a number, a bool, a date or a time. */
bool sheet_row_holds_values(const sheet_row *row);

/* The names of a row: its first run of cells that are not blank, the # ones among them. A run of #
 * names alone counts only if no other follows it. */
sheet_row sheet_row_names(const sheet_row *row);

/* Whether a name marks a column of notes. */
static inline bool sheet_is_note(const sheet_cell *name) {
    return name->kind != SHEET_CELL_ERROR && dv_span_starts(sheet_cell_trimmed(name), "#");
}

/* Whether the cell is one that comments its row out, if it is the row's first. */
static inline bool sheet_starts_comment(const sheet_cell *cell) {
    return cell->kind == SHEET_CELL_TEXT && dv_span_starts(sheet_cell_trimmed(cell), "##");
}

#endif
