/* Tables that the schema has and the sheets lack. */
#ifndef DV_IMPORT_MISSING_SHEETS_H
#define DV_IMPORT_MISSING_SHEETS_H

#include "import/imported_table.h"

/* Warns of each table with a key, in the domain of a --proto, that is not among `tables` and was
 * not yet reported as missing. After an error it says nothing, as a sheet may be unreadable. */
void warn_of_missing_sheets(const dv_schema_set *set, const table_list *tables);

#endif
