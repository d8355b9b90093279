/* Scales a value and the ends of its rounding interval to integers, exactly, and then drops digits
 * while the interval still holds a whole number. Integers only, so every CPU agrees. */
#include "text/shortest.h"

#include <stddef.h>

/* The largest intermediate is below 2^55 * 5^325, which is under 2^810. */
#define LIMBS 28

/* The most factors of five and of two that fit one limb. */
#define FIVES_A_STEP 13
#define TWOS_A_STEP 31

typedef struct big {
    uint32_t limbs[LIMBS]; /* least significant first */
    size_t count;
    bool lost_remainder;
} big;

typedef struct scaled {
    uint64_t floor;
    bool is_exact;
} scaled;

static void multiply(big *number, uint32_t factor) {
    uint64_t carry = 0;
    for (size_t i = 0; i < number->count; i++) {
        carry += (uint64_t)number->limbs[i] * factor;
        number->limbs[i] = (uint32_t)carry;
        carry >>= 32;
    }
    if (carry)
        number->limbs[number->count++] = (uint32_t)carry;
}

static void divide(big *number, uint32_t divisor) {
    uint64_t remainder = 0;
    for (size_t i = number->count; i-- > 0;) {
        uint64_t part = remainder << 32 | number->limbs[i];
        number->limbs[i] = (uint32_t)(part / divisor);
        remainder = part % divisor;
    }
    number->lost_remainder |= remainder != 0;
    if (number->count > 1 && number->limbs[number->count - 1] == 0)
        number->count--;
}

static uint32_t step_of_fives(int count) {
    static const uint32_t powers[FIVES_A_STEP + 1] = {
        1,     5,      25,      125,     625,      3125,      15625,
        78125, 390625, 1953125, 9765625, 48828125, 244140625, 1220703125};
    return powers[count < FIVES_A_STEP ? count : FIVES_A_STEP];
}

static uint64_t limb_at(const big *number, size_t index) {
    return index < number->count ? number->limbs[index] : 0;
}

static scaled shift_down(const big *number, unsigned bits) {
    size_t index = bits / 32;
    unsigned shift = bits % 32;
    uint64_t lost = limb_at(number, index) & ((UINT64_C(1) << shift) - 1);
    for (size_t i = 0; i < index; i++)
        lost |= limb_at(number, i);
    uint64_t upper = limb_at(number, index + 2) << 32 | limb_at(number, index + 1);
    return (scaled){upper << (32 - shift) | limb_at(number, index) >> shift,
                    lost == 0 && !number->lost_remainder};
}

/* value * 2^twos * 5^fives, which must be below 2^64. */
static scaled scale(uint64_t value, int twos, int fives) {
    big number;
    number.limbs[0] = (uint32_t)value;
    number.limbs[1] = (uint32_t)(value >> 32);
    number.count = 2;
    number.lost_remainder = false;
    for (int left = fives; left > 0; left -= FIVES_A_STEP)
        multiply(&number, step_of_fives(left));
    for (int left = twos; left > 0; left -= TWOS_A_STEP)
        multiply(&number, UINT32_C(1) << (left < TWOS_A_STEP ? left : TWOS_A_STEP));
    for (int left = -fives; left > 0; left -= FIVES_A_STEP)
        divide(&number, step_of_fives(left));
    return shift_down(&number, twos < 0 ? (unsigned)-twos : 0);
}

/* floor(log10(2^exponent)) for every exponent of a double. The bias keeps the shift unsigned. */
static int decimal_exponent(int exponent) {
    const int bias = 400;
    return (int)((uint32_t)((int32_t)exponent * 78913 + (bias << 18)) >> 18) - bias;
}

dv_decimal dv_shortest_decimal(dv_binary value) {
    /* In quarters of the gap between values, and scaled so that a quarter is 10 to 100 units. */
    uint64_t quarters = 4 * value.significand;
    int fives = 1 - decimal_exponent(value.exponent - 2);
    int twos = value.exponent - 2 + fives;
    scaled below = scale(quarters - (value.is_nearer_below ? 1 : 2), twos, fives);
    scaled middle = scale(quarters, twos, fives);
    scaled above = scale(quarters + 2, twos, fives);

    /* A reader rounds a tie to the even significand, which therefore owns the interval's ends. */
    bool owns_ends = value.significand % 2 == 0;
    uint64_t least = below.floor + !(below.is_exact && owns_ends);
    uint64_t most = above.floor - (above.is_exact && !owns_ends);

    dv_decimal result = {middle.floor, -fives};
    unsigned dropped = 0;
    bool has_more = !middle.is_exact;
    while ((least + 9) / 10 <= most / 10) {
        least = (least + 9) / 10;
        most /= 10;
        has_more |= dropped != 0;
        dropped = (unsigned)(result.digits % 10);
        result.digits /= 10;
        result.exponent++;
    }
    result.digits += dropped > 5 || (dropped == 5 && (has_more || result.digits % 2 == 1));
    if (result.digits < least)
        result.digits = least;
    if (result.digits > most)
        result.digits = most;
    return result;
}
