/* From one language's file to the rows of a string table. */
#ifndef DV_IO_STRING_FILE_H
#define DV_IO_STRING_FILE_H

#include "io/load.h"

/* As dv_store_read, for a store of dv_text rows. An asset, and bare base64, has a line for each
 * chunk: a protobuf message whose field 1 repeats, and holds one dv_text. */
bool dv_store_read_strings(dv_store *store, dv_file_format format, const char *text, size_t size,
                           const dv_reporter *reporter, dv_error *error);

#endif
