/* Defaults for the messages of a cell that --compat reads as JSON. schema/cell_text.h does the same
 * for other cells. */
#ifndef DV_IMPORT_LAYOUT_JSON_DEFAULTS_H
#define DV_IMPORT_LAYOUT_JSON_DEFAULTS_H

#include "sheet/value.h"

/* After `cell` was read into `message`: if it is JSON, gives each unset field within the value its
 * default. Fills builder->error on failure. */
bool fill_json_defaults(const dv_builder *builder, const sheet_binding *target,
                        const sheet_cell *cell, void *message);

#endif
