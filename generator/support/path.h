/* Paths as text, with forward slashes. Nothing here looks at the disk. */
#ifndef DV_SUPPORT_PATH_H
#define DV_SUPPORT_PATH_H

#include "support/text.h"

const char *path_name(const char *path);
const char *path_folder(const char *path);
const char *path_join(const char *folder, const char *name);

/* What `path` means when the file `file` names it: itself if it is absolute. */
const char *path_beside(const char *file, const char *path);

#endif
