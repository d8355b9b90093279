/* A string table as its sheet shows it: one ordinary table, with a field for each language. */
#ifndef DV_IMPORT_STRINGS_JOINED_H
#define DV_IMPORT_STRINGS_JOINED_H

#include "import/imported_table.h"

/* The fields are id and then the languages that `tables` has of `schema`; an empty text is unset.
 * The result has rows but no indexes, points into `tables`, and is not freed. NULL if there is no
 * language. The languages must have been read without errors. */
imported_table *join_languages(const table_list *tables, const dv_table_schema *schema);

/* A type of the fields id and `names`, which are all strings. */
const dv_message *joined_row_type(const text_list *names);

#endif
