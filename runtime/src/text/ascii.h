/* Character classes that do not depend on the locale. */
#ifndef DV_TEXT_ASCII_H
#define DV_TEXT_ASCII_H

#include <stdbool.h>

static inline bool dv_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool dv_is_space(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

static inline const char *dv_skip_spaces(const char *at, const char *end) {
    while (at < end && dv_is_space(*at))
        at++;
    return at;
}

static inline unsigned char dv_to_lower(char c) {
    return (unsigned char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* 0 to 15, or -1. */
static inline int dv_hex_value(char c) {
    unsigned char lower = dv_to_lower(c);
    return dv_is_digit(c) ? c - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

#endif
