/* Rows as one audience gets them. Sheets are read and checked by the whole schema, and only then
 * pass through here. A NULL audience gets everything. */
#ifndef DV_IMPORT_VIEW_H
#define DV_IMPORT_VIEW_H

#include "import/imported_table.h"

bool view_has_table(const dv_table_schema *table, const char *audience);

/* The row's `type` without the fields of other audiences, at any depth. `type` is that of
 * `imported`, or a copy of it. The layout stays, so a writer takes the same rows and writes less.
 * It is `type` itself if nothing is left out. */
const dv_message *view_of_row(const imported_table *imported, const dv_message *type,
                              const char *audience);

/* The field of `view` that stands for one of the original type's; NULL if it is left out. */
const dv_field *view_field(const dv_message *view, const dv_field *field);

/* A new table with the rows of `imported`, as a game loads them from an export for the audience.
 * `view` is from catalog_view. The caller frees the table. NULL if the audience does not get it, or
 * after reporting an error. */
dv_table *view_copy_table(const imported_table *imported, const dv_schema_set *view,
                          const char *audience, const dv_options *options);

#endif
