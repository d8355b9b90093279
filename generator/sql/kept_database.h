/* The database between the rounds of --watch, so that a large table is not copied at each save. */
#ifndef DV_SQL_KEPT_DATABASE_H
#define DV_SQL_KEPT_DATABASE_H

#include "sql/database.h"

/* The database for this input, with the copies of those tables that are as they were. *kept starts
 * as NULL, and lasts until the command ends. */
sql_database *kept_database_resume(struct kept_database **kept, const sql_input *input);

/* Moves what it needs out of the round's memory. */
void kept_database_pause(struct kept_database *kept);

#endif
