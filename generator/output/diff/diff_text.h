/* A table's changes as lines of text or of JSON. */
#ifndef DV_OUTPUT_DIFF_DIFF_TEXT_H
#define DV_OUTPUT_DIFF_DIFF_TEXT_H

#include "output/diff/table_diff.h"

/* Prints the changes on standard output, and then their counts. */
void print_table_diff(const table_diff *diff, const dv_options *options,
                      const report_options *report);

#endif
