/* Running the user's statement, and printing its rows. Nothing is printed until all have come, so
 * that half of a result is never taken for the whole. */
#include "sql/database.h"

#include <math.h>

static void append_hex(dv_buffer *out, const unsigned char *bytes, size_t size) {
    append(out, "hex:");
    for (size_t i = 0; i < size; i++)
        need_memory(dv_buffer_format(out, "%02x", bytes[i]));
}

static bool is_number(sqlite3_stmt *statement, int column) {
    int type = sqlite3_column_type(statement, column);
    return type == SQLITE_INTEGER || type == SQLITE_FLOAT;
}

static void append_number(dv_buffer *out, sqlite3_stmt *statement, int column) {
    char text[DV_NUMBER_ROOM];
    bool is_integer = sqlite3_column_type(statement, column) == SQLITE_INTEGER;
    double real = sqlite3_column_double(statement, column);
    if (isinf(real)) {
        append(out, real < 0 ? "-9e999" : "9e999"); /* as SQLite writes it in JSON */
        return;
    }
    char *end = is_integer ? dv_format_int64(text, sqlite3_column_int64(statement, column))
                           : dv_format_double(text, real);
    need_memory(dv_buffer_append(out, text, (size_t)(end - text)));
}

static bool has_control_character(const char *text, size_t size) {
    for (size_t i = 0; i < size; i++)
        if ((unsigned char)text[i] < ' ')
            return true;
    return false;
}

/* In a grid, text gets JSON's quotes only if it would break the line. */
static void append_text(dv_buffer *out, const char *text, size_t size, bool as_json) {
    need_memory(as_json || has_control_character(text, size)
                    ? dv_json_append_string(out, text, size)
                    : dv_buffer_append(out, text, size));
}

static void append_value(dv_buffer *out, sqlite3_stmt *statement, int column, bool as_json) {
    int type = sqlite3_column_type(statement, column);
    if (type == SQLITE_NULL) {
        append(out, as_json ? "null" : "NULL");
        return;
    }
    if (is_number(statement, column)) {
        append_number(out, statement, column);
        return;
    }
    const char *bytes = sqlite3_column_blob(statement, column);
    size_t size = (size_t)sqlite3_column_bytes(statement, column);
    bytes = bytes ? bytes : "";
    if (type == SQLITE_TEXT && dv_utf8_valid_prefix(bytes, size) == size) {
        append_text(out, bytes, size, as_json);
        return;
    }
    append(out, as_json ? "\"" : "");
    append_hex(out, (const unsigned char *)bytes, size);
    append(out, as_json ? "\"" : "");
}

typedef struct result_column {
    const char *name;
    size_t width;
    bool has_text; /* else it is aligned as numbers are */
} result_column;

typedef struct query_result {
    result_column *columns;
    int n_columns;
    dv_buffer text; /* lines of JSON; or a grid's cells, the names first, each ended by NUL */
} query_result;

/* A JSON object cannot hold a name twice, so the second `id` is `id:2`. */
static result_column *name_columns(sqlite3_stmt *statement, int count) {
    result_column *columns = alloc((size_t)count, sizeof *columns);
    text_list taken = {0};
    for (int i = 0; i < count; i++) {
        const char *given = sqlite3_column_name(statement, i);
        need_memory(given != NULL);
        columns[i].name = alloc_substring(given, dv_utf8_valid_prefix(given, strlen(given)));
        const char *name = columns[i].name;
        for (int number = 2; list_has(&taken, columns[i].name); number++)
            columns[i].name = alloc_format("%s:%d", name, number);
        list_add(&taken, columns[i].name);
    }
    return columns;
}

static void add_json_row(query_result *result, sqlite3_stmt *statement) {
    for (int i = 0; i < result->n_columns; i++) {
        append(&result->text, i == 0 ? "{" : ",");
        append_text(&result->text, result->columns[i].name, strlen(result->columns[i].name), true);
        append(&result->text, ":");
        append_value(&result->text, statement, i, true);
    }
    append(&result->text, "}\n");
}

/* Adds the names for a NULL statement. */
static void add_grid_row(query_result *result, sqlite3_stmt *statement) {
    for (int i = 0; i < result->n_columns; i++) {
        result_column *column = &result->columns[i];
        size_t start = result->text.size;
        if (statement) {
            column->has_text |=
                !is_number(statement, i) && sqlite3_column_type(statement, i) != SQLITE_NULL;
            append_value(&result->text, statement, i, false);
        } else {
            append_text(&result->text, column->name, strlen(column->name), false);
        }
        need_memory(dv_buffer_append(&result->text, "", 1));
        size_t width = display_width(result->text.data + start);
        column->width = width > column->width ? width : column->width;
    }
}

static void print_repeated(char character, size_t count) {
    while (count-- > 0)
        (void)putchar(character);
}

/* Returns the first cell of the next row. */
static const char *print_grid_row(const query_result *result, const char *cell) {
    for (int i = 0; i < result->n_columns; i++, cell += strlen(cell) + 1) {
        const result_column *column = &result->columns[i];
        size_t padding = column->width - display_width(cell);
        print_repeated(' ', column->has_text ? 0 : padding);
        (void)fputs(cell, stdout);
        if (i + 1 < result->n_columns)
            print_repeated(' ', 2 + (column->has_text ? padding : 0));
    }
    (void)putchar('\n');
    return cell;
}

static void print_grid(const query_result *result) {
    const char *cell = print_grid_row(result, result->text.data);
    for (int i = 0; i < result->n_columns; i++) {
        print_repeated('-', result->columns[i].width);
        (void)fputs(i + 1 < result->n_columns ? "  " : "\n", stdout);
    }
    while (cell < result->text.data + result->text.size)
        cell = print_grid_row(result, cell);
}

static void print_rows(sql_database *database, sqlite3_stmt *statement, bool as_json) {
    size_t max_bytes = database->input->options->runtime.max_table_bytes;
    query_result result = {.n_columns = sqlite3_column_count(statement)};
    result.columns = name_columns(statement, result.n_columns);
    if (!as_json)
        add_grid_row(&result, NULL);
    while (!database->failure && database_step(database, statement)) {
        (as_json ? add_json_row : add_grid_row)(&result, statement);
        if (result.text.size > max_bytes)
            database->failure = alloc_format(
                "its result is over the limit of %zu bytes (--max-table-bytes)", max_bytes);
    }
    if (!database->failure && !as_json)
        print_grid(&result);
    else if (!database->failure && result.text.size > 0)
        (void)fwrite(result.text.data, 1, result.text.size, stdout);
    dv_buffer_free(&result.text);
}

bool sql_print_query(const sql_input *input, const char *statement, bool as_json) {
    sql_database database = {.input = input};
    database_use(&database, NULL);
    sqlite3_stmt *prepared = database_prepare(&database, statement);
    if (prepared)
        print_rows(&database, prepared, as_json);
    sqlite3_finalize(prepared);
    bool has_run = !database.failure ||
                   report_error(NULL, DV_ERROR_SYNTAX, "the query failed: %s", database.failure);
    database_close(&database);
    return has_run;
}
