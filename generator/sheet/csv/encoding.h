/* A text file's bytes to UTF-8. */
#ifndef DV_SHEET_ENCODING_H
#define DV_SHEET_ENCODING_H

#include "sheet/grid/span.h"

/* Whether this is the name of an encoding that we can read. */
bool sheet_check_encoding(const char *encoding, dv_error *error);

/* Points `text` at the file's text as UTF-8, which may lie in `decoded`. */
bool sheet_decode(dv_span *text, const char *encoding, size_t max_bytes, dv_buffer *decoded,
                  dv_error *error);

#endif
