/* Expands wildcards in paths, in the same way on every system. */
#include "support/wildcard.h"

#include "support/os.h"

#include <string.h>

static const char *next_character(const char *text) {
    do
        text++;
    while ((*text & 0xC0) == 0x80);
    return text;
}

static bool name_matches(const char *pattern, const char *name) {
    if (*name == '.' && *pattern != '.')
        return false;
    /* After a mismatch, the last * takes one more character. */
    const char *after_star = NULL;
    const char *star_end = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            star_end = name;
        } else if (*pattern == '?' || dv_to_lower(*pattern) == dv_to_lower(*name)) {
            name = *pattern++ == '?' ? next_character(name) : name + 1;
        } else if (after_star) {
            pattern = after_star;
            name = star_end = next_character(star_end);
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

/* Adds the matches of `pattern` after `found`, which is the start of an existing path. */
static void add_matches(text_list *list, const char *found, const char *pattern) {
    const char *part = strpbrk(pattern, "*?");
    if (!part) {
        const char *path = alloc_format("%s%s", found, pattern);
        if (os_stat(path).kind != OS_MISSING)
            list_add(list, path);
        return;
    }
    while (part > pattern && part[-1] != '/')
        part--;
    const char *folder = alloc_format("%s%.*s", found, (int)(part - pattern), pattern);
    const char *name_pattern = alloc_substring(part, strcspn(part, "/"));
    text_list names = {0};
    (void)os_list_folder(*folder ? folder : ".", &names);
    list_sort(&names);
    for (size_t i = 0; i < names.count; i++)
        if (name_matches(name_pattern, names.items[i]))
            add_matches(list, alloc_format("%s%s", folder, names.items[i]),
                        part + strlen(name_pattern));
}

void list_add_matches(text_list *list, const char *word) {
    const char *path = os_typed_path(word);
    size_t known = list->count;
    if (os_stat(path).kind != OS_MISSING)
        list_add(list, path);
    else
        add_matches(list, "", path);
    if (list->count == known)
        list_add(list, word);
}
