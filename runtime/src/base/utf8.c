/* Checking, decoding and encoding UTF-8. */
#include "base/utf8.h"

#include <stdbool.h>
#include <string.h>

static inline bool is_continuation(uint8_t byte) {
    return (byte & 0xC0) == 0x80;
}

static inline size_t character_length(const uint8_t *bytes, size_t size) {
    uint8_t lead = bytes[0];
    if (lead < 0x80)
        return 1;
    if (lead < 0xC2 || lead > 0xF4 || size < 2 || !is_continuation(bytes[1]))
        return 0;
    if (lead < 0xE0)
        return 2;
    /* The second byte tells overlong forms, surrogates and values past U+10FFFF. */
    if (size < 3 || !is_continuation(bytes[2]) || (lead == 0xE0 && bytes[1] < 0xA0) ||
        (lead == 0xED && bytes[1] > 0x9F))
        return 0;
    if (lead < 0xF0)
        return 3;
    if (size < 4 || !is_continuation(bytes[3]) || (lead == 0xF0 && bytes[1] < 0x90) ||
        (lead == 0xF4 && bytes[1] > 0x8F))
        return 0;
    return 4;
}

size_t dv_utf8_length(const char *text, size_t size) {
    return character_length((const uint8_t *)text, size);
}

static inline bool starts_with_ascii_word(const char *text, size_t size) {
    uint64_t word;
    if (size < sizeof word)
        return false;
    memcpy(&word, text, sizeof word);
    return (word & UINT64_C(0x8080808080808080)) == 0;
}

size_t dv_utf8_valid_prefix(const char *text, size_t size) {
    size_t at = 0;
    while (at < size) {
        size_t length = starts_with_ascii_word(text + at, size - at)
                            ? sizeof(uint64_t)
                            : character_length((const uint8_t *)text + at, size - at);
        if (length == 0)
            break;
        at += length;
    }
    return at;
}

uint32_t dv_utf8_decode(const char *text, size_t length) {
    uint32_t code_point = (uint8_t)text[0] & (length == 1 ? 0xFFU : 0x7FU >> length);
    for (size_t i = 1; i < length; i++)
        code_point = code_point << 6 | ((uint8_t)text[i] & 0x3FU);
    return code_point;
}

char *dv_utf8_encode(char *out, uint32_t code_point) {
    static const uint8_t leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
    unsigned length = dv_utf8_encoded_length(code_point);
    for (unsigned i = length - 1; i > 0; i--, code_point >>= 6)
        out[i] = (char)(0x80 | (code_point & 0x3F));
    out[0] = (char)(leads[length] | code_point);
    return out + length;
}
