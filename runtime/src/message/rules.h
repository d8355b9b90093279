/* The rules that one row can break alone: its key, required, min, max and path. */
#ifndef DV_MESSAGE_RULES_H
#define DV_MESSAGE_RULES_H

#include "message/walk.h"

enum { DV_VALUE_RULES = DV_FIELD_REQUIRED | DV_FIELD_MIN | DV_FIELD_MAX | DV_RULE_PATH };

typedef enum dv_origin {
    DV_FROM_TEXT,
    DV_FROM_PROTOBUF /* where a key or a required plain proto3 scalar that is left out is zero */
} dv_origin;

/* Checks one field of a row, at any depth, and sets the zeros that `origin` implies. The error's
 * path starts with the field's declared name. */
bool dv_rules_check_field(const dv_builder *builder, const dv_message *type, const dv_field *field,
                          void *row, dv_origin origin);

/* The two halves of that, for a table, which knows where its rules are: one field of the key; and
 * DV_VALUE_RULES for some fields, in nested messages too if `descends`. */
bool dv_rules_check_key(const dv_builder *builder, const dv_message *type, const dv_field *field,
                        void *row, dv_origin origin);
bool dv_rules_check_values(const dv_builder *builder, const dv_message *type,
                           const dv_field_list *fields, void *row, bool descends, dv_origin origin);

#endif
