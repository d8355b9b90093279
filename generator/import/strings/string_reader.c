/* Reads the sheets of a string table in one pass, into a table for each language. */
#include "import/strings/string_reader.h"

#include "import/strings/languages.h"
#include "import/strings/placeholders.h"

enum { PROGRESS_ROWS = 4096, ID_FIELD = 0, TEXT_FIELD = 1 };

typedef struct language_reader {
    imported_table *imported;
    size_t column; /* among those of the current sheet, or NO_COLUMN */
    size_t n_missing;
    report_place first_missing;
} language_reader;

typedef struct string_reader {
    const import_options *options;
    language_reader *languages; /* the others are compared with the first */
    size_t n_languages;
    input_sheet *sheet;
    size_t id_column;
    placeholder_set model;
    placeholder_set translated;
} string_reader;

static size_t find_column(const input_sheet *sheet, const char *name) {
    for (size_t i = 0; i < sheet->header.n_columns; i++)
        if (same_text_any_case(sheet->columns[i].name, name))
            return i;
    return NO_COLUMN;
}

/* One language sees the sheet as the two columns id and text, and later errors find its cells so.
 */
static sheet_layout *layout_of(const string_reader *reader, const language_reader *language) {
    input_sheet *sheet = reader->sheet;
    const size_t places[] = {[ID_FIELD] = reader->id_column, [TEXT_FIELD] = language->column};
    bound_column *columns = alloc(sheet->header.n_columns, sizeof *columns);
    for (size_t i = 0; i < DV_COUNT(places) && places[i] != NO_COLUMN; i++) {
        sheet_column *column = alloc(1, sizeof *column);
        *column = sheet->columns[places[i]];
        column->name = dv_text_schema.fields[i].name;
        columns[places[i]] = bind_column(reader->options, NULL, sheet, column);
    }
    return layout_build(sheet, columns, sheet->table->row, false);
}

/* Reports a cell that cannot be read, and leaves its field unset. False if the table is full. */
static bool read_cell(string_reader *reader, imported_table *imported, const sheet_row *cells,
                      size_t column, size_t field, dv_text *row) {
    const sheet_cell *cell = &cells->cells[column];
    sheet_binding binding = {.column = &reader->sheet->columns[column],
                             .row_type = &dv_text_schema,
                             .field = &dv_text_schema.fields[field]};
    dv_error error;
    dv_builder builder = dv_store_builder(&imported->store, &error);
    dv_span text = field == ID_FIELD ? sheet_cell_trimmed(cell) : sheet_cell_span(cell);
    if (field == ID_FIELD || cell->kind != SHEET_CELL_TEXT || cell->flags)
        cell_warn_of_doubt(reader->sheet, &binding, cell);
    if (cell->kind == SHEET_CELL_BOOL)
        cell_warning(reader->sheet, *cell,
                     "the spreadsheet has made this a yes/no value, so the text is \"%s\": format "
                     "the cell as Text and type it again",
                     cell->text);
    bool is_as_typed = cell->kind == SHEET_CELL_TEXT || cell->kind == SHEET_CELL_EMPTY;
    if (is_as_typed
            ? !dv_read_string(&builder, text.text, text.size, dv_field_set(binding.field, row))
            : !sheet_read_cell(&builder, &binding, cell, row))
        cell_report(reader->sheet, cell, &error);
    return builder.arena->failure == DV_OK;
}

static void check_text(string_reader *reader, language_reader *language, const sheet_row *cells,
                       const dv_text *row, const dv_text *first) {
    sheet_cell cell = language->column == NO_COLUMN ? sheet_empty_cell(cells->number, 0)
                                                    : cells->cells[language->column];
    if (cell.size == 0 && language->n_missing++ == 0)
        language->first_missing = cell_place(reader->sheet, &(sheet_cell){.place = cell.place});
    if (!*row->text || !*first->text)
        return;
    placeholders_find(row == first ? &reader->model : &reader->translated, row->text);
    const char *difference =
        row == first ? NULL : placeholders_compare(&reader->translated, &reader->model);
    if (difference)
        cell_warning(reader->sheet, cell,
                     "the %s text of %s does not have the placeholders of the %s text: it %s",
                     language->imported->language, dv_quote(row->id, strlen(row->id)).text,
                     reader->languages->imported->language, difference);
}

/* Adds the row to one language, and shares the id of `first`. NULL if the table is full. */
static const dv_text *add_text(string_reader *reader, language_reader *language,
                               const sheet_row *cells, const dv_text *first) {
    imported_table *imported = language->imported;
    dv_error error;
    dv_builder builder = dv_store_builder(&imported->store, &error);
    dv_text *row = dv_message_new(&builder, &dv_text_schema);
    if (row) {
        row->id = first->id;
        row->text = first->text;
        if (language->column != NO_COLUMN &&
            !read_cell(reader, imported, cells, language->column, TEXT_FIELD, row))
            return NULL;
    }
    if (row && imported_table_append(imported, row, cells->number, &error))
        return row;
    cell_report(reader->sheet, &(sheet_cell){.place.row = cells->number}, &error);
    return NULL;
}

/* A row with only a description is a heading. With a text, a translation would be lost. */
static void refuse_empty_id(string_reader *reader, const sheet_row *cells) {
    for (size_t i = 0; i < cells->n_cells; i++) {
        if (!is_language_column(&reader->sheet->columns[i]) ||
            sheet_cell_is_blank(&cells->cells[i]))
            continue;
        cell_error(reader->sheet, cells->cells[reader->id_column], DV_ERROR_KEY,
                   "the id is empty, but the row has a text in %s: give it an id, or start the "
                   "row with ## to leave it out",
                   sheet_address_of(cells->cells[i].place).text);
        return;
    }
    left_out_add(&reader->languages->imported->left_out, reader->sheet, cells, reader->id_column);
}

/* False if a table is full. */
static bool read_row(string_reader *reader, const sheet_row *cells) {
    static char empty[] = "";
    if (sheet_cell_is_blank(&cells->cells[reader->id_column])) {
        refuse_empty_id(reader, cells);
        return true;
    }
    dv_text blank = dv_text_INIT;
    blank.text = empty; /* set, so that it is written */
    if (!read_cell(reader, reader->languages->imported, cells, reader->id_column, ID_FIELD, &blank))
        return false;
    const dv_text *first = NULL;
    for (size_t i = 0; *blank.id && i < reader->n_languages; i++) {
        const dv_text *row = add_text(reader, &reader->languages[i], cells, &blank);
        if (!row)
            return false;
        first = first ? first : row;
        check_text(reader, &reader->languages[i], cells, row, first);
    }
    return true;
}

/* The habit of other tables: string, string, string under the names. */
static void warn_of_types(const input_sheet *sheet, const sheet_row *cells) {
    for (size_t i = 0; i < cells->n_cells; i++)
        if (!same_text(cells->cells[i].text, "string") && !same_text(cells->cells[i].text, "text"))
            return;
    cell_warning(sheet, cells->cells[0],
                 "this row looks like types, but a string table has only one header row, so it is "
                 "read as a text: remove the rest of the header");
}

/* Whether the sheet was read to its end. */
static bool read_sheet(string_reader *reader, input_sheet *sheet) {
    reader->sheet = sheet;
    reader->id_column = find_column(sheet, "id");
    for (size_t i = 0; i < reader->n_languages; i++) {
        language_reader *language = &reader->languages[i];
        language->column = find_column(sheet, language->imported->language);
        row_origins_start_part(&language->imported->origins, layout_of(reader, language));
    }
    sheet_table *table = input_sheet_open_rows(sheet);
    sheet_step step = SHEET_FAILED;
    for (size_t count = 0; table && !report_is_full(); count++) {
        if (count % PROGRESS_ROWS == 0)
            report_progress(sheet->name, count);
        sheet_row cells;
        step = sheet_table_next(table, &cells);
        if (step != SHEET_ROW || !read_row(reader, &cells))
            break;
        if (count == 0)
            warn_of_types(sheet, &cells);
    }
    sheet_table_close(table);
    report_flush();
    return step == SHEET_END;
}

static void warn_of_missing_texts(const language_reader *language) {
    const imported_table *imported = language->imported;
    if (language->n_missing > 0)
        report_warning(&language->first_missing, "%s is missing %s of %zu in %s%s",
                       imported->language, plural(language->n_missing, "text"),
                       imported->store.count, imported->schema->name,
                       language->n_missing > 1 ? "; this is the first" : "");
}

void read_string_sheets(const import_options *options, input_sheet *sheets, size_t n_sheets,
                        table_list *tables) {
    size_t errors = report_error_count();
    text_list names = find_languages(sheets, n_sheets);
    string_reader reader = {.options = options, .n_languages = names.count};
    reader.languages = alloc(names.count + 1, sizeof *reader.languages);
    /* Without any language, one table still says that it was given. */
    for (size_t i = 0; i == 0 || i < names.count; i++) {
        imported_table *imported = table_list_add(tables, sheets->table, &options->runtime);
        imported->path = sheets->path;
        imported->sheet = sheets;
        imported->language = names.count > 0 ? names.items[i] : NULL;
        imported->is_translation = i > 0;
        reader.languages[i].imported = imported;
    }
    bool is_whole = true;
    for (size_t i = 0; i < n_sheets; i++)
        is_whole &= !sheets[i].is_broken && read_sheet(&reader, &sheets[i]);
    placeholders_free(&reader.model);
    placeholders_free(&reader.translated);
    left_out_report(&reader.languages->imported->left_out);
    /* An id that repeats does so in every language, and is reported for the first. */
    for (size_t i = 0; is_whole && i < names.count && (i == 0 || report_error_count() == errors);
         i++) {
        reader.languages[i].imported->has_every_key = true;
        imported_table_index(reader.languages[i].imported);
    }
    for (size_t i = 0; is_whole && i < names.count; i++)
        warn_of_missing_texts(&reader.languages[i]);
}
