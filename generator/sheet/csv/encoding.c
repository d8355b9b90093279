/* A text file's bytes to UTF-8. */
#include "sheet/csv/encoding.h"

#include <errno.h>
#include <iconv.h>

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

/* Names that iconv lacks. Its Shift-JIS turns the backslash into a yen sign, and lacks characters
 * that Windows saves. */
static const char *iconv_name(const char *encoding) {
    static const char *const names[][2] = {{"shift-jis", "CP932"},   {"shift_jis", "CP932"},
                                           {"shiftjis", "CP932"},    {"sjis", "CP932"},
                                           {"windows-932", "CP932"}, {"windows-949", "CP949"},
                                           {"ms949", "CP949"},       {"utf-8-sig", "UTF-8"}};
    for (size_t i = 0; i < DV_COUNT(names); i++)
        if (dv_span_is(sheet_span(encoding), names[i][0]))
            return names[i][1];
    return encoding;
}

static bool open_converter(const char *encoding, iconv_t *converter, dv_error *error) {
    /* A suffix such as //IGNORE would drop text silently. */
    if (!strchr(encoding, '/')) {
        *converter = iconv_open("UTF-8", iconv_name(encoding));
        if ((intptr_t)*converter != -1)
            return true;
    }
    dv_fail(error, DV_ERROR_ARGUMENT, "unknown encoding %s: `iconv -l` lists the names",
            dv_quote(encoding, strlen(encoding)).text);
    return false;
}

bool sheet_check_encoding(const char *encoding, dv_error *error) {
    iconv_t converter = NULL;
    if (!open_converter(encoding, &converter, error))
        return false;
    iconv_close(converter);
    return true;
}

static bool convert_with(iconv_t converter, dv_span text, const char *encoding, size_t max_bytes,
                         dv_buffer *out, dv_error *error) {
    enum { STEP = 65536 };
    char *input = (char *)text.text;
    for (bool is_flushed = false; !is_flushed;) {
        if (!dv_buffer_reserve(out, STEP))
            return dv_fail_memory(error);
        char *output = out->data + out->size;
        size_t room = STEP;
        is_flushed = !text.size;
        size_t result = iconv(converter, is_flushed ? NULL : &input, &text.size, &output, &room);
        out->size += STEP - room;
        if (result == (size_t)-1 && errno != E2BIG) {
            dv_fail(error, DV_ERROR_SYNTAX, "the text is not %s: " ENCODING_ADVICE, encoding);
            return fail_on_line(error, (dv_span){out->data, out->size});
        }
        if (out->size > max_bytes)
            return dv_fail_table_size(error, max_bytes);
    }
    return true;
}

static bool convert(dv_span *text, const char *encoding, size_t max_bytes, dv_buffer *out,
                    dv_error *error) {
    iconv_t converter = NULL;
    if (!open_converter(encoding, &converter, error))
        return false;
    bool ok = convert_with(converter, *text, encoding, max_bytes, out, error);
    iconv_close(converter);
    if (ok)
        *text = (dv_span){out->data, out->size};
    return ok;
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
