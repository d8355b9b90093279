/* Decimal text to integers, floats and doubles. */
#include "text/number.h"

#include "text/ascii.h"

#include <math.h>
#include <stdlib.h>

/* No midpoint of two doubles has more than 768 digits; later ones only tell "a little more". */
#define DECIDING_DIGITS 780

/* Past any text's length, so that no run of zeros can make up for a clamped exponent. */
#define EXPONENT_CLAMP (INT64_C(1) << 56)

/* The value is the `count` digits from `first`, less any point among them, times 10^exponent.
 * They neither start nor end with 0, and zero has none. */
typedef struct decimal {
    const char *first;
    int64_t count;
    int64_t exponent;
    bool negative;
} decimal;

static const char *skip_digits(const char *at, const char *end) {
    while (at < end && dv_is_digit(*at))
        at++;
    return at;
}

static const char *scan_sign(const char *at, const char *end, bool *negative) {
    *negative = at < end && *at == '-';
    return at < end && (*at == '-' || *at == '+') ? at + 1 : at;
}

/* All that follows the digits: nothing, or an exponent. */
static bool scan_exponent(const char *at, const char *end, int64_t *exponent) {
    bool negative;
    *exponent = 0;
    if (at == end)
        return true;
    if (*at != 'e' && *at != 'E')
        return false;
    at = scan_sign(at + 1, end, &negative);
    if (at == end || skip_digits(at, end) != end)
        return false;
    for (; at < end && *exponent < EXPONENT_CLAMP; at++)
        *exponent = *exponent * 10 + (*at - '0');
    if (negative)
        *exponent = -*exponent;
    return true;
}

static bool scan_decimal(const char *text, size_t size, decimal *number) {
    if (size == 0)
        return false;
    const char *end = text + size;
    const char *first = scan_sign(text, end, &number->negative);
    const char *point = skip_digits(first, end);
    bool has_point = point < end && *point == '.';
    const char *stop = has_point ? skip_digits(point + 1, end) : point;
    if (stop - first == (has_point ? 1 : 0) || !scan_exponent(stop, end, &number->exponent))
        return false;
    while (first < stop && (*first == '0' || *first == '.'))
        first++;
    while (stop > first && (stop[-1] == '0' || stop[-1] == '.'))
        stop--;
    number->first = first;
    number->count = stop - first - (first < point && point < stop);
    number->exponent = first == stop ? 0 : number->exponent + (point - stop) + (stop > point);
    return true;
}

static char next_digit(const char **at) {
    if (**at == '.')
        ++*at;
    return *(*at)++;
}

/* The digits and then `zeros` zeros as an integer. False if it does not fit. */
static bool gather_digits(const decimal *number, int64_t zeros, uint64_t *value) {
    const char *at = number->first;
    *value = 0;
    for (int64_t i = 0; i < number->count + zeros; i++) {
        unsigned digit = i < number->count ? (unsigned)(next_digit(&at) - '0') : 0;
        if (i >= 19 && *value > (UINT64_MAX - digit) / 10)
            return false;
        *value = *value * 10 + digit;
    }
    return true;
}

dv_number_status dv_parse_integer(const char *text, size_t size, dv_integer *value) {
    decimal number;
    if (!scan_decimal(text, size, &number))
        return DV_NUMBER_MALFORMED;
    if (number.exponent < 0)
        return DV_NUMBER_FRACTION;
    value->negative = number.negative;
    return gather_digits(&number, number.exponent, &value->magnitude) ? DV_NUMBER_OK
                                                                      : DV_NUMBER_OVERFLOW;
}

static bool as_short_decimal(const decimal *number, uint64_t *digits, unsigned *decimals) {
    if (number->exponent < -(int64_t)DV_SHORT_DECIMALS)
        return false;
    *decimals = number->exponent < 0 ? (unsigned)-number->exponent : 0;
    return gather_digits(number, number->exponent + *decimals, digits);
}

typedef struct plain_text {
    char text[DECIDING_DIGITS + 2 + DV_NUMBER_ROOM];
} plain_text;

/* The magnitude as digits and an exponent. Without a point, every locale reads it alike. */
static const char *format_plainly(const decimal *number, plain_text *plain) {
    const int64_t beyond_any_double = 2000;
    const char *at = number->first;
    char *out = plain->text;
    for (int64_t i = 0; i < number->count && i < DECIDING_DIGITS; i++)
        *out++ = next_digit(&at);
    if (number->count > DECIDING_DIGITS)
        *out++ = '1';
    int64_t exponent = number->exponent + number->count - (out - plain->text);
    if (exponent > beyond_any_double || exponent < -beyond_any_double)
        exponent = exponent < 0 ? -beyond_any_double : beyond_any_double;
    *out++ = 'e';
    *dv_format_int64(out, exponent) = '\0';
    return plain->text;
}

static double nearest_double(const char *text) {
    double value = strtod(text, NULL);
#ifdef __MINGW32__
    /* MinGW's strtod may round up to a power of two from nearer the double below it. */
    int exponent;
    if (frexp(value, &exponent) == 0.5) {
        /* These differences are exact, whatever precision the x87 is set to. */
        double below = nextafter(value, 0);
        long double wide = strtold(text, NULL);
        if (wide - below < value - wide)
            return below;
    }
#endif
    return value;
}

dv_number_status dv_parse_double(const char *text, size_t size, double *value) {
    decimal number;
    plain_text plain;
    uint64_t digits;
    unsigned decimals;
    double magnitude;
    if (!scan_decimal(text, size, &number))
        return DV_NUMBER_MALFORMED;
    if (!as_short_decimal(&number, &digits, &decimals) ||
        !dv_short_decimal_to_double(digits, decimals, &magnitude))
        magnitude = nearest_double(format_plainly(&number, &plain));
    if (magnitude > DBL_MAX)
        return DV_NUMBER_OVERFLOW;
    *value = number.negative ? -magnitude : magnitude;
    return DV_NUMBER_OK;
}

dv_number_status dv_parse_float(const char *text, size_t size, float *value) {
    decimal number;
    plain_text plain;
    uint64_t digits;
    unsigned decimals;
    float magnitude;
    if (!scan_decimal(text, size, &number))
        return DV_NUMBER_MALFORMED;
    if (!as_short_decimal(&number, &digits, &decimals) ||
        !dv_short_decimal_to_float(digits, decimals, &magnitude))
        magnitude = strtof(format_plainly(&number, &plain), NULL);
    if (magnitude > FLT_MAX)
        return DV_NUMBER_OVERFLOW;
    *value = number.negative ? -magnitude : magnitude;
    return DV_NUMBER_OK;
}
