/* An asset's row stream as a hand-written loader gets it: table-driven base64, then zlib. */
#ifndef BENCH_PLAIN_ASSET_H
#define BENCH_PLAIN_ASSET_H

#include "bench.h"

/* The caller frees the result. */
text plain_asset_decode(text asset);

#endif
