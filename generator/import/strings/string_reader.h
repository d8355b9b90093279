/* Reading the sheets of a string table. */
#ifndef DV_IMPORT_STRINGS_STRING_READER_H
#define DV_IMPORT_STRINGS_STRING_READER_H

#include "import/imported_table.h"

/* Adds an indexed table to `tables` for each language, all with the same ids in the same order.
 * `sheets` are the parts of one string table. Reports each bad cell, and warns of placeholders that
 * differ and of missing texts. */
void read_string_sheets(const import_options *options, input_sheet *sheets, size_t n_sheets,
                        table_list *tables);

#endif
