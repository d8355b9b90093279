/* Numbers to and from decimal text: exact, and the same in every locale.
 * A decimal number is [+-] digits [. digits] [e [+-] digits], where the digits on one side of the
 * point may be missing. Callers that take less than this check their own syntax first. */
#ifndef DV_TEXT_NUMBER_H
#define DV_TEXT_NUMBER_H

#include <float.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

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
    DV_NUMBER_FRACTION, /* not whole, where an integer is expected */
    DV_NUMBER_OVERFLOW
} dv_number_status;

/* Takes any form of a whole number: 5, 5.0, 1E+3. */
dv_number_status dv_parse_integer(const char *text, size_t size, dv_integer *value);

/* Correctly rounded at the value's own width. A value too small for it becomes zero. */
dv_number_status dv_parse_double(const char *text, size_t size, double *value);
dv_number_status dv_parse_float(const char *text, size_t size, float *value);

/* 10^22 is the last power of ten that a double holds exactly. */
#define DV_SHORT_DECIMALS 22U

/* digits / 10^decimals from exact operands, so that only the division rounds. */
static inline bool dv_short_decimal_quotient(uint64_t digits, unsigned decimals, double *value) {
    static const double powers[DV_SHORT_DECIMALS + 1] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (digits > DV_MAX_SAFE_INTEGER || decimals > DV_SHORT_DECIMALS)
        return false;
    *value = (double)(int64_t)digits / powers[decimals];
    return true;
}

/* digits / 10^decimals, correctly rounded; or false, if it takes dv_parse_double to tell. */
static inline bool dv_short_decimal_to_double(uint64_t digits, unsigned decimals, double *value) {
#if (defined(FLT_EVAL_METHOD) && FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 1) ||                  \
    defined(__FAST_MATH__)
    /* x87 rounds a quotient twice, and fast math may multiply by a reciprocal. */
    if (decimals != 0)
        return false;
#endif
    return dv_short_decimal_quotient(digits, decimals, value);
}

/* The same for a float. Rounding twice errs only from exactly halfway between two floats. */
static inline bool dv_short_decimal_to_float(uint64_t digits, unsigned decimals, float *value) {
    const uint64_t half = UINT64_C(1) << (DBL_MANT_DIG - FLT_MANT_DIG - 1);
    double wide;
    uint64_t bits;
    if (!dv_short_decimal_quotient(digits, decimals, &wide))
        return false;
    memcpy(&bits, &wide, sizeof bits);
    if ((bits & (2 * half - 1)) == half)
        return false;
    *value = (float)wide;
    return true;
}

/* Each writes no terminator and returns the end of its text. A float or double must be finite; it
 * gets the fewest digits that read back to it, written as JavaScript does (-0 is 0). */
char *dv_format_uint64(char *out, uint64_t value);
char *dv_format_int64(char *out, int64_t value);
char *dv_format_double(char *out, double value);
char *dv_format_float(char *out, float value);

#endif
