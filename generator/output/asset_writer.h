/* Makes an asset from rows as they come. Compressing takes longer than reading a workbook, so full
 * blocks go to other threads meanwhile. The bytes do not depend on the number of threads. */
#ifndef DV_OUTPUT_ASSET_WRITER_H
#define DV_OUTPUT_ASSET_WRITER_H

#include "support/support.h"

typedef struct asset_packer asset_packer;

/* `threads` counts the caller's. */
asset_packer *packer_new(unsigned threads);
void packer_add(asset_packer *packer, const char *row, size_t size);

/* Appends the asset of all the rows to `out`. */
void packer_finish(asset_packer *packer, const char *name, dv_buffer *out);

/* Takes NULL, and a packer that was not finished. */
void packer_free(asset_packer *packer);

#endif
