/* How Devian's Node builder trims text and splits a list: at every comma, with no quotes. */
#include "sheet/compat/list_items.h"

static bool is_one_space(dv_span text) {
    static const char *const wide[] = {"\xC2\xA0",     "\xE1\x9A\x80", "\xE2\x80\xA8",
                                       "\xE2\x80\xA9", "\xE2\x80\xAF", "\xE2\x81\x9F",
                                       "\xE3\x80\x80", "\xEF\xBB\xBF"};
    if (text.size == 1)
        return text.text[0] == ' ' || (text.text[0] >= '\t' && text.text[0] <= '\r');
    for (size_t i = 0; i < DV_COUNT(wide); i++)
        if (dv_span_is(text, wide[i]))
            return true;
    /* U+2000 to U+200A */
    return text.size == 3 && dv_span_starts(text, "\xE2\x80") &&
           (unsigned char)text.text[2] <= 0x8A;
}

/* The size of the space at the text's start or end, or 0. */
static size_t space_size(dv_span text, bool at_end) {
    for (size_t size = 1; size <= 3 && size <= text.size; size++) {
        dv_span edge = {text.text + (at_end ? text.size - size : 0), size};
        if (is_one_space(edge))
            return size;
        if (!(edge.text[0] & 0x80))
            break;
    }
    return 0;
}

dv_span compat_trim(dv_span text) {
    for (size_t size; (size = space_size(text, false)) != 0;)
        text = dv_span_after(text, size);
    for (size_t size; (size = space_size(text, true)) != 0;)
        text.size -= size;
    return text;
}

dv_span compat_list_body(dv_span cell) {
    cell = dv_span_after(cell, dv_span_starts(cell, "[") || dv_span_starts(cell, "{"));
    cell.size -= sheet_span_ends(cell, "]") || sheet_span_ends(cell, "}");
    return cell;
}

bool compat_next_item(dv_span *body, dv_span *item) {
    while (body->size) {
        const char *comma = memchr(body->text, ',', body->size);
        size_t size = comma ? (size_t)(comma - body->text) : body->size;
        *item = compat_trim((dv_span){body->text, size});
        *body = dv_span_after(*body, size + (comma != NULL));
        if (item->size)
            return true;
    }
    return false;
}
