/* Printing the rows added, removed and changed between two files of a table. */
#ifndef DV_OUTPUT_TABLE_DIFF_H
#define DV_OUTPUT_TABLE_DIFF_H

#include "import/data_file.h"

/* Loads the old and the new file, and prints how they differ on standard output. True if they have
 * no difference and no error. */
bool print_table_diff(const import_options *options, const dv_table_schema *schema,
                      const data_file files[2], bool as_json);

#endif
