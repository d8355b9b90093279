/* Writing a string table as chunks, the form that runtime/src/io/string_file.h reads. */
#ifndef DV_IMPORT_STRINGS_CHUNKS_H
#define DV_IMPORT_STRINGS_CHUNKS_H

#include "support/text.h"

/* Appends a line of base64 for each chunk of the dv_text rows: as the Unity asset `asset_name`, or
 * bare if that is NULL. */
void append_chunks(dv_rows rows, const char *asset_name, dv_buffer *out);

#endif
