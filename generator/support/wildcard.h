/* Paths with * and ?, which Windows's shells pass on without expanding them. */
#ifndef DV_SUPPORT_WILDCARD_H
#define DV_SUPPORT_WILDCARD_H

#include "support/text.h"

/* Adds the paths that a typed word names, in byte order: the path itself if it exists, else all
 * that match it. A word that names nothing is added as it is. A wildcard matches neither a slash
 * nor a name's leading dot, and the case of ASCII letters is ignored beside it. */
void list_add_matches(text_list *list, const char *word);

#endif
