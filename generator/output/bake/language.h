/* The one language of a string table that is baked. */
#ifndef DV_OUTPUT_BAKE_LANGUAGE_H
#define DV_OUTPUT_BAKE_LANGUAGE_H

#include "import/imported_table.h"

/* Fills `table`, an empty string table, with *language. If that is NULL, it becomes the first
 * language of the sheet, which also gives the texts that are missing. `read` must have a language
 * of the table. Reports what is wrong. */
void bake_language(const import_options *options, const dv_schema_set *view, const table_list *read,
                   const char **language, dv_table *table);

#endif
