/* A sheet's layout: its columns' paths, joined into a tree that has the shape of a row.
 *
 * A node is a field, a list's item or a map's entry. It is read from one column, or from its
 * children, or has only a default. A record is the sheet rows that make one row of the table:
 * several if a path has [], else one. */
#ifndef DV_IMPORT_LAYOUT_LAYOUT_H
#define DV_IMPORT_LAYOUT_LAYOUT_H

#include "import/layout/bound_column.h"
#include "sheet/value.h"

/* What a list's item is read into, as if it were a message's only field. */
typedef struct item_holder {
    ProtobufCMessage base;
    uint32_t is_set;
    union {
        uint64_t number;
        ProtobufCBinaryData bytes;
    } slot;
} item_holder;

typedef struct layout_node {
    path_step_kind kind;
    const char *label; /* its path, for errors */
    uint64_t index;    /* of PATH_INDEX */

    /* Where its value goes, with this column's rules. An item's row_type is that of an item_holder,
     * and a new message of an entry's has the key. `column` is NULL unless it is read from one. */
    sheet_binding target;
    size_t first_column; /* among the sheet's; NO_COLUMN if it has only a default */
    const char *default_text;
    bool is_prose;    /* so that - and null are values */
    bool is_key;      /* a part of the row's key */
    bool has_rules;   /* on its value, at any depth */
    bool is_each_row; /* at or below a [] */

    dv_message *type;              /* of a message with children: a copy, which has their rules */
    struct layout_node **children; /* fields by first column, items by index, entries by key */
    size_t n_children;

    bool is_bad;    /* in the record being read */
    bool is_warned; /* of what --compat writes */
} layout_node;

#define NO_COLUMN SIZE_MAX

typedef struct sheet_layout {
    input_sheet *sheet;
    const bound_column *columns; /* one for each of the sheet's */
    layout_node root;
    layout_node **leaves; /* the nodes that are read from a column, from left to right */
    size_t n_leaves;
    layout_node **keys; /* those of them that are the row's key */
    size_t n_keys;
    bool has_lists_over_rows;
} sheet_layout;

/* The type that the sheet's cells are read with: its table's row, with the aliases of enum values.
 */
const dv_message *layout_row_type(const input_sheet *sheet);

/* Reports columns that overlap. `row_type` is layout_row_type's, or a copy of that whose fields are
 * in the same order at every depth. */
sheet_layout *layout_build(input_sheet *sheet, const bound_column *columns,
                           const dv_message *row_type, bool compat);

/* The child of a message's node that is node->type->fields[index], or NULL. */
layout_node *layout_child(const layout_node *node, size_t index);

/* Reports each field that no column fills, unless it may be missing. */
void layout_report_missing(const sheet_layout *layout, bool has_key);

/* A copy whose fields may be changed. */
dv_message *copy_message_type(const dv_message *type);

#endif
