/* Small helpers for strings and lists of them. New strings come from alloc(). */
#ifndef DV_SUPPORT_TEXT_H
#define DV_SUPPORT_TEXT_H

#include "support/alloc.h"

DV_BEGIN_DECLS

typedef struct text_list {
    const char **items;
    size_t count;
} text_list;

void list_add(text_list *list, const char *text);
bool list_has(const text_list *list, const char *text);
void list_sort(text_list *list);

/* qsort, which also takes an empty array that is NULL. */
void sort(void *array, size_t count, size_t size, int (*compare)(const void *, const void *));

/* dv_buffer_append_text. */
void append(dv_buffer *buffer, const char *text);

/* False if either is NULL. */
bool same_text(const char *left, const char *right);

/* These two ignore the case of ASCII letters, in any locale. */
bool same_text_any_case(const char *left, const char *right);
bool starts_with_any_case(const char *text, const char *start);

bool ends_with(const char *text, const char *ending);
int compare_any_case(const char *left, const char *right); /* as strcmp */
bool is_identifier(const char *text);

/* In lower case and without underscores: what is compared when names match loosely. */
char *loose_name(const char *name);

/* "1 row", "2 rows". */
const char *plural(size_t count, const char *noun);

DV_END_DECLS

/* About how many columns UTF-8 text takes on a screen: two for each East Asian character. */
size_t display_width(const char *text);

#endif
