/* Gathers a warning that repeats down a column, so that a thousand cells take a few lines. */
#ifndef DV_SUPPORT_REPEATS_H
#define DV_SUPPORT_REPEATS_H

#include "support/cell_address.h"
#include "support/text.h"

typedef struct row_span {
    uint32_t first;
    uint32_t last;
} row_span;

/* The warnings of one cause in one column. */
typedef struct repeat {
    const char *cause;
    uint32_t column;
    uint32_t shown_row; /* of the last one that was printed */
    size_t count;
    row_span *spans; /* of those that were held back, as far as they are listed */
    size_t n_spans;
    size_t n_unlisted;
    uint32_t last_row;
} repeat;

/* Starts as {0}. */
typedef struct repeat_list {
    repeat *repeats;
    size_t count;
} repeat_list;

/* Counts a warning, and tells whether it is held back rather than to be printed now. */
bool repeats_hold_back(repeat_list *list, sheet_place cell, const char *cause);

/* The line for the cells that were held back, of which there must be some. */
const char *repeat_describe(const repeat *warning);

#endif
