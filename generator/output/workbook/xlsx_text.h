/* Text for libxlsxwriter, so that a reader gets the same text back. */
#ifndef DV_OUTPUT_WORKBOOK_XLSX_TEXT_H
#define DV_OUTPUT_WORKBOOK_XLSX_TEXT_H

#include "support/text.h"

enum { XLSX_MAX_CELL_CHARACTERS = 32767 };

/* `text`, or a copy in `scratch` with the escapes that the library does not add itself. */
const char *xlsx_escape(const char *text, dv_buffer *scratch);

/* As a spreadsheet counts them: in UTF-16. */
size_t xlsx_length(const char *text);

/* At most so many of those, with "..." if it was cut. From alloc(). */
char *xlsx_shorten(const char *text, size_t max_length);

#endif
