/* JSON's numbers and escapes. */
#include "json/lexical.h"

#include "text/ascii.h"

/* Past one or more digits; NULL if there is none. */
static const char *skip_digits(const char *at, const char *end) {
    const char *start = at;
    while (at < end && dv_is_digit(*at))
        at++;
    return at == start ? NULL : at;
}

size_t dv_json_number_length(const char *text, const char *end) {
    const char *at = text < end && *text == '-' ? text + 1 : text;
    at = at < end && *at == '0' ? at + 1 : skip_digits(at, end);
    if (at && at < end && *at == '.')
        at = skip_digits(at + 1, end);
    if (at && at < end && dv_to_lower(*at) == 'e') {
        bool has_sign = at + 1 < end && (at[1] == '+' || at[1] == '-');
        at = skip_digits(at + 1 + has_sign, end);
    }
    return at ? (size_t)(at - text) : 0;
}

enum { UNIT_LENGTH = sizeof "\\u0000" - 1, HIGH_HALF = 0xD800, LOW_HALF = 0xDC00, HALF_BITS = 10 };

static bool read_unit(const char *text, const char *end, uint32_t *unit) {
    if (end - text < UNIT_LENGTH || text[0] != '\\' || text[1] != 'u')
        return false;
    *unit = 0;
    for (size_t i = 2; i < UNIT_LENGTH; i++) {
        int digit = dv_hex_value(text[i]);
        if (digit < 0)
            return false;
        *unit = *unit << 4 | (uint32_t)digit;
    }
    return true;
}

static bool is_half(uint32_t unit, uint32_t half) {
    return unit >> HALF_BITS == half >> HALF_BITS;
}

size_t dv_json_read_escape(const char *text, const char *end, uint32_t *code_point) {
    static const char letters[] = "n\"\\tr/bf";
    static const char meanings[] = "\n\"\\\t\r/\b\f";
    for (size_t i = 0; end - text >= 2 && letters[i]; i++) {
        if (text[1] == letters[i]) {
            *code_point = (unsigned char)meanings[i];
            return 2;
        }
    }
    uint32_t first;
    uint32_t second;
    if (!read_unit(text, end, &first))
        return 0;
    if (is_half(first, HIGH_HALF) && read_unit(text + UNIT_LENGTH, end, &second) &&
        is_half(second, LOW_HALF)) {
        *code_point = 0x10000 + ((first - HIGH_HALF) << HALF_BITS) + (second - LOW_HALF);
        return 2 * UNIT_LENGTH;
    }
    *code_point = is_half(first, HIGH_HALF) || is_half(first, LOW_HALF) ? DV_LONE_SURROGATE : first;
    return UNIT_LENGTH;
}
