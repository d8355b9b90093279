/* Cells that can be read, but may not mean what they are read as. */
#ifndef DV_SHEET_DOUBTS_H
#define DV_SHEET_DOUBTS_H

#include "sheet/value.h"

/* The text of a warning, which is a constant; or NULL. */
const char *sheet_cell_doubt(const sheet_binding *binding, const sheet_cell *cell);

#endif
