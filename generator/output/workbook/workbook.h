/* Writing the workbook that a designer starts from. */
#ifndef DV_OUTPUT_WORKBOOK_WORKBOOK_H
#define DV_OUTPUT_WORKBOOK_WORKBOOK_H

#include "support/report.h"

/* What one sheet shows. */
typedef struct workbook_table {
    const dv_table_schema *schema;
    void *const *rows;
    size_t n_rows;
    bool holds_texts; /* a string table, with its languages joined */
} workbook_table;

/* Writes a sheet for each table to `path`, which may be left half-written. `shown_path` is for
 * errors. False after reporting. */
bool workbook_write(const workbook_table *tables, size_t n_tables, const char *path,
                    const char *shown_path);

#endif
