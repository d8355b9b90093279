/* Writing the lines of a .proto, in which users' text stays text. */
#include "draft/proto_text.h"

#include "internal_api.h"

#include <string.h>

static bool is_control(char byte) {
    return (unsigned char)byte < 0x20 || byte == 0x7f;
}

void proto_line(memory_proto *draft, const report_place *origin, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(&draft->text, alloc_vformat(format, arguments));
    va_end(arguments);
    append(&draft->text, "\n");
    *PUSH(draft->origins, draft->n_lines) = origin ? *origin : (report_place){0};
}

const char *proto_options(const text_list *options) {
    const char *text = "";
    for (size_t i = 0; i < options->count; i++)
        text = alloc_format("%s%s%s", text, i ? ", " : " [", options->items[i]);
    return options->count ? alloc_format("%s]", text) : text;
}

void proto_comment(memory_proto *draft, const char *indent, const char *text) {
    while (*text) {
        size_t size = strcspn(text, "\r\n");
        char *line = alloc_substring(text, size);
        text += size + strspn(text + size, "\r\n");
        for (size_t i = 0; i < size; i++)
            if (is_control(line[i]))
                line[i] = ' ';
        while (size > 0 && line[size - 1] == ' ')
            line[--size] = '\0';
        if (size > 0)
            proto_line(draft, NULL, "%s// %s", indent, line);
    }
}

const char *proto_string(const char *text) {
    dv_buffer literal = {0};
    append(&literal, "\"");
    for (; *text; text++) {
        if (is_control(*text))
            need_memory(dv_buffer_format(&literal, "\\%03o", (unsigned)*text));
        else
            need_memory(
                dv_buffer_format(&literal, "%s%c", strchr("\"\\", *text) ? "\\" : "", *text));
    }
    const char *result = alloc_format("%s\"", literal.data);
    dv_buffer_free(&literal);
    return result;
}

const char *proto_number(double value) {
    char text[DV_NUMBER_ROOM + 1];
    *dv_format_double(text, value) = '\0';
    /* protoc takes digits alone as an integer, which must fit 64 bits. */
    bool is_too_long = strlen(text) > 18 && !strpbrk(text, ".e");
    return alloc_format("%s%s", text, is_too_long ? ".0" : "");
}

const char *proto_name_part(const char *text) {
    char *part = alloc_string(text);
    for (char *each = part; *each; each++) {
        if ((unsigned char)*each >= 0x80)
            return NULL;
        if (!is_identifier((char[]){'_', *each, '\0'}))
            *each = '_';
    }
    return part;
}
