/* Decodes code pages by the tables in code_pages.txt, or else with iconv.
 *
 * scripts/make_code_pages.py writes that file. A line "= NAME..." starts a code page. Each line
 * after it has a lead byte in hex (00 for none), a space, and the characters that the following
 * bytes from 0x40 on stand for, with a dot for none. Bytes below 0x80 alone are ASCII. */
#include "sheet/csv/code_page.h"

#include "schema/embedded.h"

#include <stdlib.h>

#ifdef HAVE_ICONV
#include <errno.h>
#include <iconv.h>
#endif

enum { FIRST_BYTE = 0x40 };

/* The UTF-8 of each lead byte and following byte; size 0 for none. */
typedef struct character {
    uint8_t size;
    char utf8[3];
} character;
typedef character character_row[256];

static bool is_separator(char letter) {
    return letter == '-' || letter == '_';
}

static bool same_name(const char *encoding, dv_span name) {
    for (size_t i = 0;; i++, encoding++) {
        while (is_separator(*encoding))
            encoding++;
        while (i < name.size && is_separator(name.text[i]))
            i++;
        if (i == name.size || !*encoding)
            return i == name.size && !*encoding;
        if (dv_to_lower(name.text[i]) != dv_to_lower(*encoding))
            return false;
    }
}

bool encoding_is(const char *encoding, const char *name) {
    return same_name(encoding, sheet_span(name));
}

/* Takes what stands before the next `end` out of `rest`. */
static dv_span take_until(dv_span *rest, char end) {
    const char *found = memchr(rest->text, end, rest->size);
    dv_span part = {rest->text, found ? (size_t)(found - rest->text) : rest->size};
    *rest = dv_span_after(*rest, part.size + (found != NULL));
    return part;
}

/* The tables from this code page's first row on; empty if it is not built in. */
static dv_span find_rows(const char *encoding) {
    dv_span rest = {dv_embedded_code_pages->text, dv_embedded_code_pages->size};
    while (rest.size) {
        dv_span line = take_until(&rest, '\n');
        if (take_until(&line, ' ').text[0] != '=')
            continue;
        while (line.size)
            if (same_name(encoding, take_until(&line, ' ')))
                return rest;
    }
    return rest;
}

static void read_rows(dv_span rows, character_row *table) {
    for (size_t byte = 0; byte < 0x80; byte++)
        table[0][byte] = (character){1, {(char)byte}};
    while (rows.size && rows.text[0] != '=') {
        dv_span line = take_until(&rows, '\n');
        character *entry = &table[strtoul(take_until(&line, ' ').text, NULL, 16)][FIRST_BYTE];
        for (size_t size = 0; line.size; line = dv_span_after(line, size), entry++) {
            size = dv_utf8_length(line.text, line.size);
            if (line.text[0] != '.') {
                entry->size = (uint8_t)size;
                memcpy(entry->utf8, line.text, size);
            }
        }
    }
}

static code_page_result decode_by_table(character_row *table, dv_span text, size_t max_bytes,
                                        dv_buffer *out) {
    const uint8_t *bytes = (const uint8_t *)text.text;
    for (size_t i = 0; i < text.size && out->size <= max_bytes; i++) {
        const character *found = &table[0][bytes[i]];
        if (!found->size && i + 1 < text.size) {
            found = &table[bytes[i]][bytes[i + 1]];
            i++;
        }
        if (!found->size)
            return CODE_PAGE_BAD_TEXT;
        if (!dv_buffer_append(out, found->utf8, found->size))
            return CODE_PAGE_NO_MEMORY;
    }
    return CODE_PAGE_OK;
}

#ifdef HAVE_ICONV

static bool open_iconv(const char *encoding, iconv_t *converter) {
    if (strchr(encoding, '/')) /* a suffix such as //IGNORE would drop text silently */
        return false;
    *converter = iconv_open("UTF-8", encoding);
    return (intptr_t)*converter != -1;
}

static code_page_result decode_by_iconv(const char *encoding, dv_span text, size_t max_bytes,
                                        dv_buffer *out) {
    enum { STEP = 65536 };
    iconv_t converter = NULL;
    if (!open_iconv(encoding, &converter))
        return CODE_PAGE_BAD_TEXT;
    code_page_result result = CODE_PAGE_OK;
    char *input = (char *)text.text;
    for (bool is_flushed = false; !is_flushed && !result && out->size <= max_bytes;) {
        if (!dv_buffer_reserve(out, STEP)) {
            result = CODE_PAGE_NO_MEMORY;
            break;
        }
        char *output = out->data + out->size;
        size_t room = STEP;
        is_flushed = !text.size;
        if (iconv(converter, is_flushed ? NULL : &input, &text.size, &output, &room) ==
                (size_t)-1 &&
            errno != E2BIG)
            result = CODE_PAGE_BAD_TEXT;
        out->size += STEP - room;
    }
    iconv_close(converter);
    return result;
}

#endif

bool code_page_is_known(const char *encoding) {
    if (find_rows(encoding).size)
        return true;
#ifdef HAVE_ICONV
    iconv_t converter = NULL;
    if (open_iconv(encoding, &converter))
        return iconv_close(converter) == 0;
#endif
    return false;
}

code_page_result code_page_decode(const char *encoding, dv_span text, size_t max_bytes,
                                  dv_buffer *out) {
    dv_span rows = find_rows(encoding);
#ifdef HAVE_ICONV
    if (!rows.size)
        return decode_by_iconv(encoding, text, max_bytes, out);
#endif
    character_row *table = calloc(256, sizeof *table);
    if (!table)
        return CODE_PAGE_NO_MEMORY;
    read_rows(rows, table);
    code_page_result result = decode_by_table(table, text, max_bytes, out);
    free(table);
    return result;
}
