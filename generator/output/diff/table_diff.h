/* The rows added, removed and changed between two versions of a table. */
#ifndef DV_OUTPUT_DIFF_TABLE_DIFF_H
#define DV_OUTPUT_DIFF_TABLE_DIFF_H

#include "import/imported_table.h"
#include "output/diff/field_pairs.h"

typedef enum change_kind { ROW_REMOVED, ROW_ADDED, ROW_CHANGED, CHANGE_KINDS } change_kind;

/* "removed", "added" or "changed". */
const char *change_word(change_kind kind);

typedef struct row_change {
    change_kind kind;
    message_pair rows;
    size_t position; /* from 0, in the old table if it is there */
} row_change;

/* It points into the two tables. */
typedef struct table_diff {
    const char *name;
    bool has_key; /* else rows pair up by position */
    row_change *changes;
    size_t n_changes;
    size_t counts[CHANGE_KINDS];
    size_t n_unchanged;
} table_diff;

/* One of the tables may be NULL. Reports each row that JSON cannot show, and compares nothing
 * after any error. Beside a file of protobuf rows, it makes empty lists unset. */
table_diff compare_tables(const import_options *options, const char *name,
                          imported_table *const tables[SIDES]);

/* Appends a row's key, as `id=1 level=2` or as the members of a JSON object. */
void append_key(field_printer *printer, const dv_message *type, const void *row, bool as_json,
                dv_buffer *out);

#endif
