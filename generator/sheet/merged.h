/* Merged cells, of which only the first holds a value. */
#ifndef DV_SHEET_MERGED_H
#define DV_SHEET_MERGED_H

#include "sheet/header.h"

/* Reports each range that covers names, or cells of the rows that were read. Those are given as
 * runs of rows, from top to bottom. */
void sheet_report_merged(const sheet_header *header, const sheet_range *merged, size_t n_merged,
                         const sheet_range *read, size_t n_read, const sheet_reporter *reporter);

#endif
