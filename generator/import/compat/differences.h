/* The warnings of --compat: where our files are not what Devian's Node builder would have written.
 * They are given for a sheet that has `is_compared` set. */
#ifndef DV_IMPORT_COMPAT_DIFFERENCES_H
#define DV_IMPORT_COMPAT_DIFFERENCES_H

#include "import/layout/record.h"

/* Warns of a header that the builder would read otherwise. Returns whether it would export the
 * sheet, so that the rows can be compared. */
bool compat_compare_header(const input_sheet *sheet, const sheet_table *table);

/* Warns of a row that we leave out, for the `reason`, and the builder would have written. */
void compat_warn_of_row(const input_sheet *sheet, const sheet_row *row, const char *reason);

typedef struct row_comparer row_comparer;

/* Warns of columns whose keys differ. `layout` is for compat_widen's type. The caller closes the
 * result, which `options` must outlive. */
row_comparer *row_comparer_open(const sheet_layout *layout, const dv_options *options);

/* Warns of each cell of the record that the builder would write otherwise than `row` holds it. */
void row_comparer_check(row_comparer *comparer, const sheet_record *record, const void *row);

/* Takes NULL. */
void row_comparer_close(row_comparer *comparer);

#endif
