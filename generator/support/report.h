/* All that the command tells the user besides its results: errors, warnings, log lines and
 * progress, as text or as JSON, on standard error. For the main thread. */
#ifndef DV_SUPPORT_REPORT_H
#define DV_SUPPORT_REPORT_H

#include "support/cell_address.h"
#include "support/text.h"

#include <devian/error.h>
#include <stdio.h>

/* Parts that do not apply are zero. A NULL place is the command itself. */
typedef struct report_place {
    const char *file;
    const char *sheet;
    sheet_place cell;
    const char *text; /* of the cell */
    size_t line;      /* of a file that is no sheet */
    size_t column;
    bool line_is_row; /* of a row stream */
} report_place;

typedef struct report_options {
    bool json;
    bool quiet;
    bool is_silent;    /* not even errors are printed */
    bool strict;       /* warnings and rows that are left out are errors */
    size_t max_errors; /* 0 is no limit */
} report_options;

/* Also sets all counts to zero. */
void report_start(const report_options *options);

/* From now on, messages about a temporary file name the one that it will become. */
void report_file_as(const char *path, const char *shown);

/* From now on only errors are told and counted, as for rows that are read a second time. */
void report_only_errors(void);

/* Those that return bool return false. */
bool report_dv_error(const report_place *place, const dv_error *error);
bool report_error(const report_place *place, dv_error_code code, const char *format, ...)
    DV_PRINTF(3, 4);
void report_log(const report_place *place, const char *format, ...) DV_PRINTF(2, 3);

/* An error under --strict. When one warning repeats down a sheet's column, the first few are
 * printed, and one line lists the other cells: at report_flush, or before the closing line. */
void report_warning(const report_place *place, const char *format, ...) DV_PRINTF(2, 3);
void report_vwarning(const report_place *place, const char *format, va_list arguments)
    DV_PRINTF(2, 0);
void report_flush(void);

/* Tells of rows that hold something and are not exported: a log line, or an error under --strict.
 */
void report_left_out(const report_place *place, size_t n_rows, const char *format, ...)
    DV_PRINTF(3, 4);

/* For the closing line. Under --strict, a skipped sheet that holds rows is an error. */
void report_skipped_sheet(const report_place *place, bool holds_rows);
void report_commented_row(void);

/* Whether there was no warning, and no row was left out. */
bool report_is_clean(void);

size_t report_error_count(void);
size_t report_max_errors(void);

/* Whether an error was left out for max_errors, so that there is no need to look for more. */
bool report_is_full(void);

/* Shown on a terminal only, until anything else is. */
void report_progress(const char *name, size_t rows);
void report_end_progress(void);

/* The closing line: of success on standard output, or of the errors and their `consequence`. The
 * counts of warnings and of what was not exported go before the full stop that ends `format`. */
void report_success(const char *format, ...) DV_PRINTF(1, 2);
void report_failure(const char *consequence);

typedef enum colour { COLOUR_RED = 31, COLOUR_GREEN = 32, COLOUR_YELLOW = 33 } colour;

/* Whether the stream is a terminal, and the user has not turned colour off. */
bool use_colour(FILE *stream);

#endif
