/* Makes an asset from rows as they come. Compressing takes longer than reading a workbook, so full
 * blocks go to other threads meanwhile. The bytes do not depend on the number of threads. */
#ifndef DV_OUTPUT_ASSET_WRITER_H
#define DV_OUTPUT_ASSET_WRITER_H

#include "support/text.h"

typedef struct asset_writer asset_writer;

/* options->threads counts the caller's. Blocks that the asset at `earlier_path` already holds are
 * not compressed again; the path may be NULL. */
asset_writer *asset_writer_new(const dv_options *options, const char *earlier_path);
void asset_writer_add(asset_writer *writer, const char *row, size_t size);

/* Appends the asset of all the rows to `out`. */
void asset_writer_finish(asset_writer *writer, const char *name, dv_buffer *out);

/* Takes NULL, and a writer that was not finished. */
void asset_writer_free(asset_writer *writer);

#endif
