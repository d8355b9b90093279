/* What a save needs of Hyve's objects. */
#ifndef DV_IO_HYVE_OBJECTS_H
#define DV_IO_HYVE_OBJECTS_H

#include "json/writer.h"

/* Appends a table's row within the object that its line has around it, without a line end. */
typedef bool dv_line_writer(dv_json_writer *writer, const dv_table *table, size_t index,
                            dv_buffer *out, dv_error *error);

/* NULL where a line is the row alone, as in every dialect but Hyve. */
dv_line_writer *dv_line_writer_for(const dv_mapping *mapping);

#endif
