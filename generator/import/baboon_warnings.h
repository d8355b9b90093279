/* Baboon files that load without an error, but perhaps not as their author meant. */
#ifndef DV_IMPORT_BABOON_WARNINGS_H
#define DV_IMPORT_BABOON_WARNINGS_H

#include "import/data_format.h"
#include "import/imported_table.h"

/* Warns of keys that were ignored, and of bytes that were read as base64 but could all be hex.
 * `imported` has the rows of `text`. Does nothing for other formats. */
void baboon_warn_of_losses(const data_format *format, const dv_buffer *text,
                           const imported_table *imported, const dv_options *options);

#endif
