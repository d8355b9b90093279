/* The loop over a table's sheets and their records: each is read, checked, stored and passed on. */
#include "import/row_reader.h"

#include "import/compat/differences.h"
#include "import/compat/row_format.h"
#include "import/layout/cell_reader.h"
#include "import/layout/record_reader.h"

enum { PROGRESS_ROWS = 4096 };

typedef struct row_reader {
    imported_table *imported;
    row_sink sink;
    const sheet_layout *layout;
    record_reader *records;
    sheet_record record;
    cell_reader cells;
    dv_error error;

    /* With --compat: the layout for compat_widen's type, and the memory of one such row. */
    const sheet_layout *wide_layout;
    dv_arena wide_rows;
    row_comparer *comparer; /* NULL unless the Node builder would export the sheet */
} row_reader;

typedef enum key_state { KEY_SET, KEY_BAD, KEY_EMPTY } key_state;

static void leave_out(row_reader *reader, const layout_node *key) {
    for (size_t i = 0; i < reader->record.n_rows; i++) {
        sheet_row cells = record_row(&reader->record, i);
        left_out_add(&reader->imported->left_out, reader->layout->sheet, &cells, key->first_column);
        compat_warn_of_row(reader->layout->sheet, &cells, "a row with an empty key");
    }
}

static key_state read_key(row_reader *reader, void *row) {
    key_state state = KEY_SET;
    for (size_t i = 0; i < reader->layout->n_keys; i++) {
        layout_node *key = reader->layout->keys[i];
        const dv_field *field = key->target.field;
        read_node(&reader->cells, key, 0, row);
        if (key->is_bad) {
            state = KEY_BAD;
        } else if (!dv_field_is_set(key->target.row_type, field, row) ||
                   (field->kind == DV_KIND_STRING && !*dv_field_value(field, row).string)) {
            leave_out(reader, key);
            return KEY_EMPTY;
        }
    }
    return state;
}

static void read_fields(row_reader *reader, void *row) {
    const layout_node *root = &reader->layout->root;
    for (size_t i = 0; i < root->n_children; i++)
        if (!root->children[i]->is_key)
            read_node(&reader->cells, root->children[i], 0, row);
    for (size_t i = 0; i < root->n_children; i++)
        complete_node(&reader->cells, root->children[i], 0, row);
    if (!record_reader_check(reader->records, &reader->record))
        reader->cells.has_failed = true;
}

static bool may_hold_float(const layout_node *node) {
    return node->target.field->kind == DV_KIND_DOUBLE ||
           node->target.field->kind == DV_KIND_MESSAGE;
}

/* A copy of the row, with each field that may hold a float read again. NULL after reporting. */
static const void *widen_row(row_reader *reader, const void *row) {
    const layout_node *root = &reader->wide_layout->root;
    dv_arena_reset(&reader->wide_rows);
    cell_reader cells = reader->cells;
    cells.builder.arena = &reader->wide_rows;
    cells.is_checking = false;
    void *wide = dv_message_new(&cells.builder, root->type);
    need_memory(wide != NULL);
    memcpy(wide, row, reader->layout->root.type->descriptor->sizeof_message);
    for (size_t i = 0; i < root->n_children; i++) {
        if (!may_hold_float(root->children[i]))
            continue;
        field_clear(root->type, root->children[i]->target.field, wide);
        read_node(&cells, root->children[i], 0, wide);
    }
    for (size_t i = 0; i < root->n_children; i++)
        if (may_hold_float(root->children[i]))
            complete_node(&cells, root->children[i], 0, wide);
    return cells.has_failed ? NULL : wide;
}

static bool fail_row(row_reader *reader) {
    return cell_report(reader->layout->sheet, &(sheet_cell){.place.row = reader->record.number},
                       &reader->error);
}

/* False if the table can take no more rows. */
static bool read_row(row_reader *reader) {
    const dv_builder *builder = &reader->cells.builder;
    void *row = dv_message_new(builder, reader->layout->root.type);
    if (!row)
        return fail_row(reader);
    reader->cells.has_failed = false;
    key_state key = read_key(reader, row);
    if (key != KEY_EMPTY)
        read_fields(reader, row);
    if (builder->arena->failure != DV_OK)
        return false;
    if (key != KEY_SET)
        return true;
    /* A bad row stays in the store, so that references to it do not fail as well. */
    if (!imported_table_append(reader->imported, row, reader->record.number, &reader->error))
        return fail_row(reader);
    if (reader->cells.has_failed)
        return true;
    const void *written = reader->wide_layout ? widen_row(reader, row) : row;
    if (written && reader->comparer)
        row_comparer_check(reader->comparer, &reader->record, written);
    sink_result result =
        written ? reader->sink.add(reader->sink.context, builder, written) : SINK_OK;
    if (result != SINK_OK)
        fail_row(reader);
    return result != SINK_FULL;
}

/* Whether the sheet was read to its end. */
static bool read_sheet(const import_options *options, const sheet_layout *layout,
                       imported_table *imported, row_sink sink) {
    input_sheet *sheet = layout->sheet;
    row_reader reader = {.imported = imported,
                         .sink = sink,
                         .layout = layout,
                         .wide_rows = dv_arena_make(&options->runtime)};
    reader.cells = (cell_reader){.builder = dv_store_builder(&imported->store, &reader.error),
                                 .sheet = sheet,
                                 .record = &reader.record,
                                 .is_checking = true};
    if (options->compat)
        reader.wide_layout =
            layout_build(sheet, layout->columns, compat_widen(layout_row_type(sheet)), true);
    if (sheet->is_compared)
        reader.comparer = row_comparer_open(reader.wide_layout, &options->runtime);
    reader.records = record_reader_open(layout, reader.cells.builder.options);
    row_origins_start_part(&imported->origins, layout);
    sheet_step step = SHEET_FAILED;
    for (size_t count = 0; reader.records && !report_is_full(); count++) {
        if (count % PROGRESS_ROWS == 0)
            report_progress(sheet->name, count);
        step = record_reader_next(reader.records, &reader.record);
        if (step != SHEET_ROW || !read_row(&reader))
            break;
    }
    record_reader_close(reader.records);
    row_comparer_close(reader.comparer);
    dv_arena_release(&reader.wide_rows);
    report_flush();
    return step == SHEET_END;
}

void read_rows(const import_options *options, const table_binding *binding,
               imported_table *imported, row_sink sink) {
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < binding->n_sheets; i++)
        is_whole = read_sheet(options, binding->sheets[i], imported, sink);
    imported->has_every_key = is_whole && binding->has_every_sheet;
    if (is_whole)
        imported_table_index(imported);
}
