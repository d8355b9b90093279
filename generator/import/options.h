/* How sheets and data files are to be read. It starts as {0}, but for `runtime`. */
#ifndef DV_IMPORT_OPTIONS_H
#define DV_IMPORT_OPTIONS_H

#include "support/text.h"

/* Which dialects a file of JSON lines is tried as, when its format is not given. */
typedef enum dialect_detection {
    DETECT_NO_DIALECT,
    DETECT_HYVE,
    DETECT_ANY_DIALECT
} dialect_detection;

typedef struct import_options {
    text_list protos;
    text_list import_dirs;
    const char *domain;       /* of sheets and files that name none; or NULL */
    const char *audience;     /* that gets the result; NULL gets everything */
    text_list audiences;      /* instead of it, those of the exports that share this reading */
    const char *language;     /* the one of the string tables that is wanted, or NULL */
    dv_options runtime;       /* resolved */
    unsigned max_sql_seconds; /* for one check or query */

    /* For sheets. */
    const char *encoding;    /* of CSV files, or NULL */
    const char *sheet_table; /* the table of the one CSV file, whatever its name; or NULL */
    dv_span sheet_bytes;     /* of the one file, if it was read from a pipe */
    bool infers_schemas;     /* a sheet without a schema may have names alone, and parts */
    bool compat;             /* do as Devian's Node builder does */
    bool detects_strings;    /* of that, only take a sheet as a string table by its header */

    /* For data files. A NULL table or format is detected. */
    const char *table;
    const struct data_format *format;
    dialect_detection dialects;
} import_options;

#endif
