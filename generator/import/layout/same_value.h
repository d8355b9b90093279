/* Whether two cells mean the same. */
#ifndef DV_IMPORT_LAYOUT_SAME_VALUE_H
#define DV_IMPORT_LAYOUT_SAME_VALUE_H

#include "sheet/value.h"

/* True for the same text, and for 1.5 and 1.50, or EPIC and its alias. The values are built in
 * `scratch`. A cell that cannot be read is like no other text. */
bool cells_have_same_value(dv_arena *scratch, const dv_options *options,
                           const sheet_binding *target, const sheet_cell *left,
                           const sheet_cell *right);

#endif
