/* Users' text as it appears within error messages, and suggestions for typos. */
#ifndef DV_TEXT_PHRASE_H
#define DV_TEXT_PHRASE_H

#include <stddef.h>

/* A short text returned by value, for use as a format argument: dv_quote(s, n).text */
typedef struct dv_phrase {
    char text[200];
} dv_phrase;

/* In double quotes, cut short if long, with invisible characters and bad UTF-8 escaped. */
dv_phrase dv_quote(const char *text, size_t size);

/* Finds the candidate nearest to a typo. Start with {.text = ..., .size = ...}. */
typedef struct dv_nearest {
    const char *text;
    size_t size;
    const char *best; /* NULL while nothing is near enough */
    size_t distance;
} dv_nearest;

void dv_nearest_offer(dv_nearest *nearest, const char *candidate);

/* ` (did you mean "EPIC"?)`, or "" if nothing was near. */
dv_phrase dv_nearest_phrase(const dv_nearest *nearest);

#endif
