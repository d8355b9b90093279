/* Visiting the values that rules apply to, at any depth of a row. */
#ifndef DV_MESSAGE_WALK_H
#define DV_MESSAGE_WALK_H

#include "message/message.h"

/* A set of rules is dv_field_flag bits, and these for the rules that are not flags. */
enum { DV_RULE_REQUIRED_LIST = 1 << 28, DV_RULE_REF = 1 << 29, DV_RULE_PATH = 1 << 30 };

static inline uint32_t dv_field_rules(const dv_field *field) {
    bool is_required_list = (field->flags & DV_FIELD_REQUIRED) && dv_field_is_repeated(field);
    return field->flags | (is_required_list ? DV_RULE_REQUIRED_LIST : 0U) |
           (field->ref_table ? DV_RULE_REF : 0U) | (field->path ? DV_RULE_PATH : 0U);
}

/* Where a walk is: a field, and in a list or map, one of its elements. */
typedef struct dv_place {
    const struct dv_place *parent; /* NULL for the row's own fields */
    const dv_message *type;
    const dv_field *field;
    const void *message;
    size_t element; /* SIZE_MAX for the field as a whole */
} dv_place;

typedef struct dv_field_list {
    const dv_field **items;
    size_t count;
} dv_field_list;

/* The visitors return false to stop the walk. */
typedef struct dv_walk {
    uint32_t rules; /* only fields with one of these are visited */
    bool descends;  /* whether nested messages may have such fields */
    void *context;
    /* `holder` describes the slot: the place's field, or that within its map entry or wrapper. */
    bool (*visit_value)(void *context, const dv_place *place, const dv_field *holder,
                        const void *slot);
    bool (*visit_unset)(void *context, const dv_place *place); /* may be NULL */
} dv_walk;

/* Walks some of a row's own fields, or one, and all that they hold. */
bool dv_walk_fields(const dv_walk *walk, const dv_message *type, const dv_field_list *fields,
                    const void *row);
bool dv_walk_field(const dv_walk *walk, const dv_message *type, const dv_field *field,
                   const void *row);

/* Gives the error the place's path. Returns false. */
bool dv_error_in_place(dv_error *error, const dv_place *place);

#endif
