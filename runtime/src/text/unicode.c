/* From a file's byte-order mark and encoding to UTF-8. */
#include "text/unicode.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

typedef struct utf16_reader {
    const uint8_t *at;
    size_t left;
    bool is_big_endian;
} utf16_reader;

static bool read_unit(utf16_reader *reader, uint32_t *unit) {
    if (reader->left < 2)
        return false;
    *unit = (uint32_t)reader->at[!reader->is_big_endian] << 8 | reader->at[reader->is_big_endian];
    reader->at += 2;
    reader->left -= 2;
    return true;
}

static bool read_code_point(utf16_reader *reader, uint32_t *code_point) {
    uint32_t low;
    if (!read_unit(reader, code_point))
        return false;
    if (*code_point < 0xD800 || *code_point > 0xDFFF)
        return true;
    if (*code_point > 0xDBFF || !read_unit(reader, &low) || low < 0xDC00 || low > 0xDFFF)
        return false;
    *code_point = 0x10000 + ((*code_point - 0xD800) << 10) + (low - 0xDC00);
    return true;
}

static bool fail_encoding(dv_error *error, size_t line, const char *reason) {
    dv_fail(error, DV_ERROR_SYNTAX, "%s", reason);
    return dv_error_at(error, "line", line);
}

static bool measure_utf16(utf16_reader reader, size_t max_bytes, size_t *size, dv_error *error) {
    size_t line = 1;
    for (*size = 0; reader.left > 0;) {
        uint32_t code_point;
        if (reader.left == 1)
            return fail_encoding(error, line, "bad UTF-16: the text is cut off inside a character");
        if (!read_code_point(&reader, &code_point))
            return fail_encoding(error, line, "bad UTF-16: half of a surrogate pair");
        if (dv_utf8_encoded_length(code_point) > max_bytes - *size)
            return dv_fail_table_size(error, max_bytes);
        *size += dv_utf8_encoded_length(code_point);
        line += code_point == '\n';
    }
    return true;
}

static bool convert_utf16(utf16_reader reader, size_t max_bytes, dv_buffer *converted,
                          dv_error *error) {
    size_t size;
    uint32_t code_point;
    if (!measure_utf16(reader, max_bytes, &size, error))
        return false;
    converted->size = 0;
    if (!dv_buffer_reserve(converted, size))
        return dv_fail_memory(error);
    char *out = converted->data;
    while (read_code_point(&reader, &code_point))
        out = dv_utf8_encode(out, code_point);
    *out = '\0';
    converted->size = size;
    return true;
}

static bool starts_with(const char *text, size_t size, const char *mark, size_t mark_size) {
    return size >= mark_size && memcmp(text, mark, mark_size) == 0;
}

/* Our formats open with ASCII, which UTF-16 writes with every other byte zero. */
static bool is_unmarked_utf16(const char *text, size_t size) {
    return size >= 4 && (text[0] == 0) != (text[1] == 0) && (text[0] == 0 ? text[2] : text[3]) == 0;
}

size_t dv_utf8_mark_size(const char *text, size_t size) {
    return starts_with(text, size, "\xEF\xBB\xBF", 3) ? 3 : 0;
}

bool dv_may_be_wide_text(const char *text, size_t size) {
    return size >= 2 && (text[0] == 0 || text[1] == 0 || (uint8_t)text[0] >= 0xFE);
}

bool dv_text_to_utf8(const char **text, size_t *size, size_t max_bytes, dv_buffer *converted,
                     dv_error *error) {
    size_t mark = dv_utf8_mark_size(*text, *size);
    if (mark) {
        *text += mark;
        *size -= mark;
        return true;
    }
    if (starts_with(*text, *size, "\xFF\xFE\0\0", 4) ||
        starts_with(*text, *size, "\0\0\xFE\xFF", 4))
        return fail_encoding(error, 1, "the text is UTF-32; save it as UTF-8");
    bool is_big_endian = starts_with(*text, *size, "\xFE\xFF", 2);
    if (is_big_endian || starts_with(*text, *size, "\xFF\xFE", 2)) {
        utf16_reader reader = {(const uint8_t *)*text + 2, *size - 2, is_big_endian};
        if (!convert_utf16(reader, max_bytes, converted, error))
            return false;
        *text = converted->data;
        *size = converted->size;
        return true;
    }
    if (is_unmarked_utf16(*text, *size))
        return fail_encoding(
            error, 1, "the text looks like UTF-16 without a byte-order mark; save it as UTF-8");
    return true;
}
