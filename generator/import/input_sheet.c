/* The sheets to import, with their headers, and errors that name their cells. */
#include "import/input_sheet.h"

#include "import/compat/differences.h"
#include "import/input_files.h"
#include "import/layout/split_sheets.h"
#include "import/name_case.h"
#include "import/strings/detection.h"
#include "internal_api.h"
#include "sheet/doubts.h"
#include "sheet/vertical.h"

#include <jansson.h>

typedef struct open_book {
    const char *path;
    sheet_book *book;
} open_book;

report_place cell_place(const input_sheet *sheet, const sheet_cell *cell) {
    report_place place = {.file = sheet->path, .sheet = sheet->name};
    if (cell) {
        place.cell = cell->place;
        place.text = cell->place.column ? cell->text : NULL;
    }
    return place;
}

sheet_cell header_cell(const input_sheet *sheet, const sheet_column *column, unsigned row) {
    const char *text = row == SHEET_NAMES_ROW   ? column->name
                       : row == SHEET_TYPES_ROW ? column->type.text
                                                : NULL;
    return (sheet_cell){.text = text, .place = {sheet->header.names_row + row, column->number}};
}

bool cell_report(input_sheet *sheet, const sheet_cell *cell, const dv_error *error) {
    report_place place = cell_place(sheet, cell);
    sheet_address address = sheet_address_of(place.cell);
    const char *key = place.cell.row ? address.text : error->reason;
    if (!sheet->reported_cells)
        sheet->reported_cells = json_object();
    if (json_object_get(sheet->reported_cells, key))
        return false;
    need_memory(json_object_set_new_nocheck(sheet->reported_cells, key, json_null()) == 0);
    return report_dv_error(&place, error);
}

bool cell_error(input_sheet *sheet, sheet_cell cell, dv_error_code code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    dv_error error;
    dv_fail(&error, code, "%s", alloc_vformat(format, arguments));
    va_end(arguments);
    return cell_report(sheet, &cell, &error);
}

void cell_warning(const input_sheet *sheet, sheet_cell cell, const char *format, ...) {
    cell.text = NULL;
    report_place place = cell_place(sheet, &cell);
    va_list arguments;
    va_start(arguments, format);
    report_vwarning(&place, format, arguments);
    va_end(arguments);
}

void cell_warn_of_doubt(const input_sheet *sheet, const sheet_binding *column,
                        const sheet_cell *cell) {
    const char *doubt = sheet_cell_doubt(column, cell);
    if (doubt) {
        report_place place = cell_place(sheet, cell);
        report_warning(&place, "%s", doubt);
    }
}

static void report_bad_cell(void *sheet, const sheet_cell *cell, const dv_error *error) {
    dv_error shown;
    dv_fail(&shown, error->code, "%s", sheet_turn_words(cell->place.row, error->reason));
    cell_report(sheet, cell, &shown);
}

static void warn_of_cell(void *context, const sheet_cell *cell, const char *message) {
    input_sheet *sheet = context;
    sheet->is_doubtful = true;
    report_place place = cell_place(sheet, cell);
    report_warning(&place, "%s", sheet_turn_words(cell->place.row, message));
}

static void count_comment(void *sheet, const sheet_row *row, bool is_totals) {
    compat_warn_of_row(sheet, row, is_totals ? "the totals row" : "a ## row");
    if (!is_totals)
        report_commented_row();
}

const dv_field *input_sheet_key_field(const input_sheet *sheet, dv_field *value) {
    const char *name = sheet->columns[sheet->header.key].name;
    const dv_field *field = sheet_field_of(sheet->declared_row, sheet_span(name), value);
    return field && field->flags & DV_FIELD_KEY ? field : NULL;
}

/* The builder stops at an empty string or enum key; an empty number is 0 to it. It has no layout in
 * which an empty key continues a record, and no key of several columns. */
static bool stops_at_empty_key(const input_sheet *sheet) {
    const sheet_header *header = &sheet->header;
    if (!sheet_book_options(sheet->book)->compat || !header->n_columns || header->holds_texts ||
        header->names_row & SHEET_TURNED)
        return false;
    size_t n_keys = 0;
    dv_field value;
    for (const sheet_column *column = sheet->columns;
         column < DV_END(sheet->columns, header->n_columns); column++) {
        const dv_field *field =
            sheet_field_of(sheet->declared_row, sheet_span(column->name), &value);
        n_keys += ((column->options.flags | (field ? field->flags : 0)) & DV_FIELD_KEY) != 0;
        if (sheet->declared_row && strstr(column->name, "[]"))
            return false;
    }
    const dv_field *key = input_sheet_key_field(sheet, &value);
    return n_keys == 1 && (key ? key->kind == DV_KIND_STRING || key->kind == DV_KIND_ENUM
                               : sheet->columns[header->key].type.base >= SHEET_TYPE_STRING);
}

static sheet_table *open_table(input_sheet *sheet, bool warns) {
    sheet_reporter reporter = {.report = report_bad_cell,
                               .context = sheet,
                               .warn = warns ? warn_of_cell : NULL,
                               .comment = warns ? count_comment : NULL};
    return sheet_table_open(sheet->book, sheet->index, sheet->declared_row, &reporter);
}

sheet_table *input_sheet_open_rows(input_sheet *sheet) {
    bool is_first = !sheet->were_rows_read;
    sheet->were_rows_read = true;
    sheet_table *table = open_table(sheet, is_first);
    if (table && stops_at_empty_key(sheet))
        sheet_table_stop_at_empty_key(table);
    return table;
}

static bool names_a_field(const input_sheet *sheet) {
    for (size_t i = 0; i < sheet->header.n_columns; i++)
        if (sheet_field_of(sheet->declared_row, sheet_span(sheet->columns[i].name), &(dv_field){0}))
            return true;
    return false;
}

/* The cells of a skipped sheet are not checked, so only an error that ends the reading counts. */
typedef struct skipped_sheet {
    input_sheet *sheet;
    sheet_cell cell;
    dv_error last_error;
} skipped_sheet;

static void keep_last_error(void *context, const sheet_cell *cell, const dv_error *error) {
    skipped_sheet *skipped = context;
    skipped->cell.place = cell->place;
    skipped->last_error = *error;
}

static void warn_of_skipped_cell(void *skipped, const sheet_cell *cell, const char *message) {
    warn_of_cell(((skipped_sheet *)skipped)->sheet, cell, message);
}

bool input_sheet_holds_rows(input_sheet *sheet) {
    skipped_sheet skipped = {.sheet = sheet};
    sheet_reporter reporter = {
        .report = keep_last_error, .context = &skipped, .warn = warn_of_skipped_cell};
    sheet_table *table =
        sheet_table_open(sheet->book, sheet->index, sheet->declared_row, &reporter);
    bool holds_rows = false;
    sheet_step step = SHEET_FAILED;
    for (sheet_row row; table && (step = sheet_table_next(table, &row)) == SHEET_ROW;)
        holds_rows = true;
    sheet_table_close(table);
    /* The table that was meant may be a second one, further down. */
    if (step == SHEET_FAILED)
        warn_of_cell(sheet, &skipped.cell, skipped.last_error.reason);
    sheet->is_doubtful |=
        sheet->header.has_titles || (sheet->declared_row && !names_a_field(sheet));
    return holds_rows;
}

bool input_sheet_has_key(const input_sheet *sheet) {
    for (size_t i = 0; i < sheet->header.n_columns; i++)
        if (sheet->columns[i].options.flags & DV_FIELD_KEY)
            return true;
    return false;
}

static sheet_column copy_column(sheet_column column) {
    const char **texts[] = {&column.name, &column.comment, &column.type.text, &column.type.name,
                            &column.gen};
    for (size_t i = 0; i < DV_COUNT(texts); i++)
        *texts[i] = alloc_string(*texts[i]);
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        dv_option_value value = dv_option_get(&column.options, option);
        if (value.text)
            dv_option_set(&column.options, option,
                          (dv_option_value){.text = alloc_string(value.text)});
    }
    return column;
}

static void read_header(input_sheet *sheet) {
    sheet_table *table = open_table(sheet, true);
    sheet->is_broken = !table;
    if (!table)
        return;
    sheet->header = *sheet_table_header(table);
    sheet->columns = alloc(sheet->header.n_columns, sizeof *sheet->columns);
    for (size_t i = 0; i < sheet->header.n_columns; i++)
        sheet->columns[i] = copy_column(sheet->header.columns[i]);
    sheet->header.columns = sheet->columns;
    if (!sheet->header.is_prose)
        sheet_table_warn_of_header(table, sheet->declared_row);
    sheet->is_compared =
        sheet_book_options(sheet->book)->compat && compat_compare_header(sheet, table);
    sheet_table_close(table);
}

static void log_prose_sheet(const input_sheet *sheet) {
    report_log(NULL, "[Skip] Table export skipped (no primaryKey defined): %s", sheet->name);
    report_place place = cell_place(sheet, NULL);
    report_skipped_sheet(&place, true);
}

static void add_sheet(sheet_list *list, const import_options *options, const dv_schema_set *set,
                      input_sheet sheet) {
    sheet.table_name = catalog_table_name(set, sheet.table_name);
    table_match match = catalog_find(set, sheet.table_name, options->domain);
    sheet.table = match.count ? match.table : catalog_get(set, options->domain, sheet.table_name);
    if (!sheet.table && !match.count && (options->compat || options->detects_strings) &&
        looks_like_string_sheet(&sheet, options->compat)) {
        sheet.table = make_string_table(options, set, &sheet);
        sheet.is_detected = true;
        if (!sheet.table) {
            json_decref(sheet.reported_cells);
            return;
        }
    }
    sheet.declared_row = sheet.table ? sheet.table->row : NULL;
    read_header(&sheet);
    if (sheet.header.is_prose)
        log_prose_sheet(&sheet);
    if (!sheet.is_broken && sheet.header.n_columns == 0) {
        json_decref(sheet.reported_cells);
        return;
    }
    report_place place = cell_place(&sheet, NULL);
    bool duplicate = !sheet_list_accepts(list, options, &sheet);
    if (!duplicate && match.count > 1)
        report_error(&place, DV_ERROR_FIELD, "%s", catalog_explain(set, sheet.table_name, match));
    sheet.is_broken |= duplicate || match.count > 1;
    *PUSH(list->sheets, list->count) = sheet;
}

static bool is_open(const sheet_list *list, const char *path) {
    for (size_t i = 0; i < list->n_books; i++)
        if (is_same_input(path, list->books[i].path))
            return true;
    return false;
}

sheet_list sheet_list_open(const import_options *options, const text_list *paths,
                           const dv_schema_set *set) {
    sheet_options book_options = {.limits = options->runtime,
                                  .encoding = options->encoding,
                                  .drafts_schemas = options->domain && !options->infers_schemas,
                                  .infers_schemas = options->infers_schemas,
                                  .compat = options->compat};
    sheet_list list = {0};
    for (size_t i = 0; i < paths->count && !report_is_full(); i++) {
        const char *path = paths->items[i];
        if (is_open(&list, path))
            continue;
        dv_error error;
        dv_span bytes = options->sheet_bytes;
        sheet_book *book =
            bytes.size ? sheet_book_open_memory(path, bytes.text, bytes.size, &book_options, &error)
                       : sheet_book_open(path, &book_options, &error);
        if (!book) {
            report_dv_error(&(report_place){.file = path, .line = error.line}, &error);
            continue;
        }
        *PUSH(list.books, list.n_books) = (open_book){path, book};
        for (size_t index = 0; index < sheet_book_count(book); index++) {
            input_sheet sheet = {.path = path,
                                 .name = sheet_book_sheet_name(book, index),
                                 .table_name = sheet_book_table_name(book, index),
                                 .book = book,
                                 .index = index};
            if (options->sheet_table)
                sheet.table_name = options->sheet_table;
            if (sheet.table_name)
                add_sheet(&list, options, set, sheet);
        }
    }
    sheet_list_gather_parts(&list);
    correct_name_case(&list, set, options->domain);
    return list;
}

void sheet_list_close_book(sheet_list *list, const sheet_book *book) {
    for (size_t i = 0; i < list->n_books; i++) {
        if (list->books[i].book == book) {
            sheet_book_close(list->books[i].book);
            list->books[i].book = NULL;
        }
    }
}

void sheet_list_close(sheet_list *list) {
    for (size_t i = 0; i < list->count; i++)
        json_decref(list->sheets[i].reported_cells);
    for (size_t i = 0; i < list->n_books; i++)
        sheet_book_close(list->books[i].book);
    *list = (sheet_list){0};
}
