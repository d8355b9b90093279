/* Quoting users' text for an error, and finding the name nearest to a typo. */
#include "text/phrase.h"

#include "base/compiler.h"
#include "base/utf8.h"
#include "text/ascii.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_QUOTE = 120, LONGEST_TYPO = 96 };

/* Characters that show as nothing or as a plain space, or that reorder the text around them. Pasted
 * into a name, they would make an error seem to refuse the very name that it suggests. */
static bool is_invisible(uint32_t code_point) {
    static const uint16_t ranges[][2] = {{0x0080, 0x00A0}, {0x00AD, 0x00AD}, {0x2000, 0x200F},
                                         {0x2028, 0x202F}, {0x205F, 0x206F}, {0xFEFF, 0xFEFF}};
    for (size_t i = 0; i < DV_COUNT(ranges); i++) {
        if (code_point >= ranges[i][0] && code_point <= ranges[i][1])
            return true;
    }
    return false;
}

/* Writes one character of `text`, escaped if need be, and returns the bytes that it took. */
static size_t quote_character(char **out, const char *text, size_t size) {
    static const char plain[] = "\"\\\n\r\t";
    static const char escaped[] = "\"\\nrt";
    unsigned char first = (unsigned char)*text;
    size_t length = dv_utf8_length(text, size);
    const char *named = first ? strchr(plain, first) : NULL;
    if (named) {
        *out += snprintf(*out, sizeof "\\n", "\\%c", escaped[named - plain]);
    } else if (length == 0 || first < ' ' || first == 0x7F) {
        *out += snprintf(*out, sizeof "\\xFF", "\\x%02X", first);
    } else if (is_invisible(dv_utf8_decode(text, length))) {
        *out += snprintf(*out, sizeof "\\uFFFF", "\\u%04X", (uint16_t)dv_utf8_decode(text, length));
    } else {
        memcpy(*out, text, length);
        *out += length;
    }
    return length ? length : 1;
}

dv_phrase dv_quote(const char *text, size_t size) {
    dv_phrase phrase = {"\""};
    char *out = phrase.text + 1;
    size_t at = 0;
    while (at < size && out - phrase.text <= LONGEST_QUOTE)
        at += quote_character(&out, text + at, size - at);
    const char *ending = at < size ? "...\"" : "\"";
    memcpy(out, ending, strlen(ending) + 1);
    return phrase;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *a, size_t a_size, const char *b, size_t b_size) {
    size_t rows[3][LONGEST_TYPO + 1] = {{0}};
    for (size_t j = 0; j <= b_size; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_size; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_size; j++) {
            bool differs = dv_to_lower(a[i - 1]) != dv_to_lower(b[j - 1]);
            row[j] = least(least(above[j], row[j - 1]) + 1, above[j - 1] + differs);
            if (i > 1 && j > 1 && dv_to_lower(a[i - 1]) == dv_to_lower(b[j - 2]) &&
                dv_to_lower(a[i - 2]) == dv_to_lower(b[j - 1]))
                row[j] = least(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_size % 3][b_size];
}

void dv_nearest_offer(dv_nearest *nearest, const char *candidate) {
    size_t size = strlen(candidate);
    size_t shorter = least(size, nearest->size);
    size_t longer = size + nearest->size - shorter;
    size_t allowed = nearest->best ? nearest->distance : (longer + 1) / 3;
    if (longer > LONGEST_TYPO || longer - shorter > allowed)
        return;
    size_t distance = edit_distance(nearest->text, nearest->size, candidate, size);
    if (nearest->best ? distance < allowed : distance <= allowed) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
}

dv_phrase dv_nearest_phrase(const dv_nearest *nearest) {
    dv_phrase phrase = {""};
    if (nearest->best)
        (void)snprintf(phrase.text, sizeof phrase.text, " (did you mean %.150s?)",
                       dv_quote(nearest->best, strlen(nearest->best)).text);
    return phrase;
}
