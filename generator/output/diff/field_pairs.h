/* The fields of an old and a new row, side by side, as JSON. */
#ifndef DV_OUTPUT_DIFF_FIELD_PAIRS_H
#define DV_OUTPUT_DIFF_FIELD_PAIRS_H

#include "support/text.h"

#include <devian/schema.h>

enum { OLD, NEW, SIDES };

/* The types may differ, when they are made from the headers of two sheets. One message may be
 * NULL. */
typedef struct message_pair {
    const dv_message *types[SIDES];
    const void *messages[SIDES];
} message_pair;

/* The texts hold only during a visit. */
typedef struct field_pair {
    const char *path;
    const dv_field *field;     /* the new type's, if it has one */
    const char *values[SIDES]; /* JSON, or NULL for unset */
    bool differs;
} field_pair;

typedef void pair_visitor(void *context, const field_pair *pair);

/* Writes single fields as JSON. Starts as {.options = ...}, with resolved options. */
typedef struct field_printer {
    const dv_options *options;
    const struct dv_mapping *mapping; /* NULL for Devian's own JSON */
    bool opens_every_message;         /* not only one that is set on both sides */
    struct type_writers *types;
    size_t n_types;
} field_printer;

void field_printer_free(field_printer *printer);

/* One field's value as JSON within `scratch`, or NULL if it is unset. The message must be one that
 * can be saved. */
const char *field_printer_json(field_printer *printer, const dv_message *type,
                               const dv_field *field, const void *message, dv_buffer *scratch);

/* Visits every field in declaration order, matching the two types' by key. A message is opened and
 * visited field by field, a list or a map as a whole. */
void visit_field_pairs(field_printer *printer, message_pair rows, pair_visitor *visit,
                       void *context);

#endif
