/* DFF's smallest parts: spaces, quotes, escapes, and the words for unset. */
#include "dff/scan.h"

#include "base/error.h"

char dv_dff_peek(dv_dff_scanner *scanner) {
    if (scanner->at < scanner->end && (signed char)*scanner->at <= ' ') /* or not ASCII */
        scanner->at = dv_skip_unicode_spaces(scanner->at, scanner->end);
    if (scanner->at == scanner->end)
        return '\0';
    return *scanner->at;
}

static bool is_stop(char character, dv_dff_stops stops) {
    switch (character) {
    case ';':
        return stops.semicolon;
    case ',':
        return stops.comma;
    case '=':
        return stops.equals;
    case '.':
        return stops.dot;
    case ']':
    case '}':
        return character == stops.closer;
    default:
        return false;
    }
}

bool dv_dff_at_stop(dv_dff_scanner *scanner, dv_dff_stops stops) {
    return is_stop(dv_dff_peek(scanner), stops) || scanner->at == scanner->end;
}

bool dv_dff_skip_unset(dv_dff_scanner *scanner, dv_dff_stops stops) {
    if (dv_dff_at_stop(scanner, stops))
        return true;
    dv_dff_scanner ahead = *scanner;
    if (*ahead.at == '-' || *ahead.at == '~')
        ahead.at += 1;
    else if (dv_span_starts((dv_span){ahead.at, (size_t)(ahead.end - ahead.at)}, "null"))
        ahead.at += 4;
    else
        return false;
    if (!dv_dff_at_stop(&ahead, stops))
        return false;
    scanner->at = ahead.at;
    return true;
}

static bool is_escape(const char *at, const char *end) {
    return *at == '\\' && at + 1 < end && at[1] && strchr(",;=:[]{}\\\"'", at[1]);
}

dv_span dv_dff_scan_plain(dv_dff_scanner *scanner, dv_dff_stops stops) {
    const char *start = scanner->at;
    const char *at = start;
    int opener = stops.closer == ']' ? '[' : '{';
    size_t open = 0; /* the brackets of slot[0] do not close the list around it */
    for (; at < scanner->end && *at != ','; at++) {
        if (is_escape(at, scanner->end))
            at++;
        else if (*at == opener)
            open++;
        else if (open && stops.closer && *at == stops.closer)
            open--;
        else if (is_stop(*at, stops))
            break;
    }
    scanner->at = at;
    return dv_span_trim((dv_span){start, (size_t)(at - start)});
}

bool dv_dff_scan_quoted(dv_dff_scanner *scanner, dv_span *inside) {
    const char *start = scanner->at + 1;
    for (const char *at = start; at < scanner->end; at++) {
        if (is_escape(at, scanner->end)) {
            at++;
        } else if (*at == *scanner->at) {
            *inside = (dv_span){start, (size_t)(at - start)};
            scanner->at = at + 1;
            return true;
        }
    }
    return false;
}

bool dv_dff_unescape(const dv_builder *builder, dv_span *span) {
    if (!memchr(span->text, '\\', span->size))
        return true;
    char *copy = dv_arena_alloc(builder->arena, span->size);
    if (!copy)
        return dv_arena_fail(builder->arena, builder->error);
    size_t size = 0;
    const char *end = span->text + span->size;
    for (const char *at = span->text; at < end; at++) {
        at += is_escape(at, end);
        copy[size++] = *at;
    }
    *span = (dv_span){copy, size};
    return true;
}

bool dv_dff_error_at(dv_error *error, const char *cell, const char *at) {
    if (!error || error->code == DV_ERROR_MEMORY)
        return false;
    size_t character = 1;
    for (; cell < at; cell++)
        character += ((unsigned char)*cell & 0xC0) != 0x80;
    char path[sizeof error->path];
    memcpy(path, error->path, sizeof path);
    dv_fail(error, error->code, "%s (at character %zu)", error->reason, character);
    return dv_error_in_field(error, path);
}
