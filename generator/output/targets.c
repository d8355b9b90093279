/* Follows an output path to its file, and tells files apart. */
#include "output/targets.h"

#include "support/path.h"

#include <string.h>

enum { MAX_LINKS = 40 };

static const char *without_final_slashes(const char *path) {
    size_t size = strlen(path);
    while (size > 1 && path[size - 1] == '/')
        size--;
    return alloc_substring(path, size);
}

/* Leaves the part of the path that exists as it was typed, for the sake of errors. */
static const char *follow(const char *path, unsigned *n_links) {
    os_path_kind kind = os_stat(path).kind;
    if (kind != OS_MISSING && kind != OS_UNKNOWN)
        return os_is_link(path) ? os_real_path(path) : path;
    path = without_final_slashes(path);
    const char *link = os_read_link(path);
    if (link)
        return ++*n_links > MAX_LINKS ? NULL : follow(path_beside(path, link), n_links);
    if (same_text(path_folder(path), path) || path_name(path) == path)
        return path;
    const char *folder = follow(path_folder(path), n_links);
    const char *name = path_name(path);
    if (!folder || same_text(name, "."))
        return folder;
    /* The system cannot go up from a folder that is not there yet, but would once it is made. */
    if (same_text(name, "..") && os_stat(folder).kind == OS_MISSING)
        return path_folder(folder);
    const char *joined = path_join(folder, name);
    return same_text(joined, path) ? path : follow(joined, n_links);
}

const char *target_of(const char *path) {
    unsigned n_links = 0;
    return follow(path, &n_links);
}

const char *target_full_path(const char *target) {
    if (os_stat(target).kind != OS_MISSING || same_text(path_folder(target), target))
        return os_real_path(target);
    return path_join(target_full_path(path_folder(target)), path_name(target));
}

void file_set_add(file_set *set, const char *path) {
    *PUSH(set->files, set->count) = (noted_input){.path = path, .version = os_stat(path).version};
}

const char *file_set_find(const file_set *set, const char *path) {
    os_path_info info = os_stat(path);
    for (size_t i = 0; info.kind == OS_FILE && i < set->count; i++)
        if (set->files[i].version == info.version && os_same_file(set->files[i].path, path))
            return set->files[i].path;
    return NULL;
}
