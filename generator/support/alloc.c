/* Memory that lasts until the command ends: one arena. */
#include "support/alloc.h"

#include "internal_api.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static dv_arena *arena;

_Noreturn void exit_out_of_memory(void) {
    (void)fputs("devian: error: out of memory\n", stderr);
    _Exit(EXIT_FAILURE);
}

void *alloc(size_t count, size_t size) {
    if (!arena)
        arena = dv_arena_new(&(dv_options){.max_table_bytes = SIZE_MAX / 2});
    need_memory(arena != NULL);
    void *memory = dv_arena_alloc_array(arena, count, size);
    need_memory(memory != NULL);
    return memset(memory, 0, count * size);
}

void *alloc_one_more(void *array, size_t count, size_t size) {
    bool is_full = (count & (count - 1)) == 0;
    if (!is_full)
        return array;
    void *larger = alloc(count ? count * 2 : 1, size);
    return count ? memcpy(larger, array, count * size) : larger;
}

char *alloc_substring(const char *text, size_t size) {
    return memcpy(alloc(size + 1, 1), text, size);
}

char *alloc_string(const char *text) {
    return text ? alloc_substring(text, strlen(text)) : NULL;
}

char *alloc_vformat(const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    int size = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    need_memory(size >= 0);
    char *text = alloc((size_t)size + 1, 1);
    (void)vsnprintf(text, (size_t)size + 1, format, arguments);
    return text;
}

char *alloc_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = alloc_vformat(format, arguments);
    va_end(arguments);
    return text;
}

void alloc_free_all(void) {
    dv_arena_free(arena);
    arena = NULL;
}

dv_arena *alloc_swap(dv_arena *other) {
    dv_arena *before = arena;
    arena = other;
    return before;
}
