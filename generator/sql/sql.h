/* SQL on imported tables: the checks that a schema declares, and the user's queries. */
#ifndef DV_SQL_SQL_H
#define DV_SQL_SQL_H

#include "import/imported_table.h"

/* What SQL runs on. */
typedef struct sql_input {
    const import_options *options;
    const dv_schema_set *set;
    const table_list *tables;
} sql_input;

/* Reports each row for which a check of its table is false. Call it only if the tables were read
 * without errors, since a missing row would fail checks that are right. */
void sql_run_checks(const sql_input *input);

/* Runs one statement, and prints its rows as a grid or as JSON. False after reporting, and then
 * nothing is printed. */
bool sql_print_query(const sql_input *input, const char *statement, bool as_json);

#endif
