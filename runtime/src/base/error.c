/* Putting an error's reason and place together. */
#include "base/error.h"

#include "base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_SOURCE = 400 };

/* Ends a text that has overflowed `room` with "...", at a character's boundary. */
static void mark_cut(char *text, size_t room) {
    memcpy(text + dv_utf8_valid_prefix(text, room - sizeof "..."), "...", sizeof "...");
}

static void prepend(char *text, size_t room, const char *prefix) {
    size_t added = strlen(prefix);
    size_t kept = strlen(text);
    bool overflows = added + kept >= room;
    if (added >= room)
        added = room - 1;
    if (overflows)
        kept = room - 1 - added;
    memmove(text + added, text, kept);
    memcpy(text, prefix, added);
    text[added + kept] = '\0';
    if (overflows)
        mark_cut(text, room);
}

static void prepend_place(dv_error *error, const char *place) {
    prepend(error->message, sizeof error->message, ": ");
    prepend(error->message, sizeof error->message, place);
}

static bool compose(dv_error *error) {
    memcpy(error->message, error->reason, strlen(error->reason) + 1);
    if (error->path[0])
        prepend_place(error, error->path);
    return false;
}

void dv_error_clear(dv_error *error) {
    if (!error)
        return;
    error->code = DV_OK;
    error->line = 0;
    error->path[0] = error->reason[0] = error->message[0] = '\0';
}

bool dv_fail(dv_error *error, dv_error_code code, const char *format, ...) {
    if (!error)
        return false;
    /* An argument may be the error's own earlier text. */
    char reason[sizeof error->reason];
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    if (size >= (int)sizeof reason)
        mark_cut(reason, sizeof reason);
    dv_error_clear(error);
    error->code = code;
    memcpy(error->reason, reason, strlen(reason) + 1);
    return compose(error);
}

bool dv_fail_memory(dv_error *error) {
    return dv_fail(error, DV_ERROR_MEMORY, "out of memory");
}

bool dv_fail_depth(dv_error *error, size_t max_depth) {
    return dv_fail(error, DV_ERROR_LIMIT, "nesting is deeper than the limit of %zu (max_depth)",
                   max_depth);
}

static bool fail_size(dv_error *error, const char *what, size_t limit) {
    const size_t mebibyte = (size_t)1 << 20;
    const size_t gibibyte = (size_t)1 << 30;
    size_t unit = limit % gibibyte == 0 ? gibibyte : limit % mebibyte == 0 ? mebibyte : 1;
    const char *unit_name = unit == gibibyte ? "GiB" : unit == mebibyte ? "MiB" : "bytes";
    return dv_fail(error, DV_ERROR_LIMIT,
                   "the %s is larger than the limit of %zu %s (max_%s_bytes)", what, limit / unit,
                   unit_name, what);
}

bool dv_fail_row_size(dv_error *error, size_t max_row_bytes) {
    return fail_size(error, "row", max_row_bytes);
}

bool dv_fail_table_size(dv_error *error, size_t max_table_bytes) {
    return fail_size(error, "table", max_table_bytes);
}

bool dv_error_in_field(dv_error *error, const char *name) {
    if (!error)
        return false;
    if (error->path[0] && error->path[0] != '[')
        prepend(error->path, sizeof error->path, ".");
    prepend(error->path, sizeof error->path, name);
    return compose(error);
}

bool dv_error_in_element(dv_error *error, size_t index) {
    char step[32];
    (void)snprintf(step, sizeof step, "[%zu]", index);
    return dv_error_in_field(error, step);
}

bool dv_error_at(dv_error *error, const char *unit, size_t line) {
    if (!error)
        return false;
    char place[64];
    (void)snprintf(place, sizeof place, "%s %zu", unit, line);
    error->line = line;
    prepend_place(error, place);
    return false;
}

bool dv_error_in_source(dv_error *error, const char *source) {
    if (!error)
        return false;
    /* The end of a long path says the most, and the reason must still fit. */
    size_t size = strlen(source);
    const char *shown = size > LONGEST_SOURCE ? source + size - LONGEST_SOURCE : source;
    while (shown != source && (*shown & 0xC0) == 0x80)
        shown++;
    prepend_place(error, shown);
    if (shown != source)
        prepend(error->message, sizeof error->message, "...");
    return false;
}

bool dv_report(const dv_reporter *reporter, const dv_error *fault, dv_error *error) {
    if (reporter && fault->code != DV_ERROR_MEMORY && reporter->report(reporter->context, fault))
        return true;
    if (error)
        *error = *fault;
    return false;
}
