/* The columns of a table's sheet. A message is spread over columns, and so are the items of a short
 * list of messages, unless some row has a value that only one cell can show. */
#ifndef DV_OUTPUT_WORKBOOK_COLUMNS_H
#define DV_OUTPUT_WORKBOOK_COLUMNS_H

#include "output/workbook/workbook.h"

/* From a message to one within it. */
typedef struct message_step {
    const struct message_step *parent; /* NULL if it starts at the row */
    const dv_field *field;
    size_t index; /* of a list's item */
} message_step;

typedef struct workbook_column {
    const char *name; /* its path */
    const char *comment;
    const message_step *within; /* NULL for one of the row's own fields */
    const dv_message *type;
    const dv_field *field; /* one of type->fields */
    bool is_prose;         /* a `text` field whose every value can be typed as it is */
} workbook_column;

typedef struct column_list {
    workbook_column *items;
    size_t count;
} column_list;

column_list plan_columns(const workbook_table *table);

/* The message of `row` that a step leads to, or NULL if the row has none there. */
const void *message_at(const message_step *step, const void *row);

/* The column's cells in the header's second and third rows. */
const char *column_type_text(const workbook_column *column);
const char *column_options_text(const workbook_column *column);

#endif
