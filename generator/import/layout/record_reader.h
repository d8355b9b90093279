/* Reading a sheet a record at a time. */
#ifndef DV_IMPORT_LAYOUT_RECORD_READER_H
#define DV_IMPORT_LAYOUT_RECORD_READER_H

#include "import/layout/record.h"

typedef struct record_reader record_reader;

/* `options` are the table's, with its time zone. The caller closes the reader. NULL after
 * reporting. */
record_reader *record_reader_open(const sheet_layout *layout, const dv_options *options);

/* As sheet_table_next. The record holds until the next call. */
sheet_step record_reader_next(record_reader *reader, sheet_record *record);

/* Reports each cell below the record's first row that is in no [] column and differs from the
 * first row's. False if there was one. Warns of a row of totals. */
bool record_reader_check(record_reader *reader, const sheet_record *record);

/* Takes NULL. */
void record_reader_close(record_reader *reader);

#endif
