/* Running the option `check`: an expression that must not be false for any row of its table. */
#include "output/diff/field_pairs.h"
#include "schema/facts.h"
#include "sql/kept_database.h"

enum { MAX_SHOWN_BYTES = 80 };

/* A check may span lines in the .proto, but a message is one line. */
static const char *on_one_line(const char *check) {
    char *line = alloc_string(check);
    for (char *at = line; (at = strpbrk(at, "\r\n\t")) != NULL;)
        *at = ' ';
    return line;
}

/* " for min_damage = 9, max_damage = 3", or "" if the check reads no field. */
static const char *values_read(const table_copy *copy, const void *row, const dv_options *options) {
    const dv_message *type = copy->imported->schema->row;
    const char *text = "";
    field_printer printer = {.options = options};
    dv_buffer scratch = {0};
    for (size_t i = 0; i < type->n_fields; i++) {
        if (!copy->is_read[i])
            continue;
        const char *value = field_printer_json(&printer, type, &type->fields[i], row, &scratch);
        value = value ? value : "NULL";
        size_t size = strlen(value);
        size_t shown = size > MAX_SHOWN_BYTES ? dv_utf8_valid_prefix(value, MAX_SHOWN_BYTES) : size;
        text = alloc_format("%s%s %s = %.*s%s", text, *text ? "," : " for", type->fields[i].name,
                            (int)shown, value, shown < size ? "..." : "");
    }
    field_printer_free(&printer);
    dv_buffer_free(&scratch);
    return text;
}

static void report_false_rows(sql_database *database, sqlite3_stmt *statement, const char *check) {
    imported_table *imported = database->home;
    while (!report_is_full() && database_step(database, statement)) {
        size_t position = (size_t)sqlite3_column_int64(statement, 0) - 1;
        report_place place = imported_table_place(imported, position, NULL);
        report_error(&place, DV_ERROR_RULE, "the check `%s` is false%s", check,
                     values_read(database_copy(database, imported), imported->store.rows[position],
                                 &database->input->options->runtime));
    }
}

/* A statement that gives the positions of the rows for which the check is false. */
static sqlite3_stmt *prepare_check(sql_database *database, imported_table *imported,
                                   const char *check) {
    database_use(database, imported);
    database->missing = NULL;
    const table_copy *copy = database_copy(database, imported);
    if (copy && !copy->rowid)
        database->failure = "rename one of the fields rowid, _rowid_ and oid";
    if (!copy || !copy->rowid)
        return NULL;
    /* The line break ends a comment in the check. Two brackets keep all of `a) AND (b` in NOT. */
    return database_prepare(database,
                            alloc_format("SELECT %s FROM %s WHERE NOT ((%s\n)) ORDER BY 1",
                                         copy->rowid, copy->name, check));
}

/* Whether an earlier round of --watch ran the check on these same tables. */
static bool has_passed(const sql_input *input, imported_table *imported, const char *check) {
    if (!imported->is_checked)
        return false;
    sql_database database = {.input = input, .without_rows = true};
    sqlite3_finalize(prepare_check(&database, imported, check));
    bool is_unchanged = !database.failure;
    for (size_t i = 0; i < database.n_copies; i++)
        is_unchanged &= database.copies[i].imported->is_checked;
    database_close(&database);
    return is_unchanged;
}

static void run_check(sql_database *database, imported_table *imported, const dv_table_facts *facts,
                      const char *check) {
    sqlite3_stmt *statement = prepare_check(database, imported, check);
    report_place place = {.file = facts->declaration.path, .line = (size_t)facts->declaration.line};
    const char *table = imported->schema->name;
    const char *doubt = statement ? database_doubt_text(database, check) : NULL;
    if (doubt)
        report_warning(&place, "in the check `%s` of %s, %s", on_one_line(check), table, doubt);
    if (statement)
        report_false_rows(database, statement, on_one_line(check));
    sqlite3_finalize(statement);

    /* One audience's files may lack a field that the check needs. */
    bool is_cut = database->input->options->audience && !database->home->sheet;
    if (database->missing || (is_cut && !statement))
        report_warning(&place, "the check `%s` of %s was not run: %s", on_one_line(check), table,
                       database->failure);
    else if (database->failure)
        report_error(&place, DV_ERROR_RULE, "the check `%s` of %s cannot be run: %s",
                     on_one_line(check), table, database->failure);
    if (database->failure && !database->missing) /* a table may be half copied */
        database_close(database);
}

void sql_run_checks(const sql_input *input) {
    struct kept_database **kept = input->tables->kept_database;
    sql_database own = {.input = input};
    sql_database *database = kept ? kept_database_resume(kept, input) : &own;
    for (size_t t = 0; t < input->tables->count; t++) {
        imported_table *imported = input->tables->tables[t];
        const dv_table_facts *facts = dv_facts_of_message(imported->schema->row)->table;
        for (size_t i = 0; facts && i < facts->n_checks && !report_is_full(); i++)
            if (!has_passed(input, imported, facts->checks[i]))
                run_check(database, imported, facts, facts->checks[i]);
    }
    if (kept)
        kept_database_pause(*kept);
    else if (own.connection)
        database_close(&own);
}
