/* Numbers for fields and enum values that never give an earlier number a new meaning. */
#ifndef DV_DRAFT_NUMBERING_H
#define DV_DRAFT_NUMBERING_H

#include "schema/schema_set.h"
#include "support/text.h"

typedef struct numbering {
    dv_schema_range *earlier; /* used or reserved before, ascending */
    size_t n_earlier;
    int32_t *used;
    size_t n_used;
    int64_t next;
    int64_t last;
} numbering;

/* `earlier` is the same type in the file that is being replaced, or NULL. */
numbering numbering_start(const dv_schema_type *earlier, bool is_enum);

/* Whether the earlier type used or reserved the number. */
bool numbering_was_used(const numbering *numbers, int32_t number);

void numbering_use(numbering *numbers, int32_t number);

/* Uses and gives a number above all that are or were in use. False if there is none left. */
bool numbering_take(numbering *numbers, int32_t *number);

/* "reserved 2, 5 to 7;" for the earlier numbers that are not used now, or NULL. */
const char *numbering_reserved(numbering *numbers);

#endif
