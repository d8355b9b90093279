/* Finding a row of names when there is no schema and no row of types to tell it by. */
#ifndef DV_SHEET_PLAIN_HEADER_H
#define DV_SHEET_PLAIN_HEADER_H

#include "sheet/header_find.h"

/* The index of the names among the top's rows. `widest` is the first row with the most cells. */
size_t sheet_find_plain_names(const sheet_top *top, size_t widest);

#endif
