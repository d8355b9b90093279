/* Saving in a dialect that the table's options do not name. */
#ifndef DV_IO_SAVE_H
#define DV_IO_SAVE_H

#include "json/reader.h"

/* As dv_table_save_json. */
bool dv_table_save_lines(const dv_table *table, const dv_mapping *mapping, dv_buffer *out,
                         dv_error *error);

#endif
