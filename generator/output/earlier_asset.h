/* The compressed blocks of the asset that an export replaces. Inflating a block takes a small part
 * of the time of compressing it, so one that still holds the right bytes is used again. */
#ifndef DV_OUTPUT_EARLIER_ASSET_H
#define DV_OUTPUT_EARLIER_ASSET_H

#include "support/text.h"

typedef struct earlier_asset {
    dv_buffer container;
    dv_span *blocks; /* each with its two lengths */
    size_t n_blocks;
} earlier_asset;

/* Has no blocks if `path` is NULL, or is no asset of at most `max_bytes`. Nothing in it is trusted
 * yet. The caller frees it. */
earlier_asset earlier_asset_read(const char *path, size_t max_bytes);
void earlier_asset_free(earlier_asset *asset);

/* Block `index` if it is sound, was compressed with our settings, and inflates to exactly `plain`;
 * else it is empty. For any thread. */
dv_span earlier_asset_block(const earlier_asset *asset, size_t index, const dv_buffer *plain);

#endif
