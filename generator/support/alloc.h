/* Memory that lasts until the command ends, so that nothing is freed on its own. It is for the
 * main thread, and ends the process with a message if memory runs out. */
#ifndef DV_SUPPORT_ALLOC_H
#define DV_SUPPORT_ALLOC_H

#include "internal_api.h"

#include <stdarg.h>

#ifdef __cplusplus
#define NEVER_RETURNS [[noreturn]]
#else
#define NEVER_RETURNS _Noreturn
#endif

DV_BEGIN_DECLS

/* For the result of an allocation. */
NEVER_RETURNS void exit_out_of_memory(void);
static inline void need_memory(bool succeeded) {
    if (!succeeded)
        exit_out_of_memory();
}

/* A zeroed array. */
void *alloc(size_t count, size_t size);

/* `array`, or a copy of it, with room for one more than `count`. For arrays that grow only so. */
void *alloc_one_more(void *array, size_t count, size_t size);

/* Adds a zeroed element to such an array, and gives its address. */
#define PUSH(array, count)                                                                         \
    ((array) = alloc_one_more((array), (count), sizeof *(array)), &(array)[(count)++])

char *alloc_substring(const char *text, size_t size);
char *alloc_string(const char *text); /* NULL for NULL */
char *alloc_format(const char *format, ...) DV_PRINTF(1, 2);
char *alloc_vformat(const char *format, va_list arguments) DV_PRINTF(1, 0);
void alloc_free_all(void);

/* For a command that does not end: from now on, memory comes from `other`, or from a new arena if
 * that is NULL. Returns the arena that it came from so far, for the caller to swap back or free. */
dv_arena *alloc_swap(dv_arena *other);

DV_END_DECLS

#endif
