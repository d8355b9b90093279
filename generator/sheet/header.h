/* Finding and reading a header among a sheet's first rows. */
#ifndef DV_SHEET_HEADER_H
#define DV_SHEET_HEADER_H

#include "sheet/source.h"
#include "sheet/table.h"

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

/* False after reporting one or more faults. */
bool sheet_read_header(const sheet_top *top, const dv_message *row_type,
                       const sheet_reporter *reporter, sheet_header *header);

/* The row that lies `offset` below the top's row `index`; one without cells if it is blank. */
sheet_row sheet_top_row_below(const sheet_top *top, size_t index, uint32_t offset);

/* The row's cell in that column, which may be an empty one. */
sheet_cell sheet_row_cell(const sheet_row *row, uint32_t column);

/* The names of a row: its first run of cells that are not blank, the # ones among them. */
sheet_row sheet_row_names(const sheet_row *row);

static inline sheet_cell sheet_empty_cell(uint32_t row, uint32_t column) {
    return (sheet_cell){"", 0, {row, column}, SHEET_CELL_EMPTY, 0};
}

static inline dv_span sheet_cell_trimmed(const sheet_cell *cell) {
    return dv_span_trim(sheet_cell_span(cell));
}

/* Whether a name marks a column of notes. */
static inline bool sheet_is_note(const sheet_cell *name) {
    return name->kind != SHEET_CELL_ERROR && dv_span_starts(sheet_cell_trimmed(name), "#");
}

/* The field inside a wrapper, or the field itself. */
static inline const dv_field *sheet_unwrapped(const dv_field *field) {
    return dv_field_role(field) == DV_ROLE_WRAPPER ? &field->message->fields[0] : field;
}

static inline bool sheet_copy(dv_arena *arena, dv_span text, const char **copy, dv_error *error) {
    *copy = dv_arena_copy_text(arena, text.text, text.size);
    return *copy || dv_arena_fail(arena, error);
}

bool sheet_is_identifier(dv_span text, bool allows_dots);

/* Refuses a formula's error, and a formula without a value. */
bool sheet_check_computed(const sheet_cell *cell, dv_error *error);

/* Reports a CSV row that has more cells than the `width` of the names row. */
void sheet_report_long_row(const sheet_reporter *reporter, const sheet_row *row, uint32_t width);

#endif
