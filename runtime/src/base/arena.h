/* A bump allocator: many small objects that are released together. */
#ifndef DV_BASE_ARENA_H
#define DV_BASE_ARENA_H

#include "base/memory.h"

#include <devian/error.h>
#include <stdint.h>

/* Enough for every member of a row struct. */
#define DV_ARENA_ALIGNMENT 8U

struct dv_arena {
    char *cursor;
    char *limit; /* a multiple of DV_ARENA_ALIGNMENT */
    struct dv_arena_chunk *chunks;
    size_t held; /* bytes taken from the allocator */
    size_t max_bytes;
    size_t expected;       /* a hint: about how many more bytes will be needed; 0 if not known */
    dv_error_code failure; /* DV_ERROR_MEMORY or DV_ERROR_LIMIT, once an allocation has failed */
    dv_allocator allocator;
};

/* An empty arena that holds at most options->max_table_bytes. Allocates nothing yet. */
dv_arena dv_arena_make(const dv_options *options);

/* Releases all objects. The arena can be used again. */
void dv_arena_release(dv_arena *arena);

/* Drops all objects but keeps the newest chunk, for an arena that serves one row at a time. */
void dv_arena_reset(dv_arena *arena);

/* Takes over the objects of `other`, which is left empty. Its allocator must free alike. */
void dv_arena_merge(dv_arena *arena, dv_arena *other);

/* An array that grows lives outside the chunks but counts against the limit, and its owner frees
 * it. Resizing keeps the old content; on failure it returns NULL with the old array intact. */
void *dv_arena_resize_array(dv_arena *arena, void *array, size_t old_capacity, size_t capacity,
                            size_t size);
void dv_arena_free_array(dv_arena *arena, void *array, size_t capacity, size_t size);

void *dv_arena_alloc_slow(dv_arena *arena, size_t size);

/* Aligned and not zeroed; never NULL for a size of 0. NULL on failure: see dv_arena_fail. */
static inline void *dv_arena_alloc(dv_arena *arena, size_t size) {
    uintptr_t cursor = (uintptr_t)arena->cursor;
    size_t padding = (0 - cursor) % DV_ARENA_ALIGNMENT;
    if (DV_UNLIKELY(size >= (uintptr_t)arena->limit - cursor - padding))
        return dv_arena_alloc_slow(arena, size);
    char *object = arena->cursor + padding;
    arena->cursor = object + size;
    return object;
}

void *dv_arena_alloc_array(dv_arena *arena, size_t count, size_t size);

/* A NUL-terminated copy. */
char *dv_arena_copy_text(dv_arena *arena, const char *text, size_t size);

/* Reports the last failed allocation, as the limit or as lack of memory. Returns false. */
bool dv_arena_fail(const dv_arena *arena, dv_error *error);

#endif
