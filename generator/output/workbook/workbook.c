/* The sheets of a workbook: their names, headers, formats and cells. */
#include "output/workbook/dff_writer.h"
#include "output/workbook/validation.h"
#include "output/workbook/xlsx_text.h"
#include "schema/facts.h"
#include "sheet/column.h"

#include <math.h>

enum { NAMES, TYPES, OPTIONS, COMMENTS, HEADER_LINES };
enum {
    MIN_WIDTH = 8,
    MAX_WIDTH = 48,
    COMMENT_WIDTH = 22,        /* that a comment may ask for before it wraps */
    ROWS_FOR_WIDTH = 200,      /* that are measured */
    SAFE_DIGITS = 15,          /* that a spreadsheet keeps of a number */
    MAX_ROWS_IN_MEMORY = 20000 /* a larger workbook is written through temporary files */
};

typedef struct book_writer {
    lxw_workbook *book;
    const char *shown_path;
    lxw_format *header[HEADER_LINES];
    lxw_format *key_name;
    lxw_format *text;
    long_lists lists;
    dff_writer dff;
    dv_buffer escaped;
    lxw_error error; /* the first that the library gave */
} book_writer;

/* A line is a row of the sheet, or a column of a vertical one: the header's, then the rows. */
typedef struct sheet_writer {
    book_writer *book;
    lxw_worksheet *sheet;
    const char *name;
    const workbook_table *table;
    column_list columns;
    size_t n_header_lines;
    bool is_vertical;
} sheet_writer;

static void check(book_writer *book, lxw_error error) {
    book->error = book->error ? book->error : error;
}

static lxw_format *add_format(book_writer *book, lxw_color_t font, lxw_color_t background) {
    lxw_format *format = workbook_add_format(book->book);
    need_memory(format != NULL);
    format_set_num_format(format, "@");
    if (background) {
        format_set_font_color(format, font);
        format_set_bg_color(format, background);
        format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    }
    return format;
}

static void add_formats(book_writer *book) {
    book->text = add_format(book, 0, 0);
    book->key_name = add_format(book, 0xFFE699, 0x1F3864);
    book->header[NAMES] = add_format(book, LXW_COLOR_WHITE, 0x2F5496);
    format_set_bold(book->key_name);
    format_set_bold(book->header[NAMES]);
    for (int line = TYPES; line < HEADER_LINES; line++) {
        book->header[line] = add_format(book, line == COMMENTS ? 0x262626 : 0x44546A, 0xE4EBF7);
        format_set_font_size(book->header[line], 9);
    }
    format_set_italic(book->header[COMMENTS]);
    format_set_text_wrap(book->header[COMMENTS]);
}

static cell_range cells_at(const sheet_writer *out, size_t first_line, size_t last_line,
                           size_t column) {
    if (out->is_vertical)
        return (cell_range){(lxw_row_t)column, (lxw_col_t)first_line, (lxw_row_t)column,
                            (lxw_col_t)last_line};
    return (cell_range){(lxw_row_t)first_line, (lxw_col_t)column, (lxw_row_t)last_line,
                        (lxw_col_t)column};
}

static const char *header_text(const workbook_column *column, size_t line) {
    if (line == NAMES)
        return column->name;
    if (line == COMMENTS)
        return xlsx_shorten(column->comment, XLSX_MAX_CELL_CHARACTERS / 8);
    return line == TYPES ? column_type_text(column) : column_options_text(column);
}

/* Lasts until the next call. "" for an empty cell. */
static const char *cell_text(const sheet_writer *out, size_t line, const workbook_column *column) {
    if (line < out->n_header_lines)
        return header_text(column, line);
    const dv_field *field = column->field;
    const void *message = message_at(column->within, out->table->rows[line - out->n_header_lines]);
    if (!message)
        return "";
    if (!dv_field_is_set(column->type, field, message))
        return dv_facts_of_field(column->type, field)->options.default_text ? "-" : "";
    if (!column->is_prose)
        return dff_of_field(&out->book->dff, field, message);
    if (field->kind == DV_KIND_MESSAGE)
        message = dv_slot_pointer(dv_field_slot(field, message));
    return dv_slot_pointer(dv_field_slot(sheet_unwrapped(field), message));
}

/* Whether a spreadsheet keeps this number as it is. */
static bool is_safe_number(const char *text, double *value) {
    if (dv_parse_double(text, strlen(text), value) != DV_NUMBER_OK)
        return false;
    size_t digits = 0;
    for (const char *at = text + strspn(text, "-0."); *at && *at != 'e'; at++)
        digits += dv_is_digit(*at);
    return digits <= SAFE_DIGITS &&
           (*value == 0 || (fabs(*value) > 1e-307 && fabs(*value) < 1e307));
}

static bool is_bool(const workbook_column *column) {
    return !dv_field_is_repeated(column->field) &&
           sheet_unwrapped(column->field)->kind == DV_KIND_BOOL;
}

static lxw_format *column_format(const book_writer *book, const workbook_column *column) {
    return column_is_numeric(column) || is_bool(column) ? NULL : book->text;
}

static void write_cell(sheet_writer *out, size_t line, size_t index) {
    book_writer *book = out->book;
    const workbook_column *column = &out->columns.items[index];
    cell_range at = cells_at(out, line, line, index);
    const char *text = cell_text(out, line, column);
    const char *escaped = xlsx_escape(text, &book->escaped);
    bool is_key = !column->within && (column->field->flags & DV_FIELD_KEY);
    double number = 0;
    if (line < out->n_header_lines)
        check(book, worksheet_write_string(out->sheet, at.first_row, at.first_column, escaped,
                                           line == NAMES && is_key ? book->key_name
                                                                   : book->header[line]));
    else if (!*text)
        return;
    else if (column_is_numeric(column) && is_safe_number(text, &number))
        check(book,
              worksheet_write_number(out->sheet, at.first_row, at.first_column, number, NULL));
    else if (is_bool(column) && !same_text(text, "-"))
        check(book, worksheet_write_boolean(out->sheet, at.first_row, at.first_column,
                                            same_text(text, "true"), NULL));
    else if (xlsx_length(escaped) <= XLSX_MAX_CELL_CHARACTERS)
        check(book, worksheet_write_string(out->sheet, at.first_row, at.first_column, escaped,
                                           book->text));
    else
        report_error(&(report_place){.file = book->shown_path,
                                     .sheet = out->name,
                                     .cell = {at.first_row + 1, at.first_column + 1U}},
                     DV_ERROR_LIMIT,
                     "%s: the value has %zu characters, but a cell holds at most %d; keep this "
                     "table in a CSV file",
                     column->name, xlsx_length(escaped), XLSX_MAX_CELL_CHARACTERS);
}

static size_t wider(const sheet_writer *out, size_t width, size_t line, size_t index) {
    size_t needed = display_width(cell_text(out, line, &out->columns.items[index]));
    size_t most = line == COMMENTS && !out->is_vertical ? COMMENT_WIDTH : MAX_WIDTH;
    needed = needed < most ? needed : most;
    return needed > width ? needed : width;
}

/* The formats also hold for the cells that the designer will fill. */
static void lay_out(sheet_writer *out) {
    book_writer *book = out->book;
    size_t n_lines = out->n_header_lines + out->table->n_rows;
    n_lines = n_lines < ROWS_FOR_WIDTH ? n_lines : ROWS_FOR_WIDTH;
    size_t n_across = out->is_vertical ? n_lines : out->columns.count;
    size_t n_down = out->is_vertical ? out->columns.count : n_lines;
    for (size_t across = 0; across < n_across; across++) {
        size_t width = MIN_WIDTH;
        for (size_t down = 0; down < n_down; down++)
            width = out->is_vertical ? wider(out, width, across, down)
                                     : wider(out, width, down, across);
        lxw_format *format =
            out->is_vertical ? NULL : column_format(book, &out->columns.items[across]);
        check(book, worksheet_set_column(out->sheet, (lxw_col_t)across, (lxw_col_t)across,
                                         (double)width + 2, format));
    }
    size_t last_line = (out->is_vertical ? LXW_COL_MAX : LXW_ROW_MAX) - 1;
    for (size_t i = 0; i < out->columns.count; i++)
        check(book, add_validation(out->sheet, cells_at(out, out->n_header_lines, last_line, i),
                                   &out->columns.items[i], &book->lists));
    cell_range first = cells_at(out, out->n_header_lines, out->n_header_lines, 1);
    worksheet_freeze_panes(out->sheet, first.first_row, first.first_column);
}

/* From the top down, as the library needs when it writes through temporary files. */
static void write_cells(sheet_writer *out) {
    size_t n_lines = out->n_header_lines + out->table->n_rows;
    for (size_t i = 0; out->is_vertical && i < out->columns.count; i++) {
        check(out->book, worksheet_set_row(out->sheet, (lxw_row_t)i, LXW_DEF_ROW_HEIGHT,
                                           column_format(out->book, &out->columns.items[i])));
        for (size_t line = 0; line < n_lines; line++)
            write_cell(out, line, i);
    }
    for (size_t line = 0; !out->is_vertical && line < n_lines && !report_is_full(); line++) {
        for (size_t i = 0; i < out->columns.count; i++)
            write_cell(out, line, i);
        report_progress(out->name, line);
    }
}

/* A sheet's name matches a table's without regard to underscores. NULL if none is short enough. */
static const char *sheet_name_for(const char *table) {
    if (same_text_any_case(table, "History")) /* Excel keeps this name for itself */
        return alloc_format("%s_", table);
    const char *name = strlen(table) <= LXW_SHEETNAME_MAX ? table : loose_name(table);
    return strlen(name) <= LXW_SHEETNAME_MAX ? name : NULL;
}

static void write_sheet(book_writer *book, const workbook_table *table) {
    const dv_table_facts *facts = dv_facts_of_message(table->schema->row)->table;
    sheet_writer out = {.book = book,
                        .name = sheet_name_for(table->schema->name),
                        .table = table,
                        .columns = plan_columns(table),
                        .n_header_lines = table->holds_texts ? 1 : HEADER_LINES,
                        .is_vertical = facts && facts->vertical};
    report_place place = {.file = book->shown_path};
    size_t max_rows = (size_t)(out.is_vertical ? LXW_COL_MAX : LXW_ROW_MAX) - out.n_header_lines;
    if (!out.name)
        report_error(&place, DV_ERROR_LIMIT,
                     "the name %s is longer than the %d characters of a sheet's name: give the "
                     "table a shorter one with (devian.table).name",
                     table->schema->name, LXW_SHEETNAME_MAX);
    else if (table->n_rows > max_rows || out.columns.count > LXW_COL_MAX)
        report_error(&place, DV_ERROR_LIMIT,
                     "the table %s has %s of %s, but a sheet holds at most %zu of %d; keep it in "
                     "a CSV file",
                     table->schema->name, plural(table->n_rows, "row"),
                     plural(out.columns.count, "column"), max_rows, LXW_COL_MAX);
    else if (!(out.sheet = workbook_add_worksheet(book->book, out.name)))
        check(book, LXW_ERROR_CREATING_TMPFILE);
    if (!out.sheet)
        return;
    book->dff.time_zone = table->schema->time_zone;
    lay_out(&out);
    write_cells(&out);
}

bool workbook_write(const workbook_table *tables, size_t n_tables, const char *path,
                    const char *shown_path) {
    size_t n_rows = 0;
    for (size_t i = 0; i < n_tables; i++)
        n_rows += tables[i].n_rows;
    size_t errors = report_error_count();
    lxw_workbook_options options = {.constant_memory = n_rows > MAX_ROWS_IN_MEMORY};
    book_writer book = {.book = workbook_new_opt(path, &options), .shown_path = shown_path};
    need_memory(book.book != NULL);
    /* A fixed date, so that the same rows give the same bytes. */
    check(&book, workbook_set_properties(book.book, &(lxw_doc_properties){.created = 946684800}));
    add_formats(&book);
    for (size_t i = 0; i < n_tables && !book.error; i++)
        write_sheet(&book, &tables[i]);
    check(&book, write_long_lists(book.book, &book.lists));
    check(&book, workbook_close(book.book));
    dv_buffer_free(&book.dff.text);
    dv_buffer_free(&book.escaped);
    report_end_progress();
    if (book.error)
        report_error(&(report_place){.file = shown_path}, DV_ERROR_IO, "cannot write: %s",
                     lxw_strerror(book.error));
    return report_error_count() == errors;
}
