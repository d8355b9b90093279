/* The rules that one row can break alone: its key, required, min, max and path. */
#ifndef DV_MESSAGE_RULES_H
#define DV_MESSAGE_RULES_H

#include "message/message.h"

typedef enum dv_origin {
    DV_FROM_TEXT,
    DV_FROM_PROTOBUF /* where a key or a required plain proto3 scalar that is left out is zero */
} dv_origin;

/* Checks one field of a row, at any depth, and sets the zeros that `origin` implies. The error's
 * path starts with the field's declared name. */
bool dv_rules_check_field(const dv_builder *builder, const dv_message *type, const dv_field *field,
                          void *row, dv_origin origin);

/* The same for every field of a row of `table`, at no cost where it has no rules. */
bool dv_rules_check_row(const dv_builder *builder, const dv_table *table, void *row,
                        dv_origin origin);

#endif
