/* Reads the text of a cell, or of a default, with what only the tools know: the aliases of enum
 * values, and the defaults of the fields within a message. `depth` counts `message` and the
 * messages around it. Each function fills builder->error and returns false on failure. */
#ifndef DV_SCHEMA_CELL_TEXT_H
#define DV_SCHEMA_CELL_TEXT_H

#include "internal_api.h"

DV_BEGIN_DECLS

/* Whether `text` can be the field's default: it gives a value that keeps the field's rules. If not,
 * error->reason says why. References and paths are checked later, with the rows. */
bool dv_check_default(const dv_message *type, const dv_field *field, const char *text,
                      dv_error *error);

DV_END_DECLS

#ifndef __cplusplus

/* dv_dff_read_field with aliases; `field` is one of type->fields. In each message that the text
 * holds, a field that it does not name gets its default; x=- leaves x unset. */
bool dv_read_cell_text(const dv_builder *builder, const dv_message *type, const dv_field *field,
                       void *message, dv_span text, unsigned depth);

/* Sets the field to `text`, a default: as typed if the field is `text`, else as a cell's text. */
bool dv_read_default(const dv_builder *builder, const dv_message *type, const dv_field *field,
                     void *message, const char *text, unsigned depth);

#endif
#endif
