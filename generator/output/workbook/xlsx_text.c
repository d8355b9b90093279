/* A workbook writes a character as _x000D_ where XML cannot hold it. */
#include "output/workbook/xlsx_text.h"

static bool starts_escape(const char *at) {
    return at[0] == '_' && at[1] == 'x' && strspn(at + 2, "0123456789abcdefABCDEF") >= 4;
}

static bool is_noncharacter(const char *at) {
    return strncmp(at, "\xEF\xBF\xBE", 3) == 0 || strncmp(at, "\xEF\xBF\xBF", 3) == 0;
}

const char *xlsx_escape(const char *text, dv_buffer *scratch) {
    bool looks_rich = strncmp(text, "<r>", 3) == 0; /* the library would take it as XML */
    if (!looks_rich && !strstr(text, "_x") && !strstr(text, "\xEF\xBF"))
        return text;
    scratch->size = 0;
    for (const char *at = text; *at;) {
        size_t size = is_noncharacter(at) ? 3 : 1;
        if (size > 1 || starts_escape(at) || (looks_rich && at == text))
            need_memory(dv_buffer_format(scratch, "_x%04X_", (unsigned)dv_utf8_decode(at, size)));
        else
            need_memory(dv_buffer_append(scratch, at, 1));
        at += size;
    }
    return scratch->data;
}

static size_t units_of(char byte) {
    unsigned char value = (unsigned char)byte;
    return (size_t)((value & 0xC0) != 0x80) + (value >= 0xF0);
}

size_t xlsx_length(const char *text) {
    size_t length = 0;
    for (; *text; text++)
        length += units_of(*text);
    return length;
}

char *xlsx_shorten(const char *text, size_t max_length) {
    size_t size = dv_utf8_valid_prefix(text, strlen(text));
    if (xlsx_length(text) <= max_length)
        return alloc_substring(text, size);
    size_t kept = 0;
    for (size_t length = strlen("..."); kept < size && length + units_of(text[kept]) <= max_length;)
        length += units_of(text[kept++]);
    return alloc_format("%.*s...", (int)kept, text);
}
