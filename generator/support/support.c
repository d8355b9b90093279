/* Memory that lasts as long as the command, and small helpers for texts and paths. */
#include "support/support.h"

#include "core/arena.h"
#include "core/ascii.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static dv_arena *kept;

_Noreturn void exit_out_of_memory(void) {
    (void)fputs("devian: error: out of memory\n", stderr);
    _Exit(EXIT_FAILURE);
}

void *keep(size_t count, size_t size) {
    if (!kept)
        kept = dv_arena_new(&(dv_options){.max_table_bytes = SIZE_MAX / 2});
    need_memory(kept != NULL);
    void *memory = dv_arena_alloc_array(kept, count, size);
    need_memory(memory != NULL);
    return memset(memory, 0, count * size);
}

void *keep_one_more(void *array, size_t count, size_t size) {
    bool is_full = (count & (count - 1)) == 0;
    if (!is_full)
        return array;
    void *larger = keep(count ? count * 2 : 1, size);
    return count ? memcpy(larger, array, count * size) : larger;
}

char *keep_bytes(const char *text, size_t size) {
    return memcpy(keep(size + 1, 1), text, size);
}

char *keep_text(const char *text) {
    return text ? keep_bytes(text, strlen(text)) : NULL;
}

char *keep_vformat(const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    int size = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    need_memory(size >= 0);
    char *text = keep((size_t)size + 1, 1);
    (void)vsnprintf(text, (size_t)size + 1, format, arguments);
    return text;
}

char *keep_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = keep_vformat(format, arguments);
    va_end(arguments);
    return text;
}

void release_kept(void) {
    dv_arena_free(kept);
    kept = NULL;
}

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

bool ends_with(const char *text, const char *ending) {
    size_t size = strlen(text);
    return size >= strlen(ending) && same_text(text + size - strlen(ending), ending);
}

bool is_identifier(const char *text) {
    static const char allowed[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_0123456789";
    return *text && !dv_is_digit(*text) && !text[strspn(text, allowed)];
}

char *loose_name(const char *name) {
    char *loose = keep(strlen(name) + 1, 1);
    for (char *out = loose; *name; name++)
        if (*name != '_')
            *out++ = (char)dv_to_lower(*name);
    return loose;
}

const char *counted(size_t count, const char *noun) {
    return keep_format("%zu %s%s", count, noun, count == 1 ? "" : "s");
}

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash)
        return ".";
    return slash == path ? "/" : keep_bytes(path, (size_t)(slash - path));
}

const char *path_join(const char *folder, const char *name) {
    return keep_format("%s%s%s", folder, ends_with(folder, "/") ? "" : "/", name);
}

bool same_file(const char *left, const char *right) {
    struct stat a;
    struct stat b;
    return stat(left, &a) == 0 && stat(right, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}
