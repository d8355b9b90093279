/* Copying an imported table's rows into SQLite. */
#include "sql/table_copy.h"

#include "output/diff/field_pairs.h"

#include <math.h>

static const char *column_type(const dv_field *field) {
    if (dv_field_is_repeated(field))
        return "TEXT";
    switch (field->kind) {
    case DV_KIND_FLOAT:
    case DV_KIND_DOUBLE:
        return "REAL";
    case DV_KIND_ENUM:
    case DV_KIND_STRING:
        return "TEXT";
    case DV_KIND_BYTES:
        return "BLOB";
    case DV_KIND_MESSAGE:
        if (dv_field_role(field) == DV_ROLE_WRAPPER)
            return column_type(&field->message->fields[0]);
        if (dv_field_role(field) == DV_ROLE_TIMESTAMP)
            return "TEXT COLLATE timestamp";
        return dv_field_role(field) == DV_ROLE_DURATION ? "REAL" : "TEXT";
    default:
        return "INTEGER";
    }
}

/* The number that the sheet shows: a float of 0.1 must not be above 0.1. */
static double float_as_shown(float value) {
    char text[DV_NUMBER_ROOM];
    double shown = value;
    if (isfinite(value))
        dv_parse_double(text, (size_t)(dv_format_float(text, value) - text), &shown);
    return shown;
}

/* Fills one parameter of the INSERT. */
typedef struct column_binder {
    sqlite3_stmt *insert;
    int number;
    field_printer *printer;
    dv_buffer json;
    bool has_rounded;
} column_binder;

static int bind_time(const column_binder *column, dv_role role, const void *message) {
    const dv_duration *parts = message; /* a timestamp has the same members */
    dv_time time = {parts->seconds, parts->nanos};
    char text[DV_TIME_ROOM];
    if (role == DV_ROLE_TIMESTAMP) {
        int size = (int)(dv_format_timestamp(text, time, 0) - text);
        return sqlite3_bind_text(column->insert, column->number, text, size, SQLITE_TRANSIENT);
    }
    double seconds = 0;
    size_t size = (size_t)(dv_format_duration(text, time, 0) - text);
    dv_parse_double(text, size - strlen("s"), &seconds);
    return sqlite3_bind_double(column->insert, column->number, seconds);
}

static int bind_scalar(column_binder *column, const dv_field *field, const void *message) {
    sqlite3_stmt *insert = column->insert;
    const void *slot = dv_field_slot(field, message);
    switch (field->kind) {
    case DV_KIND_FLOAT:
        return sqlite3_bind_double(insert, column->number, float_as_shown(*(const float *)slot));
    case DV_KIND_DOUBLE:
        return sqlite3_bind_double(insert, column->number, *(const double *)slot);
    case DV_KIND_STRING:
        return sqlite3_bind_text(insert, column->number, dv_slot_pointer(slot), -1, SQLITE_STATIC);
    case DV_KIND_BYTES: {
        const ProtobufCBinaryData *bytes = slot;
        const void *data = bytes->len ? (const void *)bytes->data : "";
        return sqlite3_bind_blob64(insert, column->number, data, bytes->len, SQLITE_STATIC);
    }
    case DV_KIND_MESSAGE:
        if (dv_field_role(field) == DV_ROLE_WRAPPER)
            return bind_scalar(column, &field->message->fields[0], dv_slot_pointer(slot));
        return bind_time(column, dv_field_role(field), dv_slot_pointer(slot));
    default:
        break;
    }
    int64_t integer = dv_slot_key(field->kind, slot).integer;
    const char *name =
        field->kind == DV_KIND_ENUM ? dv_enum_name(field->enumeration, (int32_t)integer) : NULL;
    if (name)
        return sqlite3_bind_text(insert, column->number, name, -1, SQLITE_STATIC);
    if (field->kind == DV_KIND_UINT64 && integer < 0) {
        column->has_rounded = true;
        return sqlite3_bind_double(insert, column->number, (double)(uint64_t)integer);
    }
    return sqlite3_bind_int64(insert, column->number, integer);
}

static unsigned own_presence(const dv_field *field) {
    (void)field;
    return 0;
}

static const dv_converter *unquote_wide_numbers(dv_site site) {
    bool is_wide = site.part == DV_SITE_VALUE &&
                   (site.field->kind == DV_KIND_INT64 || site.field->kind == DV_KIND_UINT64);
    return is_wide ? &dv_wide_number_converter : NULL;
}

/* NDJSON has a 64-bit number in quotes, and to SQL any text is greater than any number. */
static const dv_mapping json_for_sql = {
    .key = dv_usual_key, .presence = own_presence, .converter = unquote_wide_numbers};

static bool is_json(const dv_field *field) {
    return dv_field_is_repeated(field) ||
           (field->kind == DV_KIND_MESSAGE && !dv_role_is_scalar(dv_field_role(field)));
}

/* These return NULL, or why they failed. */

static const char *bind_field(column_binder *column, const dv_message *type, const dv_field *field,
                              const void *row) {
    int status;
    if (!dv_field_is_set(type, field, row)) {
        status = sqlite3_bind_null(column->insert, column->number);
    } else if (is_json(field)) {
        const char *json = field_printer_json(column->printer, type, field, row, &column->json);
        status = sqlite3_bind_text(column->insert, column->number, json, -1, SQLITE_STATIC);
    } else {
        status = bind_scalar(column, field, row);
    }
    return status == SQLITE_OK ? NULL : sqlite3_errstr(status);
}

static const char *insert_rows(sqlite3_stmt *insert, const imported_table *imported,
                               const dv_options *options) {
    const dv_message *type = imported->schema->row;
    column_binder *columns = alloc(type->n_fields, sizeof *columns);
    field_printer printer = {.options = options, .mapping = &json_for_sql};
    for (size_t i = 0; i < type->n_fields; i++)
        columns[i] = (column_binder){.insert = insert, .number = (int)i + 1, .printer = &printer};
    const char *failure = NULL;
    for (size_t row = 0; row < imported->store.count && !failure; row++) {
        for (size_t i = 0; i < type->n_fields && !failure; i++)
            failure = bind_field(&columns[i], type, &type->fields[i], imported->store.rows[row]);
        if (!failure && sqlite3_step(insert) != SQLITE_DONE)
            failure = alloc_string(sqlite3_errmsg(sqlite3_db_handle(insert)));
        sqlite3_reset(insert);
    }
    for (size_t i = 0; i < type->n_fields; i++) {
        if (columns[i].has_rounded)
            report_warning(&(report_place){.file = imported->path},
                           "%s.%s: SQL rounds the numbers above 9223372036854775807",
                           imported->schema->name, type->fields[i].name);
        dv_buffer_free(&columns[i].json);
    }
    field_printer_free(&printer);
    return failure;
}

static const char *free_rowid_name(const dv_message *type) {
    static const char *const names[] = {"_rowid_", "rowid", "oid"};
    for (size_t n = 0; n < DV_COUNT(names); n++) {
        size_t i = 0;
        while (i < type->n_fields && !same_text_any_case(type->fields[i].name, names[n]))
            i++;
        if (i == type->n_fields)
            return names[n];
    }
    return NULL;
}

static bool execute(sqlite3 *connection, const char *statement) {
    return sqlite3_exec(connection, statement, NULL, NULL, NULL) == SQLITE_OK;
}

/* The names of domains, tables and fields are identifiers, so quotes around them are enough. */
const char *table_copy_make(table_copy *copy, sqlite3 *connection, imported_table *imported) {
    const dv_message *type = imported->schema->row;
    *copy = (table_copy){
        .imported = imported,
        .name = alloc_format("\"%s\".\"%s\"", imported->schema->domain, imported->schema->name),
        .rowid = free_rowid_name(type),
        .is_read = alloc(type->n_fields, sizeof(bool)),
        .is_indexed = alloc(type->n_fields, sizeof(bool)),
    };
    if (type->n_fields == 0)
        return "it has no fields";
    dv_buffer create = {0};
    need_memory(dv_buffer_format(&create, "CREATE TABLE %s", copy->name));
    for (size_t i = 0; i < type->n_fields; i++)
        need_memory(dv_buffer_format(&create, "%s\"%s\" %s", i == 0 ? "(" : ",",
                                     type->fields[i].name, column_type(&type->fields[i])));
    append(&create, ")");
    bool is_made = execute(connection, create.data);
    dv_buffer_free(&create);
    return is_made ? NULL : sqlite3_errmsg(connection);
}

const char *table_copy_fill(const table_copy *copy, sqlite3 *connection,
                            const dv_options *options) {
    if (!imported_table_check_json(copy->imported, options))
        return "it has rows that JSON cannot show";
    dv_buffer text = {0};
    need_memory(dv_buffer_format(&text, "INSERT INTO %s VALUES(?", copy->name));
    for (size_t i = 1; i < copy->imported->schema->row->n_fields; i++)
        append(&text, ",?");
    append(&text, ")");
    sqlite3_stmt *insert = NULL;
    bool is_ready = execute(connection, "BEGIN") &&
                    sqlite3_prepare_v2(connection, text.data, -1, &insert, NULL) == SQLITE_OK;
    dv_buffer_free(&text);
    const char *failure = is_ready ? insert_rows(insert, copy->imported, options)
                                   : alloc_string(sqlite3_errmsg(connection));
    sqlite3_finalize(insert);
    execute(connection, "COMMIT");
    return failure;
}

/* The rest of the key follows a key's field, so that one index finds a row by its whole key. */
static const char *index_columns(const dv_message *type, size_t first) {
    const char *columns = alloc_format("\"%s\"", type->fields[first].name);
    for (size_t i = 0; i < type->n_fields && (type->fields[first].flags & DV_FIELD_KEY); i++)
        if (i != first && (type->fields[i].flags & DV_FIELD_KEY))
            columns = alloc_format("%s,\"%s\"", columns, type->fields[i].name);
    return columns;
}

bool table_copy_index(table_copy *copy, sqlite3 *connection) {
    const dv_table_schema *schema = copy->imported->schema;
    for (size_t i = 0; i < schema->row->n_fields; i++) {
        const dv_field *field = &schema->row->fields[i];
        if (!copy->is_read[i] || copy->is_indexed[i] || is_json(field))
            continue;
        copy->is_indexed[i] = true;
        /* ANALYZE lets SQLite choose the index that leaves the fewest rows. */
        const char *index = alloc_format("\"%s\".\"%s %zu\"", schema->domain, schema->name, i);
        if (!execute(connection, alloc_format("CREATE INDEX %s ON \"%s\"(%s); ANALYZE %s", index,
                                              schema->name, index_columns(schema->row, i), index)))
            return false;
    }
    return true;
}
