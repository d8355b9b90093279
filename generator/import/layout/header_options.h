/* What a header's options add to those of the .proto. */
#ifndef DV_IMPORT_LAYOUT_HEADER_OPTIONS_H
#define DV_IMPORT_LAYOUT_HEADER_OPTIONS_H

#include "import/layout/bound_column.h"
#include "sheet/value.h"

/* Reports at the column's options cell. The target's field has the rules of `merged`. */
void check_header_options(const import_options *options, input_sheet *sheet,
                          const sheet_binding *target, const dv_field_options *merged);

/* The names of the column's rules that the .proto lacks, as "min, only"; or NULL. */
const char *options_only_in_header(const bound_column *bound);

#endif
