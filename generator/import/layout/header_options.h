/* Checks `default` and `only` once a header's options are added to those of the .proto. */
#ifndef DV_IMPORT_LAYOUT_HEADER_OPTIONS_H
#define DV_IMPORT_LAYOUT_HEADER_OPTIONS_H

#include "import/input_sheet.h"
#include "sheet/value.h"

/* Reports at the column's options cell. The target's field has the rules of `merged`. */
void check_header_options(const import_options *options, input_sheet *sheet,
                          const sheet_binding *target, const dv_field_options *merged);

#endif
