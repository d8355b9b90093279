/* Merged cells, of which only the first holds a value. */
#ifndef DV_SHEET_MERGED_H
#define DV_SHEET_MERGED_H

#include "sheet/header.h"

/* Says of merged cells in the data whether they lose nothing. `allows` may be NULL. */
typedef struct merged_filter {
    bool (*allows)(void *context, sheet_range range);
    void *context;
} merged_filter;

/* Reports each range that covers names, or cells of the rows that were read. Those are given as
 * runs of rows, from top to bottom. */
void sheet_report_merged(const sheet_header *header, const sheet_range *merged, size_t n_merged,
                         const sheet_range *read, size_t n_read, merged_filter filter,
                         const sheet_reporter *reporter);

#endif
