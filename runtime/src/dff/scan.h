/* DFF's smallest parts: spaces, quotes, escapes, and the words for unset. */
#ifndef DV_DFF_SCAN_H
#define DV_DFF_SCAN_H

#include "message/message.h"
#include "text/ascii.h"
#include "text/span.h"

/* What ends a value where it stands, besides the end of the text. */
typedef struct dv_dff_stops {
    bool semicolon;
    bool comma;
    bool equals; /* of a key */
    bool dot;
    char closer; /* of the list around it, or 0 */
} dv_dff_stops;

typedef struct dv_dff_scanner {
    const dv_builder *builder; /* its arena takes the tree */
    const char *cell;
    const char *at;
    const char *end;
} dv_dff_scanner;

/* Skips spaces, and returns the next character, or 0 at the end. */
char dv_dff_peek(dv_dff_scanner *scanner);

/* Skips spaces, and tells whether the value ends there. */
bool dv_dff_at_stop(dv_dff_scanner *scanner, dv_dff_stops stops);

/* Moves past the value if all of it is a word for unset, or nothing. */
bool dv_dff_skip_unset(dv_dff_scanner *scanner, dv_dff_stops stops);

static inline bool dv_dff_is_quote(char character) {
    return character == '"' || character == '\'';
}

/* Text up to a stop or any comma, trimmed, with its escapes still in it. */
dv_span dv_dff_scan_plain(dv_dff_scanner *scanner, dv_dff_stops stops);

/* What lies within the quotes that open here, with its escapes. False, and no move, if they are
 * never closed. */
bool dv_dff_scan_quoted(dv_dff_scanner *scanner, dv_span *inside);

/* Resolves the escapes, in a copy if there are any. */
bool dv_dff_unescape(const dv_builder *builder, dv_span *span);

/* Adds "(at character 7)" to the error's reason. Returns false. */
bool dv_dff_error_at(dv_error *error, const char *cell, const char *at);

#endif
