/* Reading all rows of a source into a store, a block at a time. */
#ifndef DV_IO_BLOCK_READER_H
#define DV_IO_BLOCK_READER_H

#include "base/source.h"
#include "table/store.h"
#include "json/reader.h"

/* A game links only the framings that it names. */
typedef struct dv_framing dv_framing;
extern const dv_framing dv_line_framing;   /* NDJSON in UTF-8 */
extern const dv_framing dv_stream_framing; /* a bare row stream */

typedef struct dv_row_input {
    const dv_source *source;
    const dv_framing *framing;
    const dv_mapping *mapping;
    const dv_reporter *reporter;
    bool skips_fast_path; /* for tests, which compare the two ways to read a row */
} dv_row_input;

/* Appends each row, checked alone, to an empty store. The rows and errors are the same on any
 * number of threads. */
bool dv_read_rows(dv_store *store, const dv_row_input *input, dv_error *error);

#endif
