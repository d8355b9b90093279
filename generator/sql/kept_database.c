/* Keeps the SQLite copies of unchanged tables, with their indexes, for the next round. */
#include "sql/kept_database.h"

#include <stdlib.h>

typedef struct kept_database {
    sql_database database;
    dv_arena *memory; /* of its list of copies and its home, while it is paused */
} kept_database;

/* A copy's table may have been freed, so only its address is looked at. */
static bool is_unchanged(const table_list *tables, const table_copy *copy) {
    for (size_t i = 0; i < tables->count; i++)
        if (tables->tables[i] == copy->imported)
            return tables->tables[i]->is_checked;
    return false;
}

/* Then what a short name means depends on which tables have been copied. */
static bool has_namesakes(const dv_schema_set *set) {
    for (size_t i = 0; i < set->n_tables; i++)
        for (size_t k = 0; k < i; k++)
            if (same_text_any_case(set->tables[i]->name, set->tables[k]->name))
                return true;
    return false;
}

static bool drop_changed_copies(sql_database *database) {
    sqlite3_hard_heap_limit64(0);
    sqlite3_set_authorizer(database->connection, NULL, NULL);
    sqlite3_progress_handler(database->connection, 0, NULL, NULL);
    size_t n_kept = 0;
    for (size_t i = 0; i < database->n_copies; i++) {
        table_copy copy = database->copies[i];
        if (is_unchanged(database->input->tables, &copy))
            database->copies[n_kept++] = copy;
        else if (sqlite3_exec(database->connection, alloc_format("DROP TABLE %s", copy.name), NULL,
                              NULL, NULL) != SQLITE_OK)
            return false;
    }
    database->n_copies = n_kept;
    return n_kept > 0;
}

sql_database *kept_database_resume(kept_database **kept, const sql_input *input) {
    if (!*kept)
        *kept = calloc(1, sizeof **kept);
    need_memory(*kept != NULL);
    sql_database *database = &(*kept)->database;
    database->input = input;
    if (database->connection && (has_namesakes(input->set) || !drop_changed_copies(database)))
        database_close(database);
    return database;
}

/* Of the last home, only the domain is still needed. */
static imported_table *stand_in_for(const imported_table *home) {
    dv_table_schema *schema = alloc(1, sizeof *schema);
    schema->domain = alloc_string(home->schema->domain);
    imported_table *stand_in = alloc(1, sizeof *stand_in);
    stand_in->schema = schema;
    return stand_in;
}

void kept_database_pause(kept_database *kept) {
    sql_database *database = &kept->database;
    dv_arena *round = alloc_swap(NULL);
    table_copy *copies = NULL;
    size_t count = 0;
    for (size_t i = 0; i < database->n_copies; i++) {
        table_copy copy = database->copies[i];
        size_t n_fields = copy.imported->schema->row->n_fields;
        copy.name = alloc_string(copy.name);
        copy.is_read = alloc(n_fields, sizeof(bool));
        copy.is_indexed =
            memcpy(alloc(n_fields, sizeof(bool)), copy.is_indexed, n_fields * sizeof(bool));
        *PUSH(copies, count) = copy;
    }
    database->copies = copies;
    database->home = database->home ? stand_in_for(database->home) : NULL;
    database->failure = NULL;
    database->missing = NULL;
    dv_arena_free(kept->memory);
    kept->memory = alloc_swap(round);
}
