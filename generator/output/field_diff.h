/* The fields in which two rows differ. */
#ifndef DV_OUTPUT_FIELD_DIFF_H
#define DV_OUTPUT_FIELD_DIFF_H

#include "support/text.h"

#include <devian/schema.h>

/* Values are JSON, or NULL for an unset field. All three texts hold only during the call. */
typedef void change_visitor(void *context, const char *path, const char *before, const char *after);

/* Writes single fields as JSON. Starts as {.options = ...}, with resolved options. */
typedef struct field_printer {
    const dv_options *options;
    struct type_writers *types;
    size_t n_types;
} field_printer;

void field_printer_free(field_printer *printer);

/* One field's value as JSON within `scratch`, or NULL if it is unset. The message must be one that
 * can be saved. */
const char *field_json(field_printer *printer, const dv_message *type, const dv_field *field,
                       const void *message, dv_buffer *scratch);

/* Visits in declaration order. A message that is set in both rows is compared field by field, a
 * list or a map as a whole. */
void visit_changes(field_printer *printer, const dv_message *type, const void *before,
                   const void *after, change_visitor *visit, void *context);

#endif
