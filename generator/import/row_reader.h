/* Reading and checking a sheet's rows. */
#ifndef DV_IMPORT_ROW_READER_H
#define DV_IMPORT_ROW_READER_H

#include "import/binding.h"
#include "import/imported_table.h"

typedef enum sink_result {
    SINK_OK,
    SINK_BAD_ROW, /* the reading goes on */
    SINK_FULL     /* it stops */
} sink_result;

/* Takes each row without an error as soon as it is read, before the checks that need all rows.
 * `row` was read from `cells` with `builder`, where a result other than SINK_OK leaves its error.
 */
typedef struct row_sink {
    sink_result (*add)(void *context, const dv_builder *builder, const void *row,
                       const sheet_cell *cells);
    void *context;
} row_sink;

/* Fills and indexes `imported` from its sheet, and reports each bad cell. The binding must have a
 * key. */
void read_rows(const import_options *options, const table_binding *binding,
               imported_table *imported, row_sink sink);

/* Makes a field unset again, whatever a failed read has left in it. */
void field_clear(const dv_message *type, const dv_field *field, void *row);

#endif
