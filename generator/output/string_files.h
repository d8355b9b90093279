/* From the languages of a string table to their files. */
#ifndef DV_OUTPUT_STRING_FILES_H
#define DV_OUTPUT_STRING_FILES_H

#include "import/imported_table.h"
#include "output/table_files.h"

/* Adds the two files of one language, and reports a text or a table that is past a limit. If
 * `content` has no targets, it only does the latter. */
void export_language(const import_options *options, const imported_table *imported,
                     export_content *content);

#endif
