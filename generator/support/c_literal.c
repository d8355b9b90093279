/* Any bytes as C source. */
#include "support/c_literal.h"

#include "support/text.h"

static void append_escaped(dv_buffer *out, char character, char quote) {
    unsigned char byte = (unsigned char)character;
    if (character == quote || character == '\\')
        need_memory(dv_buffer_append(out, (const char[]){'\\', character}, 2));
    else if (character == '\n')
        append(out, "\\n");
    else if (byte >= ' ' && byte <= '~')
        need_memory(dv_buffer_append(out, &character, 1));
    else
        need_memory(dv_buffer_format(out, "\\%03o", byte));
}

void append_c_literal(dv_buffer *out, const char *bytes, size_t size) {
    append(out, "\"");
    for (size_t i = 0; i < size; i++) {
        bool could_be_trigraph = i > 0 && bytes[i - 1] == '?' && bytes[i] == '?';
        if (could_be_trigraph)
            append(out, "\\?");
        else
            append_escaped(out, bytes[i], '"');
    }
    append(out, "\"");
}

void append_c_array(dv_buffer *out, const char *bytes, size_t size) {
    if (size <= LONGEST_C_LITERAL) {
        append_c_literal(out, bytes, size);
        return;
    }
    append(out, "{");
    for (size_t i = 0; i < size; i++) {
        append(out, "'");
        append_escaped(out, bytes[i], '\'');
        append(out, "', ");
    }
    append(out, "'\\000'}");
}
