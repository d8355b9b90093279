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
