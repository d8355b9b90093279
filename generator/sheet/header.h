/* A sheet's header: the rows that name and describe its columns. */
#ifndef DV_SHEET_HEADER_H
#define DV_SHEET_HEADER_H

#include "sheet/header_find.h"

/* Takes each fault. `cell` has its place, and its text if it has one; a fault of the whole sheet
 * has the place {0, 0}. Both hold only during the call. */
typedef struct sheet_reporter {
    void (*report)(void *context, const sheet_cell *cell, const dv_error *error);
    void *context;
} sheet_reporter;

typedef struct sheet_header {
    uint32_t names_row;
    bool has_types;   /* four rows, not the names alone */
    size_t n_columns; /* without the # ones; 0 for an empty sheet. No name is there twice */
    const sheet_column *columns;
    sheet_place unread_name; /* the first name past an empty one, which is no column; or {0, 0} */
} sheet_header;

/* False after reporting one or more faults. */
bool sheet_read_header(const sheet_top *top, const dv_message *row_type,
                       const sheet_reporter *reporter, sheet_header *header);

/* Reports a CSV row that has more cells than the `width` of the names row. */
void sheet_report_long_row(const sheet_reporter *reporter, const sheet_row *row, uint32_t width);

#endif
