/* The SQLite connection: its tables, its guard against anything but reading, and its limits. */
#include "sql/database.h"

#include "import/strings/joined.h"

#include <limits.h>

enum { STEPS_BETWEEN_CLOCK_READS = 200 };

const char *text_after(const char *message, const char *start) {
    return strncmp(message, start, strlen(start)) == 0 ? message + strlen(start) : NULL;
}

/* Without the final Z, "09:30:00" comes before "09:30:00.500". */
static int compare_timestamps(void *unused, int left_size, const void *left, int right_size,
                              const void *right) {
    (void)unused;
    left_size -= left_size > 0 && ((const char *)left)[left_size - 1] == 'Z';
    right_size -= right_size > 0 && ((const char *)right)[right_size - 1] == 'Z';
    int common = left_size < right_size ? left_size : right_size;
    int order = common > 0 ? memcmp(left, right, (size_t)common) : 0;
    return order ? order : left_size - right_size;
}

static void note_read(sql_database *database, const char *domain, const char *table,
                      const char *column) {
    for (size_t c = 0; c < database->n_copies; c++) {
        const dv_table_schema *schema = database->copies[c].imported->schema;
        if (!same_text_any_case(schema->domain, domain) || !same_text(schema->name, table))
            continue;
        for (size_t i = 0; i < schema->row->n_fields; i++)
            database->copies[c].is_read[i] |= same_text(schema->row->fields[i].name, column);
    }
}

static int allow_only_reading(void *context, int action, const char *first, const char *second,
                              const char *domain, const char *view) {
    (void)view;
    sql_database *database = context;
    switch (action) {
    case SQLITE_SELECT:
        database->n_selects++;
        return SQLITE_OK;
    case SQLITE_READ:
        if (domain) /* count(*) names no column and no domain */
            note_read(database, domain, first, second);
        return SQLITE_OK;
    case SQLITE_FUNCTION:
        /* The two that can reach outside the database. */
        return same_text(second, "load_extension") || same_text(second, "fts3_tokenizer")
                   ? SQLITE_DENY
                   : SQLITE_OK;
    case SQLITE_RECURSIVE:
        return SQLITE_OK;
    default:
        return SQLITE_DENY;
    }
}

static int is_out_of_time(void *context) {
    const sql_database *database = context;
    double seconds = (double)(clock() - database->started) / CLOCKS_PER_SEC;
    return seconds > database->input->options->max_sql_seconds;
}

/* On for the user's statements, and off for those that make the tables. */
static void guard(sql_database *database, bool is_on) {
    size_t max_bytes = is_on ? database->input->options->runtime.max_row_bytes : INT_MAX;
    sqlite3_limit(database->connection, SQLITE_LIMIT_LENGTH,
                  max_bytes < INT_MAX ? (int)max_bytes : INT_MAX);
    sqlite3_set_authorizer(database->connection, is_on ? allow_only_reading : NULL, database);
    sqlite3_progress_handler(database->connection, STEPS_BETWEEN_CLOCK_READS,
                             is_on ? is_out_of_time : NULL, database);
}

static bool attach_domain(sql_database *database, const char *domain) {
    return sqlite3_db_readonly(database->connection, domain) >= 0 ||
           sqlite3_exec(database->connection, alloc_format("ATTACH ':memory:' AS \"%s\"", domain),
                        NULL, NULL, NULL) == SQLITE_OK;
}

static const char *home_domain(const sql_database *database) {
    return database->home ? database->home->schema->domain : database->input->options->domain;
}

static void open_connection(sql_database *database) {
    need_memory(sqlite3_open(":memory:", &database->connection) == SQLITE_OK);
    sqlite3 *connection = database->connection;
    /* A misspelt "name" must be an error, not a string. */
    sqlite3_db_config(connection, SQLITE_DBCONFIG_DQS_DML, 0, NULL);
    sqlite3_create_collation(connection, "timestamp", SQLITE_UTF8, NULL, compare_timestamps);
    /* The first use of a table function changes the schema, which the guard would refuse. */
    sqlite3_exec(connection, "PRAGMA temp_store = MEMORY; SELECT 1 FROM json_each(1), json_tree(1)",
                 NULL, NULL, NULL);
    /* A name without a domain is looked up in the order of attaching. */
    if (home_domain(database))
        attach_domain(database, home_domain(database));
}

static imported_table *find_imported(sql_database *database, const dv_table_schema *schema) {
    const table_list *tables = database->input->tables;
    imported_table *joined = table_list_find(&database->joined, NULL, schema->domain, schema->name);
    if (!joined && dv_holds_texts(schema->row) && (joined = join_languages(tables, schema)) != NULL)
        *PUSH(database->joined.tables, database->joined.count) = joined;
    return joined ? joined : table_list_find(tables, database->home, schema->domain, schema->name);
}

void database_use(sql_database *database, imported_table *home) {
    const char *last_domain = home_domain(database);
    database->home = home;
    /* Two files may hold one table, and then `home` decides which of them is meant. */
    bool still_fits = database->connection && same_text(last_domain, home_domain(database));
    for (size_t i = 0; i < database->n_copies && still_fits; i++) {
        const imported_table *copied = database->copies[i].imported;
        still_fits = find_imported(database, copied->schema) == copied;
    }
    if (!still_fits) {
        database_close(database);
        open_connection(database);
    }
}

void database_close(sql_database *database) {
    sqlite3_close(database->connection);
    *database = (sql_database){
        .input = database->input, .without_rows = database->without_rows, .home = database->home};
}

static const table_copy *find_copy(const sql_database *database, const imported_table *imported) {
    for (size_t i = 0; i < database->n_copies; i++)
        if (database->copies[i].imported == imported)
            return &database->copies[i];
    return NULL;
}

const table_copy *database_copy(sql_database *database, imported_table *imported) {
    const table_copy *found = find_copy(database, imported);
    if (found)
        return found;
    guard(database, false);
    sqlite3_hard_heap_limit64(0);
    table_copy copy;
    const char *failure = attach_domain(database, imported->schema->domain)
                              ? table_copy_make(&copy, database->connection, imported)
                              : sqlite3_errmsg(database->connection);
    if (!failure && !database->without_rows)
        failure = table_copy_fill(&copy, database->connection, &database->input->options->runtime);
    if (failure) {
        database->failure =
            alloc_format("the table %s cannot be used in SQL: %s", imported->schema->name, failure);
        return NULL;
    }
    *PUSH(database->copies, database->n_copies) = copy;
    return find_copy(database, imported);
}

/* Copies the table that SQLite did not find. False if there is none to copy. */
static bool add_table(sql_database *database, const char *name) {
    const dv_schema_set *set = database->input->set;
    table_match match = catalog_find(set, name, home_domain(database));
    if (!match.table) {
        database->failure = catalog_explain(set, name, match);
        return false;
    }
    imported_table *imported = find_imported(database, match.table);
    if (!imported) {
        database->missing = match.table;
        database->failure = alloc_format("the table %s was not given", match.table->name);
        return false;
    }
    if (find_copy(database, imported)) { /* under a name that is only like this one */
        database->failure =
            alloc_format("there is no table %s (did you mean \"%s\"?)", name, match.table->name);
        return false;
    }
    /* Another domain's table must not take the short name of the home domain's. */
    const dv_table_schema *twin = catalog_find(set, match.table->name, home_domain(database)).table;
    imported_table *imported_twin = twin ? find_imported(database, twin) : NULL;
    return database_copy(database, imported) &&
           (!imported_twin || database_copy(database, imported_twin));
}

static bool is_one_statement(sql_database *database, const char *rest) {
    sqlite3_stmt *next = NULL;
    bool is_one = sqlite3_prepare_v2(database->connection, rest, -1, &next, NULL) == SQLITE_OK;
    sqlite3_finalize(next);
    return is_one && !next;
}

static sqlite3_stmt *prepare_with_tables(sql_database *database, const char *text,
                                         const char **rest) {
    for (;;) {
        database->n_selects = 0;
        for (size_t i = 0; i < database->n_copies; i++)
            memset(database->copies[i].is_read, 0,
                   database->copies[i].imported->schema->row->n_fields);
        guard(database, true);
        sqlite3_stmt *statement = NULL;
        if (sqlite3_prepare_v2(database->connection, text, -1, &statement, rest) == SQLITE_OK)
            return statement;
        const char *table = text_after(sqlite3_errmsg(database->connection), "no such table: ");
        if (!table)
            database->failure = database_explain(database);
        if (!table || !add_table(database, alloc_string(table)))
            return NULL;
    }
}

/* A subquery may run for each row. For a join, SQLite makes its own index. */
static bool index_for_subqueries(sql_database *database) {
    bool is_indexed = true;
    guard(database, false);
    for (size_t i = 0; i < database->n_copies && database->n_selects > 1 && is_indexed; i++)
        is_indexed = table_copy_index(&database->copies[i], database->connection);
    return is_indexed;
}

sqlite3_stmt *database_prepare(sql_database *database, const char *text) {
    database->failure = NULL;
    database->missing = NULL;
    database->started = clock();
    sqlite3_hard_heap_limit64(0);
    const char *rest = NULL;
    sqlite3_stmt *statement = prepare_with_tables(database, text, &rest);
    if (database->failure)
        return NULL;
    if (!statement || !is_one_statement(database, rest))
        database->failure = "expected one statement, such as SELECT * FROM Item";
    else if (!sqlite3_stmt_readonly(statement))
        database->failure = "SQL can only read here: use SELECT";
    else if (sqlite3_bind_parameter_count(statement) > 0)
        database->failure = "a parameter such as ? or $name has no value here";
    else if (!index_for_subqueries(database))
        database->failure = database_explain(database);
    if (database->failure) {
        sqlite3_finalize(statement);
        return NULL;
    }
    guard(database, true);
    sqlite3_hard_heap_limit64(sqlite3_memory_used() +
                              (sqlite3_int64)database->input->options->runtime.max_table_bytes);
    database->started = clock();
    return statement;
}

bool database_step(sql_database *database, sqlite3_stmt *statement) {
    int status = sqlite3_step(statement);
    if (status != SQLITE_ROW && status != SQLITE_DONE)
        database->failure = database_explain(database);
    return status == SQLITE_ROW;
}
