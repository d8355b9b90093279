/* Small helpers for the texts and arrays of the sheet readers. */
#ifndef DV_SHEET_SPAN_H
#define DV_SHEET_SPAN_H

#include "internal_api.h"

/* A dv_buffer as an array: a new last element, not zeroed, or NULL if out of memory. */
static inline void *sheet_push(dv_buffer *array, size_t size) {
    if (!dv_buffer_reserve(array, size))
        return NULL;
    array->size += size;
    return array->data + array->size - size;
}

static inline dv_span sheet_span(const char *text) {
    return (dv_span){text, strlen(text)};
}

static inline bool sheet_span_ends(dv_span span, const char *word) {
    size_t size = strlen(word);
    return span.size >= size && dv_span_is(dv_span_after(span, span.size - size), word);
}

static inline bool sheet_copy(dv_arena *arena, dv_span text, const char **copy, dv_error *error) {
    *copy = dv_arena_copy_text(arena, text.text, text.size);
    return *copy || dv_arena_fail(arena, error);
}

/* The first place where `text` holds `wanted`, which is not empty; or NULL. */
static inline const char *sheet_span_find(dv_span text, dv_span wanted) {
    while (text.size >= wanted.size) {
        const char *at = memchr(text.text, wanted.text[0], text.size - wanted.size + 1);
        if (!at || memcmp(at, wanted.text, wanted.size) == 0)
            return at;
        text = dv_span_after(text, (size_t)(at - text.text) + 1);
    }
    return NULL;
}

#endif
