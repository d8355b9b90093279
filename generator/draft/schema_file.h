/* A draft that is to be saved as a .proto file. */
#ifndef DV_DRAFT_SCHEMA_FILE_H
#define DV_DRAFT_SCHEMA_FILE_H

#include "import/options.h"

/* Fills `text`, which the caller releases, from the sheets and folders in `inputs`, and returns the
 * number of tables. If a file is at `path`, which may be NULL, its numbers are kept. Writes no
 * file. The text is of no use once an error is reported. */
size_t draft_schema_file(const import_options *all, const text_list *inputs, const char *path,
                         dv_buffer *text);

#endif
