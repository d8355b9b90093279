/* Where a write to a path lands. */
#ifndef DV_OUTPUT_TARGETS_H
#define DV_OUTPUT_TARGETS_H

#include "support/inputs.h"

/* The file that writing to `path` replaces or makes: links are followed, also those that lead
 * nowhere yet. NULL if they form a loop. */
const char *target_of(const char *path);

/* One spelling for all the paths of a target, which need not exist. */
const char *target_full_path(const char *target);

/* Files, known by what they are and not by their names. Starts as {0}. */
typedef struct file_set {
    noted_input *files;
    size_t count;
} file_set;

void file_set_add(file_set *set, const char *path);

/* The path by which the file at `path` was added, or NULL. */
const char *file_set_find(const file_set *set, const char *path);

#endif
