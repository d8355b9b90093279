/* UTF-8 characters. They are in base/ because an error is cut only between two of them. */
#ifndef DV_BASE_UTF8_H
#define DV_BASE_UTF8_H

#include <stddef.h>
#include <stdint.h>

/* The length of the well-formed UTF-8 character at `text`, or 0. `size` is at least 1. */
size_t dv_utf8_length(const char *text, size_t size);

/* How many leading bytes are well-formed UTF-8. */
size_t dv_utf8_valid_prefix(const char *text, size_t size);

/* The scalar value of the character at `text`, whose `length` dv_utf8_length has given. */
uint32_t dv_utf8_decode(const char *text, size_t length);

/* Writes a scalar value as up to four bytes, and returns their end. */
char *dv_utf8_encode(char *out, uint32_t code_point);

/* The bytes that a scalar value takes. */
static inline unsigned dv_utf8_encoded_length(uint32_t code_point) {
    return 1U + (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
}

#endif
