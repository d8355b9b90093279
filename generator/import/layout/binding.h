/* Matching the columns of a table's sheets to its fields. */
#ifndef DV_IMPORT_LAYOUT_BINDING_H
#define DV_IMPORT_LAYOUT_BINDING_H

#include "import/layout/layout.h"

typedef struct table_binding {
    /* A copy of the table, with each `ref` and `unique` of the headers added to its own. */
    const dv_table_schema *schema;
    const dv_field_options *options; /* of each field of its row, with the headers' `only` */

    sheet_layout **sheets; /* those that have a key, in the order of their rows */
    size_t n_sheets;
    bool has_every_sheet; /* else one cannot be read, and an error says why */

    /* One for each field of the row that gets values, in the order of the files. A field that has
     * several columns or none has a column with the field's name. */
    sheet_binding *columns;
    size_t n_columns;

    bool has_key; /* a sheet has a readable column for each key field, of which there is one */
    bool has_errors;
} table_binding;

/* `sheets` are the parts of one table. Reports each column that the schema lacks or contradicts,
 * and each field without a column. */
table_binding bind_sheets(const import_options *options, const dv_schema_set *set,
                          input_sheet *sheets, size_t n_sheets);

#endif
