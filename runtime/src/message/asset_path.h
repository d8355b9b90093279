/* The `path` rule: a value that names a file. */
#ifndef DV_MESSAGE_ASSET_PATH_H
#define DV_MESSAGE_ASSET_PATH_H

#include "base/error.h"
#include "base/memory.h"

/* Demands the file `pattern`, with `value` for each {}, under options->asset_root in exactly that
 * letter case. Passes when there is no root, or the value is "". */
bool dv_check_asset_path(const char *pattern, const char *value, const dv_options *options,
                         dv_error *error);

#endif
