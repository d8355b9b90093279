/* The options of a header that concern a whole table, and not one column's cells. */
#ifndef DV_IMPORT_LAYOUT_TABLE_RULES_H
#define DV_IMPORT_LAYOUT_TABLE_RULES_H

#include "import/layout/layout.h"

/* Adds the sheet's `ref` and `unique` to `row_type`, a copy of the table's, and its `only` to
 * `options`, which has one for each field of the row. Reports those that cannot hold. */
void add_table_rules(const dv_schema_set *set, const sheet_layout *layout, dv_message *row_type,
                     dv_field_options *options);

#endif
