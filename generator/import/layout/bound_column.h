/* One column against the schema: the value that its name leads to, and its type and options. */
#ifndef DV_IMPORT_LAYOUT_BOUND_COLUMN_H
#define DV_IMPORT_LAYOUT_BOUND_COLUMN_H

#include "import/input_sheet.h"
#include "sheet/column_path.h"

typedef struct bound_column {
    const sheet_column *column;
    const path_step *steps;   /* through the table's own row type */
    size_t n_steps;           /* 0 if the name leads nowhere */
    bool is_read;             /* false also if the header gives it another type */
    bool has_options;         /* false also if its options cell has an error */
    dv_field_options options; /* of the value that a cell holds, with the header's added */
} bound_column;

/* Reports a name, type or option that the schema lacks or contradicts. */
bound_column bind_column(const import_options *options, const dv_schema_set *set,
                         input_sheet *sheet, const sheet_column *column);

/* The last step that is a field. It has the rules of any item or key after it. */
const path_step *bound_column_field(const bound_column *bound);

/* The first `n_steps` of a path, with the schema's names: rewards[1].item. */
const char *path_label(const path_step *steps, size_t n_steps);

/* "int32", "Price[]" or "map<string,int32>". */
const char *describe_type(const dv_field *field);

/* The field that a rule looks at: a map's value, or the one within a wrapper. */
const dv_field *ruled_value(const dv_field *field);

/* Parts "Common.Item" into its domain and table; a bare "Item" is of `own_domain`. */
void split_ref(const char *ref, const char *own_domain, const char **domain, const char **table);

#endif
