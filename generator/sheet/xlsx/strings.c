/* A workbook's strings: shared, inline and rich. */
#include "sheet/xlsx/parts.h"

enum { ESCAPE_SIZE = 7 };

static bool read_escape(const char *at, const char *end, uint32_t *unit) {
    if (end - at < ESCAPE_SIZE || at[0] != '_' || at[1] != 'x' || at[6] != '_')
        return false;
    *unit = 0;
    for (int i = 2; i < 6; i++) {
        int digit = dv_hex_value(at[i]);
        if (digit < 0)
            return false;
        *unit = *unit * 16 + (uint32_t)digit;
    }
    return true;
}

/* The size of the one or two escapes of a character, or 0. */
static size_t read_character(const char *at, const char *end, uint32_t *character) {
    if (!read_escape(at, end, character))
        return 0;
    if (*character < 0xD800 || *character > 0xDFFF)
        return ESCAPE_SIZE;
    uint32_t low = 0;
    if (*character > 0xDBFF || !read_escape(at + ESCAPE_SIZE, end, &low) ||
        low >> 10 != 0xDC00 >> 10)
        return 0;
    *character = 0x10000 + ((*character - 0xD800) << 10) + (low - 0xDC00);
    return (size_t)2 * ESCAPE_SIZE;
}

size_t xlsx_unescape(char *text, size_t size) {
    char *out = size >= ESCAPE_SIZE ? memchr(text, '_', size) : NULL;
    if (!out)
        return size;
    const char *end = text + size;
    for (const char *at = out; at < end;) {
        uint32_t character = 0;
        size_t length = read_character(at, end, &character);
        if (length)
            out = dv_utf8_encode(out, character);
        else
            *out++ = *at++;
        at += length;
    }
    return (size_t)(out - text);
}

void xlsx_text_start(xlsx_text *text, const xml_tag *tag, unsigned depth) {
    if (text->skipped_depth || text->piece_depth)
        return;
    if (xml_is(tag->name, "t"))
        xlsx_text_open_piece(text, depth);
    else if (xml_is(tag->name, "rPh"))
        text->skipped_depth = depth;
}

bool xlsx_text_add(xlsx_text *text, dv_span piece) {
    if (!text->piece_depth)
        return true;
    if (text->out->size - text->start + piece.size > text->max_bytes)
        return dv_fail_row_size(text->error, text->max_bytes);
    char *added = sheet_push(text->out, piece.size);
    if (!added)
        return dv_fail_memory(text->error);
    memcpy(added, piece.text, piece.size);
    return true;
}

void xlsx_text_end(xlsx_text *text, unsigned depth) {
    if (depth == text->skipped_depth)
        text->skipped_depth = 0;
    if (depth != text->piece_depth)
        return;
    text->piece_depth = 0;
    size_t size = text->out->size - text->piece_start;
    if (size >= ESCAPE_SIZE)
        text->out->size =
            text->piece_start + xlsx_unescape(text->out->data + text->piece_start, size);
}

enum { STRING_DEPTH = 2 };

typedef struct strings_reader {
    xlsx_shared *shared;
    xlsx_text text;
    bool is_in_string;
} strings_reader;

static bool on_start(void *context, const xml_tag *tag, unsigned depth) {
    strings_reader *reader = context;
    if (depth == STRING_DEPTH)
        reader->is_in_string = xml_is(tag->name, "si");
    else if (reader->is_in_string)
        xlsx_text_start(&reader->text, tag, depth);
    return true;
}

static bool on_text(void *context, dv_span piece) {
    strings_reader *reader = context;
    return xlsx_text_add(&reader->text, piece);
}

static bool on_end(void *context, unsigned depth) {
    strings_reader *reader = context;
    xlsx_text_end(&reader->text, depth);
    if (depth != STRING_DEPTH || !reader->is_in_string)
        return true;
    char *terminator = sheet_push(&reader->shared->strings, 1);
    size_t *end = sheet_push(&reader->shared->string_ends, sizeof *end);
    if (!terminator || !end)
        return dv_fail_memory(reader->text.error);
    *terminator = '\0';
    size_t size = reader->shared->strings.size - reader->text.start;
    if (size > reader->shared->longest_string)
        reader->shared->longest_string = size;
    *end = reader->text.start = reader->shared->strings.size;
    return true;
}

bool xlsx_read_strings(sheet_part *part, xlsx_shared *shared, size_t max_row_bytes,
                       dv_error *error) {
    xml_handler handler = {on_start, on_text, on_end, "si>", shared->compat};
    strings_reader reader = {
        shared, {.out = &shared->strings, .max_bytes = max_row_bytes, .error = error}, false};
    return xml_read(part, &handler, &reader, error);
}

bool xlsx_same_strings(const xlsx_shared *earlier, const uint8_t *read, const xlsx_shared *shared) {
    for (size_t i = 0; i < xlsx_string_count(earlier); i++) {
        if (!(read[i / 8] >> i % 8 & 1))
            continue;
        if (i >= xlsx_string_count(shared))
            return false;
        dv_span before = xlsx_string(earlier, i);
        dv_span now = xlsx_string(shared, i);
        if (before.size != now.size || memcmp(before.text, now.text, now.size) != 0)
            return false;
    }
    return true;
}
