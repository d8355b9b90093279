/* Reading and checking a sheet's rows. */
#ifndef DV_IMPORT_ROW_READER_H
#define DV_IMPORT_ROW_READER_H

#include "import/imported_table.h"
#include "output/encoder.h"

/* Fills the source's store, and `files` if `makes_files`. Reports each bad cell, and logs the skips
 * that empty keys cause. The binding must have a key. */
void read_rows(const command_call *call, const table_binding *binding, imported_table *imported,
               table_files *files, bool makes_files);

#endif
