/* Paths as text. */
#include "support/path.h"

#include <string.h>

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash)
        return ".";
    return slash == path ? "/" : alloc_substring(path, (size_t)(slash - path));
}

const char *path_join(const char *folder, const char *name) {
    return alloc_format("%s%s%s", folder, ends_with(folder, "/") ? "" : "/", name);
}

const char *path_beside(const char *file, const char *path) {
    bool is_absolute = path[0] == '/' || (path[0] && path[1] == ':' && path[2] == '/');
    return is_absolute ? path : alloc_format("%.*s%s", (int)(path_name(file) - file), file, path);
}
