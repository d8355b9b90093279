/* The arena's chunks and its limit. */
#include "base/arena.h"

#include "base/error.h"
#include "base/os.h"

#include <string.h>

enum { SMALLEST_CHUNK = 1024, LARGEST_CHUNK = 1 << 20, MOST_HUGE_PAGES = 8 };

typedef struct dv_arena_chunk {
    struct dv_arena_chunk *next;
    size_t size; /* of the objects that follow */
} chunk;

_Static_assert(sizeof(chunk) % DV_ARENA_ALIGNMENT == 0, "objects follow the chunk's header");

dv_arena dv_arena_make(const dv_options *options) {
    return (dv_arena){.max_bytes = options->max_table_bytes, .allocator = options->allocator};
}

dv_arena *dv_arena_new(const dv_options *options) {
    dv_options resolved = dv_options_resolve(options);
    dv_arena *arena = dv_alloc(&resolved.allocator, sizeof *arena);
    if (arena)
        *arena = dv_arena_make(&resolved);
    return arena;
}

void dv_arena_free(dv_arena *arena) {
    if (!arena)
        return;
    dv_allocator allocator = arena->allocator;
    dv_arena_release(arena);
    dv_free(&allocator, arena);
}

static void free_chunks(dv_arena *arena, chunk *first) {
    while (first) {
        chunk *next = first->next;
        dv_arena_free_array(arena, first, sizeof *first + first->size, 1);
        first = next;
    }
}

static void allocate_from(dv_arena *arena, chunk *newest) {
    arena->chunks = newest;
    arena->cursor = newest ? (char *)(newest + 1) : NULL;
    arena->limit = newest ? arena->cursor + newest->size : NULL;
}

void dv_arena_release(dv_arena *arena) {
    free_chunks(arena, arena->chunks);
    allocate_from(arena, NULL);
    arena->failure = DV_OK;
}

void dv_arena_reset(dv_arena *arena) {
    if (arena->chunks) {
        free_chunks(arena, arena->chunks->next);
        arena->chunks->next = NULL;
    }
    allocate_from(arena, arena->chunks);
    arena->failure = DV_OK;
}

void dv_arena_merge(dv_arena *arena, dv_arena *other) {
    if (!other->chunks)
        return;
    chunk **end = &other->chunks;
    for (; *end; end = &(*end)->next) {
        other->held -= sizeof(chunk) + (*end)->size;
        arena->held += sizeof(chunk) + (*end)->size;
    }
    *end = arena->chunks;
    arena->chunks = other->chunks;
    arena->cursor = other->cursor;
    arena->limit = other->limit;
    allocate_from(other, NULL);
}

static size_t room_left(const dv_arena *arena) {
    return arena->held < arena->max_bytes ? arena->max_bytes - arena->held : 0;
}

static void *refuse(dv_arena *arena, dv_error_code failure) {
    arena->failure = failure;
    return NULL;
}

void *dv_arena_resize_array(dv_arena *arena, void *array, size_t old_capacity, size_t capacity,
                            size_t size) {
    if (capacity - old_capacity > room_left(arena) / size)
        return refuse(arena, DV_ERROR_LIMIT);
    void *resized = dv_resize_array(&arena->allocator, array, old_capacity, capacity, size);
    if (!resized)
        return refuse(arena, DV_ERROR_MEMORY);
    arena->held += (capacity - old_capacity) * size;
    return resized;
}

void dv_arena_free_array(dv_arena *arena, void *array, size_t capacity, size_t size) {
    if (!array)
        return;
    arena->held -= capacity * size;
    dv_free(&arena->allocator, array);
}

/* The huge pages for the next chunk, if that much will surely be filled. Aligning a chunk wastes
 * one page of addresses, so several come at once. */
static size_t huge_pages_wanted(const dv_arena *arena) {
    size_t bytes = arena->expected < room_left(arena) / 4 ? arena->expected : room_left(arena) / 4;
    size_t pages = arena->allocator.alloc ? 0 : (bytes / DV_HUGE_PAGE + 1) / 2;
    return pages < MOST_HUGE_PAGES ? pages : MOST_HUGE_PAGES;
}

/* Growing by an eighth wastes little. Near the limit, a chunk leaves room for the indexes. */
static size_t usual_chunk_size(const dv_arena *arena) {
    size_t pages = huge_pages_wanted(arena);
    if (pages) /* less what dv_arena_alloc_slow adds */
        return pages * DV_HUGE_PAGE - sizeof(chunk) - DV_ARENA_ALIGNMENT;
    size_t size = arena->held / 8;
    if (size < SMALLEST_CHUNK)
        size = SMALLEST_CHUNK;
    if (size > LARGEST_CHUNK)
        size = LARGEST_CHUNK;
    return size < room_left(arena) / 4 ? size : room_left(arena) / 4;
}

void *dv_arena_alloc_slow(dv_arena *arena, size_t size) {
    if (size > room_left(arena) || size > SIZE_MAX / 2)
        return refuse(arena, DV_ERROR_LIMIT);
    size_t usual = usual_chunk_size(arena);
    bool stands_alone = size >= usual / 2;
    size_t room = ((stands_alone ? size : usual) / DV_ARENA_ALIGNMENT + 1) * DV_ARENA_ALIGNMENT;
    chunk *added = dv_arena_resize_array(arena, NULL, 0, sizeof *added + room, 1);
    if (!added)
        return NULL;
    added->size = room;
    if (stands_alone && arena->chunks) {
        added->next = arena->chunks->next;
        arena->chunks->next = added;
    } else {
        added->next = arena->chunks;
        allocate_from(arena, added);
        arena->cursor += size;
    }
    return added + 1;
}

void *dv_arena_alloc_array(dv_arena *arena, size_t count, size_t size) {
    if (size && count > SIZE_MAX / size)
        return refuse(arena, DV_ERROR_LIMIT);
    return dv_arena_alloc(arena, count * size);
}

char *dv_arena_copy_text(dv_arena *arena, const char *text, size_t size) {
    char *copy = dv_arena_alloc(arena, size + 1);
    if (!copy)
        return NULL;
    if (size)
        memcpy(copy, text, size);
    copy[size] = '\0';
    return copy;
}

bool dv_arena_fail(const dv_arena *arena, dv_error *error) {
    if (arena->failure == DV_ERROR_LIMIT)
        return dv_fail_table_size(error, arena->max_bytes);
    return dv_fail_memory(error);
}
