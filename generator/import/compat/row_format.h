/* Where Devian's Node builder writes rows otherwise than we do. */
#ifndef DV_IMPORT_COMPAT_ROW_FORMAT_H
#define DV_IMPORT_COMPAT_ROW_FORMAT_H

#include "sheet/value.h"

/* A row's own key: the column's name or the field's json_name, with a capital first. */
const char *compat_key(const sheet_binding *column);

/* Whether an empty cell is written as null. */
bool compat_writes_null(const dv_field *field);

/* Sets the field of an empty cell to 0, false, "" or [], if it has such a value. */
bool compat_fill(const dv_builder *builder, const dv_field *field, void *row);

/* JavaScript has no float: the builder writes all the digits that a double holds. This gives a
 * copy of `type` with a double for each float, at any depth. Its struct starts as the original's
 * does, and its fields are in the same order. */
const dv_message *compat_widen(const dv_message *type);

#endif
