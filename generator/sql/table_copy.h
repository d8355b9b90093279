/* An imported table as an SQL table: a column for each field, and a rowid for each row. */
#ifndef DV_SQL_TABLE_COPY_H
#define DV_SQL_TABLE_COPY_H

#include "import/imported_table.h"

#include <sqlite3.h>

typedef struct table_copy {
    imported_table *imported;
    const char *name;  /* in SQL, as "Game"."Item" */
    const char *rowid; /* a name for the row's position that no field has; NULL if all have */
    bool *is_read;     /* for each field: whether the last prepared statement reads it */
    bool *is_indexed;
} table_copy;

/* Makes an empty table in the database that is named after its domain, and then fills it. Each
 * returns NULL, or why it failed. */
const char *table_copy_make(table_copy *copy, sqlite3 *connection, imported_table *imported);
const char *table_copy_fill(const table_copy *copy, sqlite3 *connection, const dv_options *options);

/* Indexes the columns that are read, so that looking up a row for each row is not quadratic. False
 * if SQLite failed. */
bool table_copy_index(table_copy *copy, sqlite3 *connection);

#endif
