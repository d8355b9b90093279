/* The sheets of a call, with their headers, and errors that name their cells. */
#include "import/input_sheet.h"

#include "core/error.h"
#include "import/name_case.h"
#include "text/number.h"

#include <jansson.h>
#include <strings.h>

typedef struct open_book {
    const char *path;
    sheet_book *book;
} open_book;

report_place given_place(const given_sheet *sheet, const sheet_cell *cell) {
    report_place place = {.file = sheet->path, .sheet = sheet->name};
    if (cell) {
        place.cell = cell->place;
        place.text = cell->place.column ? cell->text : NULL;
    }
    return place;
}

sheet_cell header_cell(const given_sheet *sheet, const sheet_column *column, unsigned row) {
    const char *text = row == SHEET_NAMES_ROW   ? column->name
                       : row == SHEET_TYPES_ROW ? column->type.text
                                                : NULL;
    return (sheet_cell){.text = text, .place = {sheet->header.names_row + row, column->number}};
}

bool given_fault(given_sheet *sheet, const sheet_cell *cell, const dv_error *error) {
    report_place place = given_place(sheet, cell);
    sheet_address address = sheet_address_of(place.cell);
    const char *key = place.cell.row ? address.text : error->reason;
    if (!sheet->faulty_cells)
        sheet->faulty_cells = json_object();
    if (json_object_get(sheet->faulty_cells, key))
        return false;
    need_memory(json_object_set_new_nocheck(sheet->faulty_cells, key, json_null()) == 0);
    return report_fault(&place, error);
}

bool given_error(given_sheet *sheet, sheet_cell cell, dv_error_code code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    dv_error error;
    dv_fail(&error, code, "%s", keep_vformat(format, arguments));
    va_end(arguments);
    return given_fault(sheet, &cell, &error);
}

void given_warning(const given_sheet *sheet, sheet_cell cell, const char *format, ...) {
    cell.text = NULL;
    report_place place = given_place(sheet, &cell);
    va_list arguments;
    va_start(arguments, format);
    report_warning(&place, "%s", keep_vformat(format, arguments));
    va_end(arguments);
}

static void take_fault(void *sheet, const sheet_cell *cell, const dv_error *error) {
    given_fault(sheet, cell, error);
}

sheet_table *given_rows(given_sheet *sheet) {
    return sheet_table_open(sheet->book, sheet->index, sheet->declared_row,
                            &(sheet_reporter){take_fault, sheet});
}

bool given_has_key(const given_sheet *sheet) {
    for (size_t i = 0; i < sheet->header.n_columns; i++)
        if (sheet->columns[i].options.flags & DV_FIELD_KEY)
            return true;
    return false;
}

static sheet_column keep_column(sheet_column column) {
    const char **texts[] = {&column.name, &column.comment, &column.type.text, &column.type.name,
                            &column.gen};
    for (size_t i = 0; i < DV_COUNT(texts); i++)
        *texts[i] = keep_text(*texts[i]);
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        dv_option_value value = dv_option_get(&column.options, option);
        if (value.text)
            dv_option_set(&column.options, option,
                          (dv_option_value){.text = keep_text(value.text)});
    }
    return column;
}

/* A header of three rows loses the first row of data to its comments. Numbers there tell. */
static void warn_of_data_in_comments(const given_sheet *sheet) {
    const sheet_column *first = NULL;
    for (size_t i = 0; sheet->header.has_types && i < sheet->header.n_columns; i++) {
        const sheet_column *column = &sheet->columns[i];
        size_t size = strlen(column->comment);
        if (!size && column->options.flags & DV_FIELD_KEY)
            return;
        if (!size || column->type.base > SHEET_TYPE_DOUBLE || column->type.shape != DV_SHAPE_SINGLE)
            continue;
        double ignored = 0;
        if (dv_parse_double(column->comment, size, &ignored) != DV_NUMBER_OK)
            return;
        first = first ? first : column;
    }
    if (first)
        given_warning(sheet, header_cell(sheet, first, SHEET_COMMENTS_ROW),
                      "this row looks like data, but the header's fourth row holds comments and is "
                      "not exported; if it is data, insert a blank row above it");
}

static void read_header(given_sheet *sheet) {
    sheet_table *table = given_rows(sheet);
    sheet->is_broken = !table;
    if (!table)
        return;
    sheet->header = *sheet_table_header(table);
    sheet->columns = keep(sheet->header.n_columns, sizeof *sheet->columns);
    for (size_t i = 0; i < sheet->header.n_columns; i++)
        sheet->columns[i] = keep_column(sheet->header.columns[i]);
    sheet->header.columns = sheet->columns;
    sheet_table_close(table);
    warn_of_data_in_comments(sheet);
    if (sheet->header.unread_name.row)
        given_warning(sheet, (sheet_cell){.place = sheet->header.unread_name},
                      "this column is not read, since columns end at the first empty name; "
                      "name the empty one # to read on");
}

static const given_sheet *find_twin(const sheet_list *list, const given_sheet *sheet) {
    for (const given_sheet *other = list->sheets; other < list->sheets + list->count; other++) {
        bool is_twin = sheet->table || other->table
                           ? sheet->declared_row == other->declared_row
                           : strcasecmp(sheet->table_name, other->table_name) == 0;
        if (is_twin)
            return other;
    }
    return NULL;
}

static void add_sheet(sheet_list *list, const command_call *call, const dv_schema_set *set,
                      given_sheet sheet) {
    table_match match = catalog_find(set, sheet.table_name, call->domain);
    sheet.table = match.count ? match.table : catalog_get(set, call->domain, sheet.table_name);
    sheet.declared_row = sheet.table ? sheet.table->row : NULL;
    read_header(&sheet);
    if (!sheet.is_broken && sheet.header.n_columns == 0) {
        json_decref(sheet.faulty_cells);
        return;
    }
    report_place place = given_place(&sheet, NULL);
    const given_sheet *twin = find_twin(list, &sheet);
    if (twin)
        report_error(&place, DV_ERROR_KEY,
                     "two sheets for the table %s: this one and %s:%s; merge them, or start the "
                     "name of one with #",
                     sheet.table_name, twin->path, twin->name);
    else if (match.count > 1)
        report_error(&place, DV_ERROR_FIELD, "%s", catalog_explain(set, sheet.table_name, match));
    sheet.is_broken |= twin || match.count > 1;
    *PUSH(list->sheets, list->count) = sheet;
}

static bool is_open(const sheet_list *list, const char *path) {
    for (size_t i = 0; i < list->n_books; i++)
        if (same_text(path_name(path), path_name(list->books[i].path)) &&
            same_file(path, list->books[i].path))
            return true;
    return false;
}

sheet_list sheet_list_open(const command_call *call, const text_list *paths,
                           const dv_schema_set *set) {
    sheet_options options = {.limits = call->options,
                             .encoding = call->encoding,
                             .drafts_schemas = call->domain != NULL};
    sheet_list list = {0};
    for (size_t i = 0; i < paths->count && !report_is_full(); i++) {
        const char *path = paths->items[i];
        if (is_open(&list, path))
            continue;
        dv_error error;
        sheet_book *book = sheet_book_open(path, &options, &error);
        if (!book) {
            report_fault(&(report_place){.file = path, .line = error.line}, &error);
            continue;
        }
        *PUSH(list.books, list.n_books) = (open_book){path, book};
        for (size_t index = 0; index < sheet_book_count(book); index++) {
            given_sheet sheet = {.path = path,
                                 .name = sheet_book_sheet_name(book, index),
                                 .table_name = sheet_book_table_name(book, index),
                                 .book = book,
                                 .index = index};
            if (sheet.table_name)
                add_sheet(&list, call, set, sheet);
        }
    }
    respell_headers(&list, set, call->domain);
    return list;
}

void sheet_list_close(sheet_list *list) {
    for (size_t i = 0; i < list->count; i++)
        json_decref(list->sheets[i].faulty_cells);
    for (size_t i = 0; i < list->n_books; i++)
        sheet_book_close(list->books[i].book);
    *list = (sheet_list){0};
}
