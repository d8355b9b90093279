/* Choosing what to bake from the tables that were read and checked. */
#ifndef DV_OUTPUT_BAKE_TABLES_H
#define DV_OUTPUT_BAKE_TABLES_H

#include "import/imported_table.h"

/* The domain to bake: options->domain, else the only one that the inputs have rows for. NULL after
 * reporting. `view` is the schema as options->audience gets it. */
const char *bake_choose_domain(const import_options *options, const dv_schema_set *view,
                               const table_list *tables);

/* Adds the domain's baked file to `out`, and returns what it holds, as "2 tables (9 rows)". Reports
 * what is wrong, and then returns NULL. */
const char *bake_tables(const import_options *options, const dv_schema_set *view,
                        const char *domain, const table_list *tables, dv_buffer *out);

#endif
