/* Numbers to and from decimal text: exact, and the same in every locale.
 * A decimal number is [+-] digits [. digits] [e [+-] digits], where the digits on one side of the
 * point may be missing. Callers that take less than this check their own syntax first. */
#ifndef DV_TEXT_NUMBER_H
#define DV_TEXT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* 2^53 - 1: past it, JavaScript and spreadsheets round whole numbers. */
#define DV_MAX_SAFE_INTEGER UINT64_C(9007199254740991)

/* The room that any dv_format_ function may write over. */
#define DV_NUMBER_ROOM 40

typedef struct dv_integer {
    uint64_t magnitude;
    bool negative;
} dv_integer;

typedef enum dv_number_status {
    DV_NUMBER_OK,
    DV_NUMBER_MALFORMED,
    DV_NUMBER_FRACTION, /* not whole, where an integer is due */
    DV_NUMBER_OVERFLOW
} dv_number_status;

/* Takes any spelling of a whole number: 5, 5.0, 1E+3. */
dv_number_status dv_parse_integer(const char *text, size_t size, dv_integer *value);

/* Correctly rounded at the value's own width. A value too small for it becomes zero. */
dv_number_status dv_parse_double(const char *text, size_t size, double *value);
dv_number_status dv_parse_float(const char *text, size_t size, float *value);

/* Each writes no terminator and returns the end of its text. A float or double must be finite; it
 * gets the fewest digits that read back to it, spelled as JavaScript does (-0 is 0). */
char *dv_format_uint64(char *out, uint64_t value);
char *dv_format_int64(char *out, int64_t value);
char *dv_format_double(char *out, double value);
char *dv_format_float(char *out, float value);

#endif
