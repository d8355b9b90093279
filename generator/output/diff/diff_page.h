/* Changes as one HTML page, which has no script and needs no other file. */
#ifndef DV_OUTPUT_DIFF_DIFF_PAGE_H
#define DV_OUTPUT_DIFF_DIFF_PAGE_H

#include "output/diff/table_diff.h"

typedef struct diff_page {
    const char *paths[SIDES]; /* of what was compared */
    table_diff *tables;       /* those that have changes */
    size_t n_tables;
} diff_page;

/* Appends the page to `out`. */
void write_diff_page(const diff_page *page, const dv_options *options, dv_buffer *out);

#endif
