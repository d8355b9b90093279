/* Matching a sheet's columns to its table's fields. */
#ifndef DV_IMPORT_BINDING_H
#define DV_IMPORT_BINDING_H

#include "import/input_sheet.h"
#include "sheet/value.h"

typedef struct table_binding {
    /* A copy of the sheet's table, with the rules of the options row added to its own. */
    const dv_table_schema *schema;
    const dv_field_options *options; /* of each field of its row, the header's included */
    sheet_binding *columns;          /* one for each; its field is NULL if it is not to be read */
    size_t n_columns;
    bool has_key; /* a readable column for each key field, of which there is at least one */
    bool has_errors;
} table_binding;

/* Reports each column that the schema lacks or contradicts, and each missing one that it requires.
 */
table_binding bind_sheet(const import_options *options, const dv_schema_set *set,
                         input_sheet *sheet);

/* Parts "Common.Item" into its domain and table; a bare "Item" is of `own_domain`. */
void split_ref(const char *ref, const char *own_domain, const char **domain, const char **table);

#endif
