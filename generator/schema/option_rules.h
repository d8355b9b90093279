/* Which field options fit which types: one rule for a .proto and for a sheet's options row. */
#ifndef DV_OPTION_RULES_H
#define DV_OPTION_RULES_H

#include <devian/schema.h>

DV_BEGIN_DECLS

/* The options that a field is given, and its type. */
typedef struct dv_option_use {
    uint32_t flags; /* dv_field_flag */
    bool has_ref;
    bool has_format;
    const char *path; /* NULL if there is none */
    dv_kind kind;
    dv_kind value_kind; /* of a map's value or the one within a wrapper; else `kind` */
    bool is_repeated;
    const char *type_name;
} dv_option_use;

/* Calls `refuse` with the reason for each option that does not fit. */
void dv_check_option_use(const dv_option_use *use,
                         void (*refuse)(void *context, const char *reason), void *context);

bool dv_kind_can_be_key(dv_kind kind);

/* Whether a value of one kind can name a key of the other. Two enums must also be the same. */
bool dv_kind_can_refer(dv_kind value, dv_kind key);

DV_END_DECLS

#endif
