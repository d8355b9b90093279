/* Work on all of a domain's tables at once; generated Bootstrap functions are wrappers of it. */
#ifndef DEVIAN_DOMAIN_H
#define DEVIAN_DOMAIN_H

#include "table.h"

DV_BEGIN_DECLS

/* Makes an empty table for each schema; the caller frees each. On failure all are NULL. */
DV_API bool dv_domain_init(dv_table **tables, const dv_table_schema *const *schemas, size_t count,
                           const dv_options *options, dv_error *error);

/* Replaces every table from a domain's folder, or its ndjson/ or pb64/, after checking the
 * references among them. On failure no table changes. A table without a file becomes empty; a
 * folder without any table's file is an error. No other thread may use the tables during the call.
 */
DV_API bool dv_domain_load_directory(dv_table *const *tables, size_t count, const char *directory,
                                     dv_error *error);

/* Checks every reference in `tables`, looking for its target among them and then among `others`.
 * Fails at the first that matches no row, or whose table is in neither list. References to a
 * string table that has no language loaded are not checked. Changes nothing. */
DV_API bool dv_domain_check_refs(dv_table *const *tables, size_t count, dv_table *const *others,
                                 size_t n_others, dv_error *error);

DV_END_DECLS

#endif
