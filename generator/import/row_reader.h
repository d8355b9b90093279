/* Reading and checking a sheet's rows. */
#ifndef DV_IMPORT_ROW_READER_H
#define DV_IMPORT_ROW_READER_H

#include "import/imported_table.h"
#include "import/layout/binding.h"

typedef enum sink_result {
    SINK_OK,
    SINK_BAD_ROW, /* the reading goes on */
    SINK_FULL     /* it stops */
} sink_result;

/* Takes each row without an error as soon as it is read, before the checks that need all rows.
 * With --compat, `row` is of compat_widen's type and holds only during the call. A result other
 * than SINK_OK leaves its error in `builder`. */
typedef struct row_sink {
    sink_result (*add)(void *context, const dv_builder *builder, const void *row);
    void *context;
} row_sink;

/* Fills and indexes `imported` from its sheets, and reports each bad cell. The binding must have a
 * key. */
void read_rows(const import_options *options, const table_binding *binding,
               imported_table *imported, row_sink sink);

#endif
