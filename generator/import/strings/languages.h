/* The languages of string tables: their columns, and their names across sheets and tables. */
#ifndef DV_IMPORT_STRINGS_LANGUAGES_H
#define DV_IMPORT_STRINGS_LANGUAGES_H

#include "import/imported_table.h"

/* Whether a column of a string table's sheet holds a language, and not ids or descriptions. */
bool is_language_column(const sheet_column *column);

/* Checks the headers of a string table's sheets, marks those that cannot be read as broken, and
 * gives the languages of the others, in order of first appearance. */
text_list find_languages(input_sheet *sheets, size_t n_sheets);

/* Reports languages that would share a folder, and warns of one that only some string tables of a
 * domain have, since a game cannot load it. */
void check_languages(const table_list *tables);

#endif
