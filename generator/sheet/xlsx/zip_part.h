/* One part of a workbook, unpacked a block at a time. */
#ifndef DV_SHEET_ZIP_PART_H
#define DV_SHEET_ZIP_PART_H

#include "sheet/grid/span.h"

#include <zip.h>

#define SHEET_BLOCK_SIZE ((size_t)128 << 10)

typedef struct sheet_part sheet_part;

/* With `read_ahead`, a large part is unpacked on a thread, and the archive must be left alone until
 * the part is closed. NULL on failure. */
sheet_part *sheet_part_open(zip_t *archive, zip_uint64_t index, bool read_ahead, dv_error *error);

/* Refuses at once a tightly packed part that is larger than the archive says, which reading would
 * find out only at its end. */
bool sheet_part_check_size(zip_t *archive, zip_uint64_t index, dv_error *error);

/* A part that is unpacked already. `bytes` must outlive it. */
sheet_part *sheet_part_open_memory(dv_span bytes, dv_error *error);

/* The next block, which holds until the next call and is empty at the end. A part that is larger
 * than the archive says is refused, so the sizes there can be held to a limit. */
bool sheet_part_read(sheet_part *part, dv_span *block, dv_error *error);

/* Takes NULL. */
void sheet_part_close(sheet_part *part);

/* Both return false. */
bool sheet_fail_zip(dv_error *error, zip_error_t *cause);
bool sheet_fail_damaged(dv_error *error, const char *detail);

#endif
