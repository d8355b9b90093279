/* SQLite's errors, with what to do about them. */
#include "sql/database.h"

static bool is_name_in_schema(const dv_schema_set *set, const char *word) {
    for (size_t t = 0; t < set->n_tables; t++) {
        const dv_table_schema *table = set->tables[t];
        if (same_text_any_case(table->name, word) ||
            dv_message_find_field(table->row, word, strlen(word)))
            return true;
    }
    return false;
}

/* `near` is the rest of: near "Drop": syntax error */
static const char *syntax_advice(const sql_database *database, const char *near) {
    const char *word = alloc_substring(near, strcspn(near, "\""));
    if (!sqlite3_keyword_check(word, (int)strlen(word)) ||
        !is_name_in_schema(database->input->set, word))
        return "";
    return alloc_format("; %s is a word of SQL, so as a name it needs double quotes: \"%s\"", word,
                        word);
}

static const char *column_advice(const sql_database *database, const char *name) {
    const char *dot = strrchr(name, '.');
    const char *column = dot ? dot + 1 : name;
    dv_nearest nearest = {.text = column, .size = strlen(column)};
    for (size_t c = 0; c < database->n_copies; c++) {
        const dv_message *type = database->copies[c].imported->schema->row;
        for (size_t i = 0; i < type->n_fields; i++) {
            const char *field = type->fields[i].name;
            const char *inner = text_after(name, field);
            if (inner && *inner == '.' && type->fields[i].kind == DV_KIND_MESSAGE)
                return alloc_format("; %s is JSON text, so write json_extract(%s, '$%s')", field,
                                    field, inner);
            if (!same_text(field, column))
                dv_nearest_offer(&nearest, field);
        }
    }
    if (nearest.best)
        return alloc_string(dv_nearest_phrase(&nearest).text);
    return dot ? "" : "; text and enum names go in single quotes";
}

const char *database_explain(const sql_database *database) {
    const import_options *options = database->input->options;
    switch (sqlite3_errcode(database->connection)) {
    case SQLITE_INTERRUPT:
        return alloc_format("it was stopped at the limit of %s (--max-sql-seconds)",
                            plural(options->max_sql_seconds, "second"));
    case SQLITE_NOMEM:
        return alloc_format("it was stopped at the limit of %zu bytes of memory "
                            "(--max-table-bytes)",
                            options->runtime.max_table_bytes);
    case SQLITE_TOOBIG:
        return alloc_format("it was stopped at the limit of %zu bytes for one value "
                            "(--max-row-bytes)",
                            options->runtime.max_row_bytes);
    case SQLITE_AUTH:
        return "SQL can only read here: use SELECT";
    default:
        break;
    }
    const char *message = sqlite3_errmsg(database->connection);
    const char *near = text_after(message, "near \"");
    const char *column = text_after(message, "no such column: ");
    const char *advice = "";
    if (near)
        advice = syntax_advice(database, near);
    else if (column)
        advice = column_advice(database, column);
    else if (database->home && text_after(message, "misuse of aggregate"))
        advice = "; a check sees one row, so put the function in a (SELECT ... FROM ...)";
    return alloc_format("%s%s", message, advice);
}
