/* Reading and checking a sheet's rows, so that one bad cell gives one error. */
#include "import/row_reader.h"

#include "import/compat.h"
#include "internal_api.h"

enum { PROGRESS_ROWS = 4096 };

typedef struct row_reader {
    const import_options *options;
    const table_binding *binding;
    imported_table *imported;
    row_sink sink;
    dv_builder builder;
    dv_error error;
    bool *is_bad;    /* each cell of the current row */
    bool *is_warned; /* each column, of what --compat writes */
    bool row_is_bad;
} row_reader;

void field_clear(const dv_message *type, const dv_field *field, void *row) {
    if (dv_field_is_repeated(field)) {
        dv_list_set(field, row, NULL, 0);
    } else if (field->shape != DV_SHAPE_ONEOF || dv_oneof_member(type, field, row) == field) {
        memcpy((char *)row + field->offset, dv_field_slot(field, type->defaults),
               dv_slot_size(field->kind));
        if (field->presence_offset)
            memset((char *)row + field->presence_offset, 0, sizeof(uint32_t));
    }
}

static void report_bad_cell(row_reader *reader, const sheet_row *cells, size_t column) {
    reader->is_bad[column] = reader->row_is_bad = true;
    cell_report(reader->imported->sheet, &cells->cells[column], &reader->error);
}

static void add_to_reason(dv_error *error, const char *remark) {
    dv_error cause = *error;
    dv_fail(error, cause.code, "%s (%s)", cause.reason, remark);
    memcpy(error->path, cause.path, sizeof cause.path);
}

static bool is_json_object(const sheet_cell *cell) {
    return cell->text[0] == '{' && cell->text[1 + strspn(cell->text + 1, " ")] == '"';
}

/* Reads the key's cells, or all the others. */
static void read_cells(row_reader *reader, const sheet_row *cells, void *row, bool of_key) {
    for (size_t i = 0; i < cells->n_cells; i++) {
        const sheet_binding *column = &reader->binding->columns[i];
        const sheet_cell *cell = &cells->cells[i];
        if (!column->field || ((column->field->flags & DV_FIELD_KEY) != 0) != of_key)
            continue;
        reader->is_bad[i] = false;
        cell_warn_of_doubt(reader->imported->sheet, column, cell);
        if (sheet_read_cell(&reader->builder, column, cell, row))
            continue;
        dv_error_in_field(&reader->error, column->field->name);
        if (!column->compat && column->field->kind == DV_KIND_MESSAGE && is_json_object(cell))
            add_to_reason(&reader->error, "--compat accepts JSON here");
        report_bad_cell(reader, cells, i);
        field_clear(column->row_type, column->field, row);
    }
}

typedef enum key_state { KEY_SET, KEY_BAD, KEY_EMPTY } key_state;

static key_state check_key(row_reader *reader, const sheet_row *cells, const void *row) {
    key_state state = KEY_SET;
    for (size_t i = 0; i < cells->n_cells; i++) {
        const sheet_binding *column = &reader->binding->columns[i];
        const dv_field *field = column->field;
        if (!field || !(field->flags & DV_FIELD_KEY))
            continue;
        if (reader->is_bad[i]) {
            state = KEY_BAD;
        } else if (!dv_field_is_set(column->row_type, field, row) ||
                   (field->kind == DV_KIND_STRING && !*dv_field_value(field, row).string)) {
            left_out_add(&reader->imported->left_out, reader->imported->sheet, cells, i);
            return KEY_EMPTY;
        }
    }
    return state;
}

static void warn_of_null(row_reader *reader, const sheet_cell *cell, size_t column) {
    const dv_field *field = reader->binding->columns[column].field;
    if (reader->is_warned[column] || !compat_writes_null(field) ||
        field->flags & DV_FIELD_NULLABLE || reader->options->runtime.allow_null)
        return;
    reader->is_warned[column] = true;
    cell_warning(reader->imported->sheet, *cell,
                 "--compat writes an empty cell as null, which a game cannot load until %s is "
                 "marked (devian.field).nullable",
                 field->name);
}

static void warn_of_pasted_spaces(row_reader *reader, const sheet_cell *cell, size_t column) {
    const dv_field *field = reader->binding->columns[column].field;
    if (reader->is_warned[column] || field->kind != DV_KIND_STRING || dv_field_is_repeated(field) ||
        !sheet_cell_has_pasted_spaces(cell))
        return;
    reader->is_warned[column] = true;
    cell_warning(reader->imported->sheet, *cell,
                 "the text starts or ends with a non-breaking space, which --compat keeps");
}

/* The rules see what --compat will write for an empty cell, since the game will. */
static void check_rules(row_reader *reader, const sheet_row *cells, void *row) {
    for (size_t i = 0; i < cells->n_cells; i++) {
        const dv_message *type = reader->binding->columns[i].row_type;
        const dv_field *field = reader->binding->columns[i].field;
        if (!field || reader->is_bad[i])
            continue;
        bool is_filled = reader->options->compat && !(field->flags & DV_FIELD_REQUIRED) &&
                         !dv_field_is_set(type, field, row);
        if (is_filled)
            warn_of_null(reader, &cells->cells[i], i);
        else if (reader->options->compat)
            warn_of_pasted_spaces(reader, &cells->cells[i], i);
        if ((!is_filled || compat_fill(&reader->builder, field, row)) &&
            dv_rules_check_field(&reader->builder, type, field, row, DV_FROM_TEXT))
            continue;
        if (is_filled)
            add_to_reason(&reader->error, "--compat writes this for an empty cell");
        report_bad_cell(reader, cells, i);
    }
}

static bool fail_row(row_reader *reader, const sheet_row *cells) {
    return cell_report(reader->imported->sheet, &(sheet_cell){.place.row = cells->number},
                       &reader->error);
}

/* False if the table can take no more rows. */
static bool read_row(row_reader *reader, const sheet_row *cells) {
    void *row = dv_message_new(&reader->builder, reader->binding->schema->row);
    if (!row)
        return fail_row(reader, cells);
    reader->row_is_bad = false;
    read_cells(reader, cells, row, true);
    key_state key = check_key(reader, cells, row);
    if (key != KEY_EMPTY)
        read_cells(reader, cells, row, false);
    if (reader->builder.arena->failure != DV_OK)
        return false;
    if (key != KEY_EMPTY)
        check_rules(reader, cells, row);
    if (key != KEY_SET)
        return true;
    /* A bad row stays in the store, so that references to it do not fail as well. */
    if (!dv_store_append(&reader->imported->store, row, cells->number, &reader->error))
        return fail_row(reader, cells);
    if (reader->row_is_bad)
        return true;
    sink_result result =
        reader->sink.add(reader->sink.context, &reader->builder, row, cells->cells);
    if (result != SINK_OK)
        fail_row(reader, cells);
    return result != SINK_FULL;
}

void read_rows(const import_options *options, const table_binding *binding,
               imported_table *imported, row_sink sink) {
    sheet_table *table = input_sheet_open_rows(imported->sheet);
    if (!table)
        return;
    row_reader reader = {.options = options,
                         .binding = binding,
                         .imported = imported,
                         .sink = sink,
                         .is_bad = alloc(binding->n_columns, sizeof(bool)),
                         .is_warned = alloc(binding->n_columns, sizeof(bool))};
    reader.builder = dv_store_builder(&imported->store, &reader.error);
    sheet_row cells;
    sheet_step step = SHEET_FAILED;
    for (size_t count = 0; !report_is_full(); count++) {
        if (count % PROGRESS_ROWS == 0)
            report_progress(imported->sheet->name, count);
        step = sheet_table_next(table, &cells);
        if (step != SHEET_ROW || !read_row(&reader, &cells))
            break;
    }
    sheet_table_close(table);
    report_flush();
    imported->has_every_key = step == SHEET_END;
    if (imported->has_every_key)
        imported_table_index(imported);
}
