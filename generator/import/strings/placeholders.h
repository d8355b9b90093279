/* Placeholders: the parts of a text that a game fills in, such as {0}, {name} and %d. */
#ifndef DV_IMPORT_STRINGS_PLACEHOLDERS_H
#define DV_IMPORT_STRINGS_PLACEHOLDERS_H

#include "support/text.h"

/* Those of one text. Starts as {0}, and may be used for one text after another. */
typedef struct placeholder_set {
    dv_buffer items;       /* sorted, each once */
    bool has_lone_percent; /* one that is neither a placeholder nor doubled */
} placeholder_set;

/* The set points into `text`. */
void placeholders_find(placeholder_set *set, const char *text);
void placeholders_free(placeholder_set *set);

/* NULL if both texts take the same values; else what `own` does, as `lacks {0} and adds {1}`. */
const char *placeholders_compare(const placeholder_set *own, const placeholder_set *model);

#endif
