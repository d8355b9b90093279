/* An SQLite database in memory that gets each imported table when a statement first names it. The
 * user's statements can only read, and have limits of time and memory. */
#ifndef DV_SQL_DATABASE_H
#define DV_SQL_DATABASE_H

#include "sql/sql.h"
#include "sql/table_copy.h"

#include <time.h>

typedef struct sql_database {
    const sql_input *input;
    bool without_rows;    /* to learn cheaply which tables a statement names */
    imported_table *home; /* the table being checked, whose domain comes first; or NULL */
    sqlite3 *connection;
    table_copy *copies;
    size_t n_copies;
    table_list joined;              /* string tables, each with a field for every language */
    size_t n_selects;               /* in the last prepared statement */
    clock_t started;                /* when that one began to run */
    const char *failure;            /* why the last call failed */
    const dv_table_schema *missing; /* if it failed as this table of the schema was not given */
} sql_database;

/* Sets `home`. A database starts as {.input = ...}, must not move, and is closed by its caller. */
void database_use(sql_database *database, imported_table *home);
void database_close(sql_database *database);

/* The copy of an imported table, which is made if there is none. It lasts until the next call
 * here. NULL on failure. */
const table_copy *database_copy(sql_database *database, imported_table *imported);

/* Prepares the user's one statement, which the caller finalizes. NULL on failure. */
sqlite3_stmt *database_prepare(sql_database *database, const char *text);

/* Moves to the statement's next row. False at the end, and on failure. */
bool database_step(sql_database *database, sqlite3_stmt *statement);

/* SQLite's last error in everyday words, with advice. From alloc(). */
const char *database_explain(const sql_database *database);

/* Why a text that the last prepared statement compares a field with can never be equal to it, or
 * NULL. From alloc(). */
const char *database_doubt_text(const sql_database *database, const char *statement);

/* If `message` starts with `start`, the rest of it; else NULL. */
const char *text_after(const char *message, const char *start);

#endif
