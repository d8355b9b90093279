/* The JSON that Devian's Node builder would write for a cell or a row, right or wrong. */
#ifndef DV_IMPORT_COMPAT_BUILDER_JSON_H
#define DV_IMPORT_COMPAT_BUILDER_JSON_H

#include "sheet/header.h"

/* A column's key, from alloc(). */
const char *builder_key(const char *column_name);

/* These append to `out`. False if the builder would stop with an error; `out` then holds a part. */
bool builder_write_cell(dv_buffer *out, const sheet_column *column, const sheet_cell *cell);
bool builder_write_row(dv_buffer *out, const sheet_header *header, const sheet_row *row);

#endif
