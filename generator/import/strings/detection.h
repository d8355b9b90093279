/* String tables that no .proto declares, as Devian's builder finds them. */
#ifndef DV_IMPORT_STRINGS_DETECTION_H
#define DV_IMPORT_STRINGS_DETECTION_H

#include "import/input_sheet.h"

/* Whether the sheet's first row starts with id and description, and has no types under it.
 * Without `compat`, it must also name a well-known language. */
bool looks_like_string_sheet(const input_sheet *sheet, bool compat);

/* For the error about a sheet that no schema declares: how to declare it as a string table if it
 * looks like one, else "". */
const char *string_sheet_advice(const input_sheet *sheet);

/* A new string table that is named after such a sheet. NULL after reporting that it cannot be. */
const dv_table_schema *make_string_table(const import_options *options, const dv_schema_set *set,
                                         input_sheet *sheet);

#endif
