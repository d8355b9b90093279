/* Reading the rows of NDJSON or of a bare row stream into a store, on one thread. */
#ifndef DV_IO_ROW_READER_H
#define DV_IO_ROW_READER_H

#include "table/store.h"
#include "json/reader.h"

/* Whole lines of UTF-8, or whole rows of a stream. */
typedef struct dv_row_source {
    const char *text;
    size_t size;
    /* dv_wire_unpack for a stream, NULL for lines: a game that loads only lines does not link it.
     */
    void *(*unpack)(const dv_builder *builder, const dv_message *type, const char *row,
                    size_t size);
    const dv_mapping *mapping;
    const dv_reporter *reporter;
    bool skips_fast_path; /* for tests, which compare the two ways to read JSON */
} dv_row_source;

/* Appends each row, checked alone, and sets *lines to the lines or rows passed. `options` are the
 * table's, but for an allocator that this thread may use. */
bool dv_read_rows(dv_store *store, const dv_row_source *source, const dv_options *options,
                  size_t *lines, dv_error *error);

/* The same on as many threads as the table's options allow, with the same rows and errors. */
bool dv_read_rows_in_parallel(dv_store *store, const dv_row_source *source, dv_error *error);

#endif
