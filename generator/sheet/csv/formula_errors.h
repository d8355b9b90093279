/* The errors of formulas, as a CSV file holds them. */
#ifndef DV_SHEET_FORMULA_ERRORS_H
#define DV_SHEET_FORMULA_ERRORS_H

#include "sheet/grid/span.h"

/* Whether the text is #REF!, #WERT!, Err:502 or their like. */
bool csv_is_formula_error(dv_span text);

#endif
