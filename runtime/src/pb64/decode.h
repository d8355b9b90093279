/* From the text of a base64 file or an asset to the bytes that its base64 stands for. */
#ifndef DV_PB64_DECODE_H
#define DV_PB64_DECODE_H

#include "base/source.h"

/* Decodes text of any layout, all at once, into the empty buffer `bytes`, and words every fault. */
bool dv_decode_text(const char *text, size_t size, bool is_asset, const dv_options *options,
                    dv_buffer *bytes, dv_error *error);

/* For text that has its base64 on one line, as every save writes it: `bytes` decodes each block
 * when it is read. It points at `letters`, so the struct must stay where it is. */
typedef struct dv_base64_source {
    dv_source letters;
    dv_source bytes;
} dv_base64_source;

/* Looks only at the two ends of the text, and declines with false. If the middle then proves to be
 * anything but base64, a read fails; dv_decode_text is the judge of such text. */
bool dv_base64_source_open(dv_base64_source *source, const dv_source *text, bool is_asset,
                           const dv_options *options);

/* Whether `size` decoded bytes are surely too many. A container may be a little larger than its
 * stream, so the exact test comes later. */
static inline bool dv_is_past_table_limit(size_t size, size_t max_bytes) {
    return size > max_bytes && size - max_bytes > max_bytes / 256 + 256;
}

#endif
