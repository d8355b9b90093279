/* The warnings of --compat. Each value is written twice, by our writer and as the builder would,
 * so no list of the differences has to be kept. */
#include "import/compat/differences.h"

#include "import/compat/builder_json.h"
#include "import/compat/row_format.h"

#define BUILDER "the Node builder would have "

enum { LONGEST_SHOWN = 200 };

/* The text is cut between characters. */
static const char *shortened(dv_span json) {
    size_t size = json.size < LONGEST_SHOWN ? json.size : LONGEST_SHOWN;
    while (size < json.size && size && (json.text[size] & 0xC0) == 0x80)
        size--;
    return alloc_format("%.*s%s", (int)size, json.text, size < json.size ? "..." : "");
}

static const char *outcome(bool is_written, const dv_buffer *json) {
    return is_written ? alloc_format("written %s", shortened((dv_span){json->data, json->size}))
                      : "stopped with an error";
}

/* The header. */

static void warn_of_spaces(const input_sheet *sheet, const sheet_cell *name,
                           const sheet_cell *type) {
    if (sheet_cell_trimmed(name).size < name->size)
        cell_warning(sheet, *name,
                     "--compat drops the spaces around the name, but " BUILDER
                     "written the key \"%s\"",
                     builder_key(name->text));
    if (sheet_cell_trimmed(type).size < type->size)
        cell_warning(sheet, *type,
                     "--compat drops the spaces around the type, but " BUILDER
                     "written the cells unconverted, and null for an empty one");
}

bool compat_compare_header(const input_sheet *sheet, const sheet_table *table) {
    const sheet_header *header = &sheet->header;
    if (!header->has_types || !header->n_columns || header->names_row & SHEET_TURNED ||
        !sheet_book_is_workbook(sheet->book))
        return false;
    size_t n_keys = 0;
    for (size_t i = 0; i < header->n_columns; i++)
        n_keys += (header->columns[i].options.flags & DV_FIELD_KEY) != 0;
    sheet_row top = sheet_table_header_row(table, SHEET_NAMES_ROW);
    sheet_row names = sheet_row_names(&top);
    if (header->names_row != 1 || names.cells->place.column != 1 || n_keys != 1) {
        if (n_keys || input_sheet_key_field(sheet, &(dv_field){0}))
            cell_warning(sheet, *names.cells,
                         BUILDER "written no such table: it needs the header to start at A1, and "
                                 "pk in one column of the third row");
        return false;
    }
    sheet_row types = sheet_table_header_row(table, SHEET_TYPES_ROW);
    for (const sheet_cell *name = names.cells; name < DV_END(names.cells, names.n_cells); name++) {
        sheet_cell type = sheet_row_cell(&types, name->place.column);
        if (sheet_is_note(name))
            cell_warning(sheet, *name,
                         "--compat leaves out a # column, but " BUILDER
                         "written its cells with the key \"%s\"",
                         name->text);
        else
            warn_of_spaces(sheet, name, &type);
    }
    return true;
}

/* Rows. */

void compat_warn_of_row(const input_sheet *sheet, const sheet_row *row, const char *reason) {
    if (!sheet->is_compared)
        return;
    dv_buffer json = {0};
    bool is_written = builder_write_row(&json, &sheet->header, row);
    cell_warning(sheet, sheet_empty_cell(row->number, sheet->columns[sheet->header.key].number),
                 "--compat leaves out %s, but " BUILDER "%s", reason, outcome(is_written, &json));
    dv_buffer_free(&json);
}

/* Cells. */

struct row_comparer {
    const input_sheet *sheet;
    dv_json_writer **writers; /* of each column's field alone; NULL if it has none of its own */
    dv_buffer ours;
    dv_buffer theirs;
};

static dv_json_writer *open_writer(const input_sheet *sheet, const layout_node *node,
                                   const dv_message *type, const dv_options *options) {
    const sheet_binding *target = &node->target;
    size_t index = (size_t)(target->field - target->row_type->fields);
    const char *ours = compat_key(target);
    const char *theirs = builder_key(target->column->name);
    if (!same_text(ours, theirs))
        cell_warning(sheet, header_cell(sheet, target->column, SHEET_NAMES_ROW),
                     "--compat writes the key \"%s\", but " BUILDER "written \"%s\"", ours, theirs);
    dv_json_column *column = alloc(1, sizeof *column);
    *column = (dv_json_column){&type->fields[index], "v", compat_writes_null(target->field)};
    dv_json_writer *writer = dv_json_writer_new(type, NULL, column, 1, options);
    need_memory(writer != NULL);
    return writer;
}

row_comparer *row_comparer_open(const sheet_layout *layout, const dv_options *options) {
    const input_sheet *sheet = layout->sheet;
    const dv_message *type = compat_widen(sheet->table->row);
    row_comparer *comparer = alloc(1, sizeof *comparer);
    *comparer = (row_comparer){.sheet = sheet,
                               .writers = alloc(sheet->header.n_columns, sizeof(dv_json_writer *))};
    for (size_t i = 0; i < layout->root.n_children; i++) {
        const layout_node *node = layout->root.children[i];
        if (node->target.column)
            comparer->writers[node->first_column] = open_writer(sheet, node, type, options);
        else if (node->first_column == NO_COLUMN)
            cell_warning(sheet, (sheet_cell){.place.row = sheet->header.names_row},
                         "--compat writes the default of %s, but " BUILDER
                         "written nothing for a field without a column",
                         node->label);
    }
    for (size_t i = 0; i < sheet->header.n_columns; i++)
        if (!comparer->writers[i] && (layout->columns[i].is_read || options->allow_unknown_fields))
            cell_warning(sheet, header_cell(sheet, &sheet->columns[i], SHEET_NAMES_ROW),
                         "--compat writes no key for this column, but " BUILDER
                         "written its cells with the key \"%s\"",
                         builder_key(sheet->columns[i].name));
    return comparer;
}

/* Most cells, which need not be written twice. */
static bool is_surely_same(const sheet_column *column, const sheet_cell *cell) {
    const char *type = column->type.text;
    if (cell->kind == SHEET_CELL_TEXT)
        return same_text(type, "string") && !sheet_cell_is_blank(cell);
    return cell->kind == SHEET_CELL_NUMBER && cell->size < 10 && dv_is_digit(cell->text[0]) &&
           (same_text(type, "int") || same_text(type, "float") || same_text(type, "double"));
}

/* The value within {"v":...}, which is empty if the field is left out. */
static dv_span value_of(const dv_buffer *object) {
    size_t start = strlen("{\"v\":");
    return object->size > start ? (dv_span){object->data + start, object->size - start - 1}
                                : sheet_span("");
}

void row_comparer_check(row_comparer *comparer, const sheet_record *record, const void *row) {
    const input_sheet *sheet = comparer->sheet;
    const dv_buffer *theirs = &comparer->theirs;
    for (size_t i = 0; i < sheet->header.n_columns; i++) {
        const sheet_cell *cell = record_cell(record, 0, i);
        dv_error ignored; /* the export reports it */
        comparer->ours.size = comparer->theirs.size = 0;
        if (!comparer->writers[i] || is_surely_same(&sheet->columns[i], cell) ||
            !dv_json_write_row(comparer->writers[i], row, &comparer->ours, &ignored))
            continue;
        dv_span ours = value_of(&comparer->ours);
        bool is_written = builder_write_cell(&comparer->theirs, &sheet->columns[i], cell);
        if (!is_written || ours.size != theirs->size ||
            memcmp(ours.text, theirs->data, ours.size) != 0)
            cell_warning(sheet, *cell, "--compat writes %s, but " BUILDER "%s",
                         ours.size ? shortened(ours) : "nothing", outcome(is_written, theirs));
    }
}

void row_comparer_close(row_comparer *comparer) {
    if (!comparer)
        return;
    for (size_t i = 0; i < comparer->sheet->header.n_columns; i++)
        if (comparer->writers[i])
            dv_json_writer_free(comparer->writers[i]);
    dv_buffer_free(&comparer->ours);
    dv_buffer_free(&comparer->theirs);
}
