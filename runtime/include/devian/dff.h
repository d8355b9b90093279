/* DFF, the text that designers type in a cell, in three steps: parse it, check it against a field,
 * and build the message.
 *
 * All results belong to `arena`, and no input is kept. Each function returns NULL or false, and
 * fills `error`, on bad text, a limit or out of memory. `options` may be NULL; a time without an
 * offset is in options->time_zone, else in +09:00. */
#ifndef DEVIAN_DFF_H
#define DEVIAN_DFF_H

#include "error.h"
#include "memory.h"
#include "schema.h"

DV_BEGIN_DECLS

typedef enum dv_dff_kind { DV_DFF_UNSET, DV_DFF_SCALAR, DV_DFF_LIST, DV_DFF_OBJECT } dv_dff_kind;

/* A node of a value tree. Only the functions below make them. */
typedef struct dv_dff_value {
    dv_dff_kind kind;
    const char *text; /* of a scalar, without its quotes and escapes; not NUL-terminated */
    size_t size;
    const char *key; /* of an object's member, else NULL; NUL-terminated */

    /* A list's items, without the unset ones, or an object's members, in the order typed. */
    size_t count;
    const struct dv_dff_value *first;
    const struct dv_dff_value *next; /* in the parent */

    const char *source; /* the value as it was typed; not NUL-terminated */
    size_t source_size;
    size_t offset;         /* of `source` in the cell, in bytes */
    const dv_field *field; /* that the value was checked against, or NULL */
} dv_dff_value;

/* Step 1: the tree of a text, using only its punctuation. A key keeps its dots. */
DV_API const dv_dff_value *dv_dff_parse(dv_arena *arena, const char *text, size_t size,
                                        const dv_options *options, dv_error *error);

/* Step 2: refuses a form that the field does not allow, and unknown or repeated keys. Returns the
 * tree as that field reads it: a=b is a scalar to a string, 5 is a list to a repeated field, and
 * pos.x=1 is an object inside an object. The field or type must outlive the result. */
DV_API const dv_dff_value *dv_dff_check(dv_arena *arena, const dv_dff_value *value,
                                        const dv_field *field, const dv_options *options,
                                        dv_error *error);
DV_API const dv_dff_value *dv_dff_check_message(dv_arena *arena, const dv_dff_value *value,
                                                const dv_message *type, const dv_options *options,
                                                dv_error *error);

/* Step 3: converts a result of dv_dff_check, and sets its field in `message`, a `type`. An unset
 * value, or a failure, leaves the message unchanged. */
DV_API bool dv_dff_build(dv_arena *arena, const dv_dff_value *checked, const dv_message *type,
                         void *message, const dv_options *options, dv_error *error);

/* Step 3 for a result of dv_dff_check_message: a new message, empty for an unset value. */
DV_API void *dv_dff_build_message(dv_arena *arena, const dv_dff_value *checked,
                                  const dv_options *options, dv_error *error);

DV_END_DECLS

#endif
