/* One table from several sheets: Item, Item@winter, Item@dlc. Each sheet is a part of the table. */
#ifndef DV_IMPORT_LAYOUT_SPLIT_SHEETS_H
#define DV_IMPORT_LAYOUT_SPLIT_SHEETS_H

#include "import/input_sheet.h"

/* Reports a sheet that cannot be one more part of a table in `list`, and returns false. */
bool sheet_list_accepts(const sheet_list *list, const import_options *options,
                        const input_sheet *sheet);

/* Moves the parts of each table together: the plain name first, then by suffix in byte order. */
void sheet_list_gather_parts(sheet_list *list);

/* How many sheets from `first` on are the parts of one table; at least 1. */
size_t sheet_list_parts(const sheet_list *list, size_t first);

/* From the @ on, or "": so the plain name sorts first. */
const char *sheet_name_suffix(const char *name);

#endif
