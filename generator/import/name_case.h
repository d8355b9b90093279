/* The letter case of the types and tables that headers name. */
#ifndef DV_IMPORT_NAME_CASE_H
#define DV_IMPORT_NAME_CASE_H

#include "import/input_sheet.h"

/* Gives enum:rarity and ref:item the letter case of the one thing that they can mean. `domain` is
 * that of the sheets without a table, and may be NULL. */
void correct_name_case(sheet_list *list, const dv_schema_set *set, const char *domain);

#endif
