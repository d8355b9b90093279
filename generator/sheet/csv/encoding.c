/* A text file's bytes to UTF-8. */
#include "sheet/csv/encoding.h"

#include "sheet/csv/code_page.h"

#define ENCODING_ADVICE                                                                            \
    "save it as \"CSV UTF-8\", or name its encoding with --encoding, such as CP949 (Korean), "     \
    "Shift-JIS (Japanese), GBK (Chinese) or CP1252 (Western)"

static bool fail_on_line(dv_error *error, dv_span before) {
    size_t line = 1;
    for (size_t i = 0; i < before.size; i++)
        line += before.text[i] == '\r' ||
                (before.text[i] == '\n' && (!i || before.text[i - 1] != '\r'));
    return dv_error_at(error, "line", line);
}

static bool names_utf8(const char *encoding) {
    return encoding_is(encoding, "UTF-8") || encoding_is(encoding, "UTF-8-sig");
}

/* The byte order mark that the name stands for, or NULL if it does not name UTF-16. */
static const char *utf16_mark(const char *encoding) {
    if (encoding_is(encoding, "UTF-16BE"))
        return "\xFE\xFF";
    return encoding_is(encoding, "UTF-16") || encoding_is(encoding, "UTF-16LE") ? "\xFF\xFE" : NULL;
}

bool sheet_check_encoding(const char *encoding, dv_error *error) {
    return names_utf8(encoding) || utf16_mark(encoding) || code_page_is_known(encoding) ||
           dv_fail(error, DV_ERROR_ARGUMENT,
                   "unknown encoding %s: use UTF-8, UTF-16, " CODE_PAGE_NAMES,
                   dv_quote(encoding, strlen(encoding)).text);
}

static bool convert_utf16(dv_span *text, const char *mark, size_t max_bytes, dv_buffer *out,
                          dv_error *error) {
    dv_buffer marked = {0};
    bool ok = (dv_buffer_append_text(&marked, mark) &&
               dv_buffer_append(&marked, text->text, text->size)) ||
              dv_fail_memory(error);
    *text = (dv_span){marked.data, marked.size};
    ok = ok && dv_text_to_utf8(&text->text, &text->size, max_bytes, out, error);
    dv_buffer_free(&marked);
    return ok;
}

static bool convert(dv_span *text, const char *encoding, size_t max_bytes, dv_buffer *out,
                    dv_error *error) {
    if (!sheet_check_encoding(encoding, error))
        return false;
    if (names_utf8(encoding))
        return true;
    if (utf16_mark(encoding))
        return convert_utf16(text, utf16_mark(encoding), max_bytes, out, error);
    code_page_result result = code_page_decode(encoding, *text, max_bytes, out);
    *text = (dv_span){out->data, out->size};
    if (result == CODE_PAGE_NO_MEMORY)
        return dv_fail_memory(error);
    if (out->size > max_bytes)
        return dv_fail_table_size(error, max_bytes);
    if (result == CODE_PAGE_OK)
        return true;
    dv_fail(error, DV_ERROR_SYNTAX, "the text is not %s: " ENCODING_ADVICE, encoding);
    return fail_on_line(error, *text);
}

static bool has_byte_order_mark(dv_span text) {
    return dv_span_starts(text, "\xEF\xBB\xBF") || dv_span_starts(text, "\xFF\xFE") ||
           dv_span_starts(text, "\xFE\xFF") ||
           (text.size >= 4 && memcmp(text.text, "\0\0\xFE\xFF", 4) == 0);
}

/* Separators and line ends have a zero high byte, and hardly any character has a zero low one. */
static const char *unmarked_utf16(dv_span text) {
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < text.size && i < 1024; i++)
        zeros[i % 2] += text.text[i] == '\0';
    if (text.size % 2 || (zeros[0] + zeros[1]) * 16 < (text.size < 1024 ? text.size : 1024))
        return NULL;
    if (zeros[1] > zeros[0] * 4)
        return "UTF-16LE";
    return zeros[0] > zeros[1] * 4 ? "UTF-16BE" : NULL;
}

static bool is_alphanumeric(char character) {
    return dv_is_digit(character) || (unsigned char)((character | 0x20) - 'a') < 26;
}

/* One --encoding serves all the files of a run, and some may be UTF-8 all the same. Other text
 * passes for UTF-8 in two ways: ISO 2022 is all ASCII, with escapes; and some Korean and Chinese
 * characters read as accented Latin letters, though ones that stand in no word. */
static bool is_utf8(dv_span text) {
    if (dv_utf8_valid_prefix(text.text, text.size) != text.size)
        return false;
    bool is_doubtful = false;
    for (size_t i = 0; i < text.size; i++) {
        unsigned char byte = (unsigned char)text.text[i];
        if (byte >= 0xC0 && (byte > 0xC8 || (i > 0 && is_alphanumeric(text.text[i - 1])) ||
                             (i + 2 < text.size && is_alphanumeric(text.text[i + 2]))))
            return true;
        is_doubtful |= byte >= 0xC0 || byte == 0x1B;
    }
    return !is_doubtful;
}

bool sheet_decode(dv_span *text, const char *encoding, size_t max_bytes, dv_buffer *decoded,
                  dv_error *error) {
    if (text->size > max_bytes)
        return dv_fail_table_size(error, max_bytes);
    const char *utf16 = unmarked_utf16(*text);
    if (has_byte_order_mark(*text)) {
        if (!dv_text_to_utf8(&text->text, &text->size, max_bytes, decoded, error))
            return false;
    } else if (utf16 || (encoding && !is_utf8(*text))) {
        if (!convert(text, utf16 ? utf16 : encoding, max_bytes, decoded, error))
            return false;
    }
    if (!text->size)
        *text = sheet_span("");
    size_t valid = dv_utf8_valid_prefix(text->text, text->size);
    const char *nul = memchr(text->text, '\0', valid);
    if (nul) {
        dv_fail(error, DV_ERROR_SYNTAX, "the file holds a NUL byte, so it is damaged or not text");
        valid = (size_t)(nul - text->text);
    } else if (valid < text->size) {
        dv_fail(error, DV_ERROR_SYNTAX, "the text is not UTF-8: " ENCODING_ADVICE);
    }
    return valid == text->size || fail_on_line(error, (dv_span){text->text, valid});
}
