/* Loading the data files among the inputs, as a game would. Each function adds to `list`, and
 * reports what is wrong. */
#ifndef DV_IMPORT_DATA_INPUTS_H
#define DV_IMPORT_DATA_INPUTS_H

#include "import/imported_table.h"

/* A file that the user named. False if the user must also name its table. */
bool load_named_file(const import_options *options, const dv_schema_set *set, table_list *list,
                     const char *path);

/* A file that was found in a folder. One that is named after no table gets only a warning. */
void load_found_file(const import_options *options, const dv_schema_set *set, table_list *list,
                     const char *path);

/* When a game loads a domain's folder, a table without a file is empty. */
void add_empty_tables(const import_options *options, const dv_schema_set *set, table_list *list);

/* For a command that can use only one set of rows for a table: that of table_list_find. An export's
 * NDJSON and asset count as one if their rows are the same. */
void report_repeated_tables(const import_options *options, const table_list *list);

#endif
