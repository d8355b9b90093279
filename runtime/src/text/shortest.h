/* The shortest decimal that reads back to a binary floating-point value. */
#ifndef DV_TEXT_SHORTEST_H
#define DV_TEXT_SHORTEST_H

#include <stdbool.h>
#include <stdint.h>

/* significand * 2^exponent: a positive float or double. */
typedef struct dv_binary {
    uint64_t significand;
    int exponent;
    bool is_nearer_below; /* at a power of two, the value below is half as far as the one above */
} dv_binary;

/* digits * 10^exponent, where `digits` does not end with 0. */
typedef struct dv_decimal {
    uint64_t digits;
    int exponent;
} dv_decimal;

/* Of the shortest, the nearest; of two as near, the even one. */
dv_decimal dv_shortest_decimal(dv_binary value);

#endif
