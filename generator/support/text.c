/* Small helpers for strings and lists of them. */
#include "support/text.h"

#include "internal_api.h"

#include <stdlib.h>
#include <string.h>

void list_add(text_list *list, const char *text) {
    *PUSH(list->items, list->count) = text;
}

bool list_has(const text_list *list, const char *text) {
    for (size_t i = 0; i < list->count; i++)
        if (same_text(list->items[i], text))
            return true;
    return false;
}

void sort(void *array, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    if (count > 1)
        qsort(array, count, size, compare);
}

static int compare_texts(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

void list_sort(text_list *list) {
    sort(list->items, list->count, sizeof *list->items, compare_texts);
}

void append(dv_buffer *buffer, const char *text) {
    need_memory(dv_buffer_append_text(buffer, text));
}

bool same_text(const char *left, const char *right) {
    return left && right && strcmp(left, right) == 0;
}

bool starts_with_any_case(const char *text, const char *start) {
    for (; *start; text++, start++)
        if (dv_to_lower(*text) != dv_to_lower(*start))
            return false;
    return true;
}

bool same_text_any_case(const char *left, const char *right) {
    return starts_with_any_case(left, right) && !left[strlen(right)];
}

bool ends_with(const char *text, const char *ending) {
    size_t size = strlen(text);
    return size >= strlen(ending) && same_text(text + size - strlen(ending), ending);
}

int compare_any_case(const char *left, const char *right) {
    while (*left && dv_to_lower(*left) == dv_to_lower(*right))
        left++, right++;
    return (unsigned char)dv_to_lower(*left) - (unsigned char)dv_to_lower(*right);
}

bool is_identifier(const char *text) {
    static const char allowed[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_0123456789";
    return *text && !dv_is_digit(*text) && !text[strspn(text, allowed)];
}

char *loose_name(const char *name) {
    char *loose = alloc(strlen(name) + 1, 1);
    for (char *out = loose; *name; name++)
        if (*name != '_')
            *out++ = (char)dv_to_lower(*name);
    return loose;
}

const char *plural(size_t count, const char *noun) {
    return alloc_format("%zu %s%s", count, noun, count == 1 ? "" : "s");
}

static size_t character_width(uint32_t code) {
    static const struct {
        uint32_t first;
        uint32_t last;
        size_t width;
    } ranges[] = {{0x300, 0x36F, 0},   {0x1100, 0x115F, 2}, {0x200B, 0x200F, 0},
                  {0x2E80, 0xA4CF, 2}, {0xAC00, 0xD7A3, 2}, {0xF900, 0xFAFF, 2},
                  {0xFE00, 0xFE0F, 0}, {0xFF00, 0xFF60, 2}, {0x1F300, 0x3FFFD, 2}};
    for (size_t i = 0; i < DV_COUNT(ranges) && code >= ranges[i].first; i++)
        if (code <= ranges[i].last)
            return ranges[i].width;
    return 1;
}

size_t display_width(const char *text) {
    size_t width = 0;
    for (const char *end = text + strlen(text); text < end;) {
        size_t length = dv_utf8_length(text, (size_t)(end - text));
        width += length ? character_width(dv_utf8_decode(text, length)) : 1;
        text += length ? length : 1;
    }
    return width;
}
