/* The names of languages, which are also names of folders. */
#include "text/language_name.h"

#include "base/error.h"
#include "base/utf8.h"
#include "text/ascii.h"
#include "text/phrase.h"
#include "text/span.h"

#include <string.h>

enum { LONGEST_NAME = 100 };

bool dv_is_device_name(const char *name) {
    static const char devices[][8] = {"con", "prn", "aux", "nul", "conin$", "conout$"};
    dv_span stem = dv_span_trim((dv_span){name, strcspn(name, ".")});
    for (size_t i = 0; i < DV_COUNT(devices); i++) {
        if (dv_span_is(stem, devices[i]))
            return true;
    }
    if (!dv_span_starts(stem, "com") && !dv_span_starts(stem, "lpt"))
        return false;
    dv_span port = dv_span_after(stem, strlen("com"));
    return (port.size == 1 && dv_is_digit(port.text[0])) || dv_span_is(port, "\xC2\xB9") ||
           dv_span_is(port, "\xC2\xB2") || dv_span_is(port, "\xC2\xB3"); /* raised 1, 2 and 3 */
}

static const char *find_problem(const char *name, size_t size) {
    if (size == 0 || size > LONGEST_NAME)
        return "it must have 1 to 100 bytes";
    if (dv_utf8_valid_prefix(name, size) != size)
        return "it must be UTF-8";
    for (size_t i = 0; i < size; i++) {
        if ((unsigned char)name[i] < ' ' || name[i] == '\x7F')
            return "it cannot hold a line break, a tab or another control character";
    }
    /* On Windows, a name with ~ may be the short name of another folder. */
    if (strpbrk(name, "/\\:*?\"<>|~"))
        return "it cannot hold any of / \\ : * ? \" < > | ~";
    if (strchr(". ", name[0]) || strchr(". ", name[size - 1]))
        return "it cannot start or end with a dot or a space";
    return dv_is_device_name(name) ? "Windows keeps that name for a device" : NULL;
}

bool dv_check_language_name(const char *name, dv_error *error) {
    size_t size = strlen(name);
    const char *problem = find_problem(name, size);
    return !problem || dv_fail(error, DV_ERROR_ARGUMENT,
                               "%s cannot be a language's name, which is a folder's name too: %s",
                               dv_quote(name, size).text, problem);
}
