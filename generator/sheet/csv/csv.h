/* A CSV or TSV file as a grid. */
#ifndef DV_SHEET_CSV_H
#define DV_SHEET_CSV_H

#include "sheet/csv/decimal_marks.h"
#include "sheet/grid/row_queue.h"

/* Starts as {0}. */
typedef struct csv_file {
    dv_buffer decoded; /* the caller frees it, after a failure too */
    dv_span text;
    char separator;
    bool is_spaced;      /* a space follows each separator, and belongs to no cell */
    decimal_marks marks; /* of a file with semicolons */
} csv_file;

/* Decodes `bytes`, which must outlive the file, and finds the separator. */
bool csv_open(csv_file *file, dv_span bytes, const char *encoding, char likely_separator,
              size_t max_bytes, dv_error *error);

/* Makes the file the reader of `rows`. On failure rows->error has the reason. */
bool csv_start(const csv_file *file, sheet_rows *rows);

#endif
