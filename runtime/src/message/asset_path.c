/* Finding the file that a value names. */
#include "message/asset_path.h"

#include "base/os.h"
#include "text/phrase.h"

#include <string.h>

static bool expand(const char *pattern, const char *value, dv_buffer *path) {
    for (const char *hole; (hole = strstr(pattern, "{}")) != NULL; pattern = hole + 2) {
        if (!dv_buffer_append(path, pattern, (size_t)(hole - pattern)) ||
            !dv_buffer_append_text(path, value))
            return false;
    }
    return dv_buffer_append_text(path, pattern);
}

/* Whether the path means the same file, below the root, on every system. */
static bool stays_under_root(const char *path) {
    if (*path == '/' || strpbrk(path, "\\:"))
        return false;
    for (const char *dots = path; (dots = strstr(dots, "..")) != NULL; dots++) {
        if ((dots == path || dots[-1] == '/') && (dots[2] == '/' || dots[2] == '\0'))
            return false;
    }
    return true;
}

static bool check_file(const char *root, dv_buffer *path, dv_error *error) {
    dv_phrase wanted = dv_quote(path->data, path->size);
    if (!stays_under_root(path->data))
        return dv_fail(error, DV_ERROR_RULE,
                       "the path %s must stay inside the asset root: use forward slashes, and no "
                       "\"..\" or \":\"",
                       wanted.text);
    switch (dv_os_match_file(root, path->data)) {
    case DV_FILE_EXACT:
        return true;
    case DV_FILE_OTHER_CASE:
        return dv_fail(error, DV_ERROR_RULE,
                       "no file %s: upper and lower case must match (did you mean %s?)",
                       wanted.text, dv_quote(path->data, path->size).text);
    default:
        return dv_fail(error, DV_ERROR_RULE, "no file %s under the asset root %s", wanted.text,
                       dv_quote(root, strlen(root)).text);
    }
}

bool dv_check_asset_path(const char *pattern, const char *value, const dv_options *options,
                         dv_error *error) {
    if (!options->asset_root || !*value)
        return true;
    dv_buffer path = dv_buffer_make(&options->allocator);
    bool ok = expand(pattern, value, &path) ? check_file(options->asset_root, &path, error)
                                            : dv_fail_memory(error);
    dv_buffer_free(&path);
    return ok;
}
