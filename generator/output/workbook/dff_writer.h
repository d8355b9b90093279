/* Values as a designer types them: the reverse of schema/cell_text.h. */
#ifndef DV_OUTPUT_WORKBOOK_DFF_WRITER_H
#define DV_OUTPUT_WORKBOOK_DFF_WRITER_H

#include "support/text.h"

typedef struct dff_writer {
    dv_buffer text;
    const char *time_zone; /* in which timestamps are shown */
} dff_writer;

/* Each returns the text of one cell, which lasts until the next call. */

/* A field that is set. */
const char *dff_of_field(dff_writer *writer, const dv_field *field, const void *message);

/* A string, or a name of an enum value. */
const char *dff_of_text(dff_writer *writer, const char *text);

#endif
