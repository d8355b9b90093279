/* Integers, floats and doubles to decimal text. */
#include "base/compiler.h"
#include "text/number.h"
#include "text/shortest.h"

#define EIGHT_DIGITS UINT64_C(100000000)
#define ASCII_ZEROS UINT64_C(0x3030303030303030)

/* The eight digits of `value`, one to a byte, with the first in the lowest. Each step splits all
 * lanes in two at once, dividing by a multiplication that is exact for lanes so small. */
static inline uint64_t spread_digits(uint32_t value) {
    uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return tens | (twos - 10 * tens) << 8;
}

static inline void store_digits(char *out, uint64_t digits) {
    digits |= ASCII_ZEROS;
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(out, &digits, sizeof digits);
#else
    for (unsigned i = 0; i < 8; i++)
        out[i] = (char)(digits >> 8 * i & 0xFF);
#endif
}

/* At most seven, so that 0 keeps a digit. */
static inline unsigned leading_zeros(uint64_t digits) {
    digits |= UINT64_C(1) << 56;
#if defined(__GNUC__)
    return (unsigned)__builtin_ctzll(digits) / 8;
#else
    unsigned count = 0;
    for (; (digits & 0xFF) == 0; digits >>= 8)
        count++;
    return count;
#endif
}

static inline char *write_first_group(char *out, uint64_t value) {
    uint64_t digits = spread_digits((uint32_t)value);
    unsigned zeros = leading_zeros(digits);
    store_digits(out, digits >> 8 * zeros);
    return out + 8 - zeros;
}

static inline char *write_group(char *out, uint64_t value) {
    store_digits(out, spread_digits((uint32_t)value));
    return out + 8;
}

static DV_ALWAYS_INLINE char *write_integer(char *out, uint64_t value) {
    if (DV_LIKELY(value < EIGHT_DIGITS))
        return write_first_group(out, value);
    uint64_t upper = value / EIGHT_DIGITS;
    if (upper < EIGHT_DIGITS)
        out = write_first_group(out, upper);
    else
        out = write_group(write_first_group(out, upper / EIGHT_DIGITS), upper % EIGHT_DIGITS);
    return write_group(out, value % EIGHT_DIGITS);
}

char *dv_format_uint64(char *out, uint64_t value) {
    return write_integer(out, value);
}

char *dv_format_int64(char *out, int64_t value) {
    *out = '-';
    return write_integer(out + (value < 0), value < 0 ? 0 - (uint64_t)value : (uint64_t)value);
}

/* value / 10000, without the zeros that would end its decimals. */
static inline char *write_ten_thousandths(char *out, uint64_t value) {
    uint64_t decimals = spread_digits((uint32_t)(value % 10000)) >> 32;
    out = write_integer(out, value / 10000);
    *out = '.';
    store_digits(out + 1, decimals);
    int length = 2 * (decimals != 0) + (decimals > 0xFF) + (decimals > 0xFFFF);
    return out + length + (decimals > 0xFFFFFF);
}

static char *write_bytes(char *out, const char *bytes, int count) {
    memcpy(out, bytes, (size_t)count);
    return out + count;
}

static char *write_zeros(char *out, int count) {
    memset(out, '0', (size_t)count);
    return out + count;
}

/* The digits with a point after the first `whole`, unless that is all of them. */
static char *write_with_point(char *out, const char *digits, int count, int whole) {
    out = write_bytes(out, digits, whole);
    if (count == whole)
        return out;
    *out = '.';
    return write_bytes(out + 1, digits + whole, count - whole);
}

/* JavaScript's layout: plain from 1e-6 up to 1e21, and with an exponent beyond. */
static char *write_decimal(char *out, dv_decimal value) {
    char digits[DV_NUMBER_ROOM];
    int count = (int)(dv_format_uint64(digits, value.digits) - digits);
    int whole = count + value.exponent;
    if (whole > 21 || whole <= -6) {
        out = write_with_point(out, digits, count, 1);
        out = write_bytes(out, whole > 0 ? "e+" : "e-", 2);
        return dv_format_int64(out, whole > 0 ? whole - 1 : 1 - whole);
    }
    if (whole <= 0)
        return write_bytes(write_zeros(write_bytes(out, "0.", 2), -whole), digits, count);
    if (whole < count)
        return write_with_point(out, digits, count, whole);
    return write_zeros(write_bytes(out, digits, count), whole - count);
}

/* `bits` are those of a positive value whose significand has `precision` bits. */
static DV_NOINLINE char *write_shortest(char *out, uint64_t bits, int precision, int min_exponent) {
    uint64_t hidden_bit = UINT64_C(1) << (precision - 1);
    uint64_t fraction = bits & (hidden_bit - 1);
    int biased = (int)(bits >> (precision - 1));
    dv_binary value = {fraction, min_exponent - precision, fraction == 0 && biased > 1};
    if (biased > 0) {
        value.significand |= hidden_bit;
        value.exponent += biased - 1;
    }
    return write_decimal(out, dv_shortest_decimal(value));
}

/* The nearest multiple of 1 / scale, roughly: callers check that it reads back. */
static inline uint64_t guess_digits(double magnitude, double scale) {
    double rounded_up = magnitude * scale + 0.5;
    return (uint64_t)(int64_t)rounded_up;
}

/* The short paths: where values lie closer together than a decimal step, only one multiple of that
 * step can read back to a value, and no shorter decimal can be another. */

char *dv_format_double(char *out, double value) {
    uint64_t bits;
    double magnitude;
    memcpy(&bits, &value, sizeof bits);
    bits &= UINT64_MAX >> 1;
    memcpy(&magnitude, &bits, sizeof bits);
    *out = '-';
    out += value < 0;
    if (DV_LIKELY(magnitude < 1e11)) {
        uint64_t digits = guess_digits(magnitude, 1e4);
        double back;
        if (bits == 0 ||
            (digits != 0 && dv_short_decimal_to_double(digits, 4, &back) && back == magnitude))
            return write_ten_thousandths(out, digits);
    }
    return write_shortest(out, bits, DBL_MANT_DIG, DBL_MIN_EXP);
}

char *dv_format_float(char *out, float value) {
    uint32_t bits;
    float magnitude;
    memcpy(&bits, &value, sizeof bits);
    bits &= UINT32_MAX >> 1;
    memcpy(&magnitude, &bits, sizeof bits);
    *out = '-';
    out += value < 0;
    if (DV_LIKELY(magnitude < 0x1p24F)) {
        uint64_t digits = magnitude < 0x1p10F   ? guess_digits(magnitude, 1e4)
                          : magnitude < 0x1p17F ? guess_digits(magnitude, 1e2) * 100
                                                : guess_digits(magnitude, 1) * 10000;
        float back;
        if (bits == 0 ||
            (digits != 0 && dv_short_decimal_to_float(digits, 4, &back) && back == magnitude))
            return write_ten_thousandths(out, digits);
    }
    return write_shortest(out, bits, FLT_MANT_DIG, FLT_MIN_EXP);
}
