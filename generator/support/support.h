/* Memory that lasts as long as the command, and small helpers for texts and paths. All of it is for
 * the main thread, and ends the process with a message if memory runs out. */
#ifndef DV_SUPPORT_SUPPORT_H
#define DV_SUPPORT_SUPPORT_H

#include "core/memory.h"

#include <stdarg.h>

typedef struct text_list {
    const char **items;
    size_t count;
} text_list;

/* For the result of an allocation. */
_Noreturn void exit_out_of_memory(void);
static inline void need_memory(bool succeeded) {
    if (!succeeded)
        exit_out_of_memory();
}

/* A zeroed array. */
void *keep(size_t count, size_t size);

/* `array`, or a copy of it, with room for one more than `count`. For arrays that grow only so. */
void *keep_one_more(void *array, size_t count, size_t size);

/* Adds a zeroed element to such an array, and gives its address. */
#define PUSH(array, count)                                                                         \
    ((array) = keep_one_more((array), (count), sizeof *(array)), &(array)[(count)++])

char *keep_bytes(const char *text, size_t size);
char *keep_text(const char *text); /* NULL for NULL */
char *keep_format(const char *format, ...) DV_PRINTF(1, 2);
char *keep_vformat(const char *format, va_list arguments) DV_PRINTF(1, 0);
void release_kept(void);

void list_add(text_list *list, const char *text);
bool list_has(const text_list *list, const char *text);
void list_sort(text_list *list);

/* qsort, which also takes an empty array that is NULL. */
void sort(void *array, size_t count, size_t size, int (*compare)(const void *, const void *));

/* dv_buffer_append_text. */
void append(dv_buffer *buffer, const char *text);

bool same_text(const char *left, const char *right);
bool ends_with(const char *text, const char *ending);
bool is_identifier(const char *text);

/* In lower case and without underscores: what is compared when names match loosely. */
char *loose_name(const char *name);

/* "1 row", "2 rows". */
const char *counted(size_t count, const char *noun);

const char *path_name(const char *path);
const char *path_folder(const char *path);
const char *path_join(const char *folder, const char *name);
bool same_file(const char *left, const char *right);

#endif
