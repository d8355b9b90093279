/* One reading of a table's rows, for all the audiences of an export. */
#ifndef DV_OUTPUT_EXPORT_ROWS_H
#define DV_OUTPUT_EXPORT_ROWS_H

#include "import/imported_table.h"
#include "import/layout/binding.h"
#include "output/table_files.h"

/* Calls read_rows, and adds the table's files to `content`: once if all its targets get the same,
 * else once for each audience. Without targets, the files have counts but no bytes. */
void export_rows(const import_options *options, const table_binding *binding,
                 imported_table *imported, export_content *content);

#endif
