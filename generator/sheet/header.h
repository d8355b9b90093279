/* A sheet's header: the rows that name and describe its columns. */
#ifndef DV_SHEET_HEADER_H
#define DV_SHEET_HEADER_H

#include "sheet/header_find.h"

/* Takes each error, warning and ## row. `cell` has its place, and its text if it has one; an error
 * of the whole sheet has the place {0, 0}. Arguments hold only during the call. */
typedef struct sheet_reporter {
    void (*report)(void *context, const sheet_cell *cell, const dv_error *error);
    void *context;
    void (*warn)(void *context, const sheet_cell *cell, const char *message); /* may be NULL */
    /* Takes a ## row, or the totals row of an Excel table. May be NULL. */
    void (*comment)(void *context, const sheet_row *row, bool is_totals);
} sheet_reporter;

static inline void sheet_warn(const sheet_reporter *reporter, const sheet_cell *cell,
                              const char *message) {
    if (reporter->warn)
        reporter->warn(reporter->context, cell, message);
}

typedef struct sheet_header {
    uint32_t names_row;
    bool has_types;   /* four rows, not the names alone */
    size_t n_columns; /* without the # ones; 0 for an empty sheet. No name is there twice */
    const sheet_column *columns;
    size_t key;       /* the first key column, by the header or the schema; else 0 */
    bool holds_texts; /* a string table, whose cells may be any words */
    bool has_titles;  /* something stands above it */
    bool is_prose;    /* --compat found no table, though the sheet is not empty */
} sheet_header;

/* False after reporting one or more faults. */
bool sheet_read_header(const sheet_top *top, const dv_message *row_type,
                       const sheet_reporter *reporter, sheet_header *header);

/* Whether the cell holds the column's name, in any letter case. */
bool sheet_repeats_name(const sheet_cell *cell, const sheet_column *column);

/* Reports a CSV row that has more cells than the `width` of the names row. */
void sheet_report_long_row(const sheet_reporter *reporter, const sheet_row *row, uint32_t width);

#endif
