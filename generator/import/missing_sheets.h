/* Tables, and parts of tables, that the given sheets lack. */
#ifndef DV_IMPORT_MISSING_SHEETS_H
#define DV_IMPORT_MISSING_SHEETS_H

#include "import/imported_table.h"

/* Warns of each table with a key, in the domain of a --proto, that is not among `tables` and was
 * not yet reported as missing. After an error it says nothing, as a sheet may be unreadable. */
void warn_of_missing_sheets(const dv_schema_set *set, const table_list *tables);

/* Warns of each sheet in `all_paths` that is a part of a table of which only other parts were
 * given. A file that cannot be opened is passed over. */
void warn_of_missing_parts(const import_options *options, const dv_schema_set *set,
                           const sheet_list *given, const text_list *given_paths,
                           const text_list *all_paths);

#endif
