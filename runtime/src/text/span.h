/* A piece of text that has a size and no terminator. */
#ifndef DV_TEXT_SPAN_H
#define DV_TEXT_SPAN_H

#include <stdbool.h>
#include <stddef.h>

typedef struct dv_span {
    const char *text;
    size_t size;
} dv_span;

/* Without the spaces around it: ASCII's, and Unicode's non-breaking, wide and invisible ones. */
dv_span dv_span_trim(dv_span span);

/* Whether the span is, or starts with, the lower-case `word` in any letter case. */
bool dv_span_is(dv_span span, const char *word);
bool dv_span_starts(dv_span span, const char *word);

static inline dv_span dv_span_after(dv_span span, size_t count) {
    return (dv_span){span.text + count, span.size - count};
}

/* Past the spaces that dv_span_trim drops. */
const char *dv_skip_unicode_spaces(const char *at, const char *end);

#endif
