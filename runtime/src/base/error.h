/* Building errors. The code that finds a fault gives the reason; each caller on the way out adds
 * its part of the place, so success costs nothing. All take a NULL error, and those that return
 * bool return false, for `return dv_fail(...)`. */
#ifndef DV_BASE_ERROR_H
#define DV_BASE_ERROR_H

#include "base/compiler.h"

#include <devian/error.h>
#include <stdbool.h>

void dv_error_clear(dv_error *error);

/* Starts a new error. Users' text goes in through dv_quote. */
DV_COLD bool dv_fail(dv_error *error, dv_error_code code, const char *format, ...) DV_PRINTF(3, 4);
DV_COLD bool dv_fail_memory(dv_error *error);

/* The limits of dv_options, each named with its value. */
DV_COLD bool dv_fail_depth(dv_error *error, size_t max_depth);
DV_COLD bool dv_fail_row_size(dv_error *error, size_t max_row_bytes);
DV_COLD bool dv_fail_table_size(dv_error *error, size_t max_table_bytes);

/* Put a step in front of the path: name or [2]. */
DV_COLD bool dv_error_in_field(dv_error *error, const char *name);
DV_COLD bool dv_error_in_element(dv_error *error, size_t index);

/* Put "line 12: " (`unit` is "line" or "row") and then a file's or table's name in front of the
 * message. These come last. */
DV_COLD bool dv_error_at(dv_error *error, const char *unit, size_t line);
DV_COLD bool dv_error_in_source(dv_error *error, const char *source);

/* Lets a check go on past a fault, so that a tool can list them all. `report` returns false to
 * stop the check. Where a function takes a NULL reporter, it stops at the first fault. */
typedef struct dv_reporter {
    bool (*report)(void *context, const dv_error *error);
    void *context;
} dv_reporter;

/* Hands `fault` to the reporter, and returns whether to go on; if not, copies it to `error`. Lack
 * of memory always stops, and is not reported. */
bool dv_report(const dv_reporter *reporter, const dv_error *fault, dv_error *error);

#endif
