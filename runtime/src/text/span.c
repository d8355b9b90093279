/* Trimming and comparing spans. */
#include "text/span.h"

#include "text/ascii.h"

#include <stdint.h>
#include <string.h>

/* The length of the space that `text` starts with, or 0. */
static size_t space_length(const char *text, size_t size) {
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return bytes[0] == ' ' || (bytes[0] >= '\t' && bytes[0] <= '\r');
    if (bytes[0] == 0xC2)
        return size >= 2 && bytes[1] == 0xA0 ? 2 : 0;
    if (size < 3)
        return 0;
    uint32_t code = (uint32_t)bytes[0] << 16 | (uint32_t)bytes[1] << 8 | bytes[2];
    bool is_space = (code >= 0xE28080 && code <= 0xE2808B) /* U+2000 to U+200B */
                    || code == 0xE280AF                    /* U+202F */
                    || code == 0xE38080                    /* U+3000 */
                    || code == 0xEFBBBF;                   /* U+FEFF */
    return is_space ? 3 : 0;
}

const char *dv_skip_unicode_spaces(const char *at, const char *end) {
    size_t length = 0;
    while (at < end && (length = space_length(at, (size_t)(end - at))) != 0)
        at += length;
    return at;
}

static size_t last_space_length(const char *text, size_t size) {
    const char *end = text + size;
    if ((unsigned char)end[-1] < 0x80)
        return space_length(end - 1, 1);
    for (size_t length = 2; length <= 3 && length <= size; length++)
        if (space_length(end - length, length) == length)
            return length;
    return 0;
}

dv_span dv_span_trim(dv_span span) {
    /* Most texts start and end with visible ASCII. */
    if (span.size && (signed char)span.text[0] > ' ' && (signed char)span.text[span.size - 1] > ' ')
        return span;
    span = dv_span_after(
        span, (size_t)(dv_skip_unicode_spaces(span.text, span.text + span.size) - span.text));
    size_t length = 0;
    while (span.size && (length = last_space_length(span.text, span.size)) != 0)
        span.size -= length;
    return span;
}

bool dv_span_starts(dv_span span, const char *word) {
    for (size_t i = 0; word[i]; i++)
        if (i == span.size || dv_to_lower(span.text[i]) != (unsigned char)word[i])
            return false;
    return true;
}

bool dv_span_is(dv_span span, const char *word) {
    return dv_span_starts(span, word) && span.size == strlen(word);
}
