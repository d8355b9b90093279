/* A column's name as a path to a part of a row: price.gold, rewards[0].item, stats[hp], drops[]. */
#ifndef DV_SHEET_COLUMN_PATH_H
#define DV_SHEET_COLUMN_PATH_H

#include "sheet/grid/span.h"

enum { PATH_MAX_BYTES = 1024, PATH_MAX_STEPS = 32, PATH_MAX_INDEX_DIGITS = 18 };

typedef enum path_step_kind {
    PATH_FIELD,    /* price, or .gold */
    PATH_INDEX,    /* [0] */
    PATH_EACH_ROW, /* [] */
    PATH_KEY       /* [hp], ["max hp"], and .hp after a map */
} path_step_kind;

typedef struct path_step {
    path_step_kind kind;
    dv_span text;   /* within the name; without dot, brackets, quotes and the spaces around it */
    uint64_t index; /* of PATH_INDEX */

    /* Once resolved, field is one of type->fields: the field itself, the list for its items, or for
     * a key the value of the map's entry. */
    const dv_message *type;
    const dv_field *field;
} path_step;

typedef struct column_path {
    size_t n_steps; /* at least one, and the first is a PATH_FIELD */
    path_step steps[PATH_MAX_STEPS];
} column_path;

/* Neither of these allocates. On failure they fill `error`, which may be NULL. */

/* Without a schema: what follows a dot is a field, and digits in brackets are an index. */
bool column_path_parse(dv_span name, column_path *path, dv_error *error);

/* With the row's type. The longest text that names a field wins, so a json_name may hold dots and
 * brackets. A name of no field is DV_ERROR_FIELD. A key's text is not checked against its type. */
bool column_path_resolve(const dv_message *row_type, dv_span name, column_path *path,
                         dv_error *error);

/* What a cell at a resolved step holds: its field, made singular for a list's item. */
dv_field path_step_value(const path_step *step);

#endif
