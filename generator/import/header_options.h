/* Checks `default` and `only` once a header's options are added to those of the .proto. */
#ifndef DV_IMPORT_HEADER_OPTIONS_H
#define DV_IMPORT_HEADER_OPTIONS_H

#include "import/input_sheet.h"

/* Reports at the column's options cell. `field` is one of type->fields, and has the rules of
 * `merged`. `is_nested`: the field is not one of the row's own. */
void check_header_options(const import_options *options, input_sheet *sheet,
                          const sheet_column *column, const dv_message *type, const dv_field *field,
                          const dv_field_options *merged, bool is_nested);

#endif
