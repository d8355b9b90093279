/* A header's rows to columns, with every fault reported at its cell. */
#include "sheet/header.h"

#include "support/text.h"

#include <stdlib.h>

typedef struct header_reader {
    dv_arena *arena;
    const sheet_reporter *reporter;
    sheet_row rows[SHEET_COMMENTS_ROW + 1];
    dv_error error;
    bool compat;
    bool has_failed;
} header_reader;

static sheet_cell cell_at(const header_reader *reader, int row, uint32_t column) {
    return sheet_row_cell(&reader->rows[row], column);
}

static void report(header_reader *reader, int row, uint32_t column) {
    sheet_cell cell = cell_at(reader, row, column);
    reader->reporter->report(reader->reporter->context, &cell, &reader->error);
    reader->has_failed = true;
}

static bool read_name(header_reader *reader, sheet_column *column) {
    sheet_cell cell = cell_at(reader, SHEET_NAMES_ROW, column->number);
    return sheet_check_computed(&cell, &reader->error) &&
           dv_check_string(cell.text, cell.size, &reader->error) &&
           sheet_copy(reader->arena, sheet_cell_trimmed(&cell), &column->name, &reader->error);
}

static bool read_type(header_reader *reader, sheet_column *column) {
    sheet_cell cell = cell_at(reader, SHEET_TYPES_ROW, column->number);
    if (sheet_cell_is_blank(&cell) && reader->compat) {
        column->type = (sheet_type){.text = "string", .base = SHEET_TYPE_STRING};
        return true;
    }
    if (sheet_cell_is_blank(&cell))
        return dv_fail(&reader->error, DV_ERROR_SYNTAX,
                       "the column %s has no type: give it one such as int or string, or start its "
                       "name with # if it holds notes",
                       dv_quote(column->name, strlen(column->name)).text);
    if (!sheet_check_computed(&cell, &reader->error) ||
        !sheet_parse_type(reader->arena, cell.text, cell.size, &column->type, &reader->error))
        return false;
    if (column->type.base == SHEET_TYPE_TEXT)
        column->options.flags |= DV_FIELD_TEXT;
    return true;
}

static bool read_options(header_reader *reader, sheet_column *column) {
    sheet_cell cell = cell_at(reader, SHEET_OPTIONS_ROW, column->number);
    if (!sheet_check_computed(&cell, &reader->error) ||
        !sheet_parse_options(reader->arena, cell.text, cell.size, reader->compat, column,
                             &reader->error))
        return false;
    if (column->gen && !(column->options.flags & DV_FIELD_KEY))
        return dv_fail(&reader->error, DV_ERROR_VALUE,
                       "gen: makes an enum of the key column's values, so it needs pk beside it");
    if (column->gen_code && !column->gen)
        return dv_fail(&reader->error, DV_ERROR_VALUE,
                       "the option code numbers the enum of gen:, so it needs gen:Name beside it");
    return true;
}

static bool read_comment(header_reader *reader, sheet_column *column) {
    sheet_cell cell = cell_at(reader, SHEET_COMMENTS_ROW, column->number);
    return sheet_copy(reader->arena, sheet_cell_trimmed(&cell), &column->comment, &reader->error);
}

static bool read_column(header_reader *reader, bool has_types, sheet_column *column) {
    if (!read_name(reader, column)) {
        report(reader, SHEET_NAMES_ROW, column->number);
        return false;
    }
    if (has_types && !read_type(reader, column))
        report(reader, SHEET_TYPES_ROW, column->number);
    if (has_types && !read_options(reader, column))
        report(reader, SHEET_OPTIONS_ROW, column->number);
    if (has_types && !read_comment(reader, column))
        report(reader, SHEET_COMMENTS_ROW, column->number);
    return true;
}

static int compare_numbers(const void *left, const void *right) {
    const sheet_column *first = left;
    const sheet_column *second = right;
    return (first->number > second->number) - (first->number < second->number);
}

static int compare_names(const void *left, const void *right) {
    int order = strcmp(((const sheet_column *)left)->name, ((const sheet_column *)right)->name);
    return order ? order : compare_numbers(left, right);
}

static void check_repeats(header_reader *reader, sheet_column *columns, size_t count) {
    qsort(columns, count, sizeof *columns, compare_names);
    for (size_t i = 1; i < count; i++) {
        if (strcmp(columns[i].name, columns[i - 1].name) != 0)
            continue;
        sheet_place first = {reader->rows[SHEET_NAMES_ROW].number, columns[i - 1].number};
        dv_fail(&reader->error, DV_ERROR_FIELD, "the column %s appears twice, here and at %s",
                dv_quote(columns[i].name, strlen(columns[i].name)).text,
                sheet_address_of(first).text);
        report(reader, SHEET_NAMES_ROW, columns[i].number);
    }
    qsort(columns, count, sizeof *columns, compare_numbers);
}

static void check_code_column(header_reader *reader, const sheet_header *header) {
    bool has_code = false;
    for (size_t i = 0; i < header->n_columns; i++)
        has_code |= same_text_any_case(header->columns[i].name, "code");
    for (size_t i = 0; i < header->n_columns && !has_code; i++) {
        if (header->columns[i].gen_code && header->columns[i].gen) {
            dv_fail(&reader->error, DV_ERROR_FIELD,
                    "the option code takes the enum's numbers from a column named code, and there "
                    "is none");
            report(reader, SHEET_OPTIONS_ROW, header->columns[i].number);
        }
    }
}

void sheet_report_long_row(const sheet_reporter *reporter, const sheet_row *row, uint32_t width) {
    dv_error error;
    dv_fail(&error, DV_ERROR_SYNTAX,
            "the line has %u cells, but the header has %u: a cell that holds the separator must be "
            "in double quotes",
            (unsigned)row->n_fields, (unsigned)width);
    sheet_cell cell = sheet_row_cell(row, width + 1);
    reporter->report(reporter->context, &cell, &error);
}

/* An unquoted map<int,int> or "pk, gen:Name" pushes the rest of its CSV line to the right. */
static bool check_widths(const header_reader *reader) {
    uint32_t width = reader->rows[SHEET_NAMES_ROW].n_fields;
    for (int i = SHEET_TYPES_ROW; i <= SHEET_OPTIONS_ROW; i++) {
        const sheet_row *row = &reader->rows[i];
        if (width && row->n_cells && row->cells[row->n_cells - 1].place.column > width) {
            sheet_report_long_row(reader->reporter, row, width);
            return false;
        }
    }
    return true;
}

/* A blank row under the types makes comments of the options, and the table would lose its key. With
 * a schema the options may well be blank, and a comment may say "PK". */
static void check_late_options(header_reader *reader, bool has_schema) {
    const sheet_row *comments = &reader->rows[SHEET_COMMENTS_ROW];
    for (size_t i = 0; i < comments->n_cells && !reader->rows[SHEET_OPTIONS_ROW].n_cells; i++) {
        const sheet_cell *cell = &comments->cells[i];
        sheet_column column = {0};
        if (sheet_parse_options(reader->arena, cell->text, cell->size, false, &column, NULL) &&
            (column.options.flags & DV_FIELD_KEY) && (!has_schema || strstr(cell->text, "pk"))) {
            dv_fail(&reader->error, DV_ERROR_SYNTAX,
                    "pk is in the row of comments, but options belong right under the types: "
                    "remove the blank row");
            report(reader, SHEET_COMMENTS_ROW, cell->place.column);
        }
    }
}

static size_t find_key(const sheet_header *header, const dv_message *row_type) {
    for (size_t i = 0; i < header->n_columns; i++) {
        const sheet_column *column = &header->columns[i];
        const dv_field *field = sheet_field_of(row_type, sheet_span(column->name), &(dv_field){0});
        if ((column->options.flags | (field ? field->flags : 0)) & DV_FIELD_KEY)
            return i;
    }
    return 0;
}

static void read_columns(header_reader *reader, sheet_header *header) {
    sheet_row names = sheet_row_names(&reader->rows[SHEET_NAMES_ROW]);
    sheet_column *columns = dv_arena_alloc_array(reader->arena, names.n_cells, sizeof *columns);
    if (!columns) {
        dv_arena_fail(reader->arena, &reader->error);
        report(reader, SHEET_NAMES_ROW, 1);
        return;
    }
    for (size_t i = 0; i < names.n_cells; i++) {
        if (sheet_is_note(&names.cells[i]))
            continue;
        sheet_column *column = &columns[header->n_columns];
        *column =
            (sheet_column){.number = names.cells[i].place.column, .comment = "", .type.text = ""};
        header->n_columns += read_column(reader, header->has_types, column);
    }
    header->columns = columns;
    check_repeats(reader, columns, header->n_columns);
    check_code_column(reader, header);
}

bool sheet_read_header(const sheet_top *top, const dv_message *row_type,
                       const sheet_reporter *reporter, sheet_header *header) {
    *header = (sheet_header){0};
    if (!top->n_rows)
        return true;
    sheet_header_place place = sheet_find_header(top, row_type);
    header->is_prose = place.is_prose;
    if (place.is_prose)
        return true;
    header_reader reader = {.arena = top->arena, .reporter = reporter, .compat = top->compat};
    for (uint32_t i = 0; i < (place.has_types ? DV_COUNT(reader.rows) : 1); i++)
        reader.rows[i] = sheet_top_row_below(top, place.names, i);
    header->names_row = reader.rows[SHEET_NAMES_ROW].number;
    header->has_types = place.has_types;
    header->holds_texts = dv_holds_texts(row_type);
    if (place.late_types_row) {
        dv_fail(&reader.error, DV_ERROR_SYNTAX,
                "the types are in row %s, but belong right under the names: remove the blank row",
                sheet_address_of((sheet_place){place.late_types_row, 0}).text);
        reader.rows[SHEET_TYPES_ROW].number = header->names_row + 1;
        report(&reader, SHEET_TYPES_ROW, 1);
        return false;
    }
    if (!check_widths(&reader))
        return false;
    check_late_options(&reader, row_type != NULL);
    read_columns(&reader, header);
    header->key = find_key(header, row_type);
    header->has_titles = place.names > 0;
    return !reader.has_failed;
}

bool sheet_repeats_name(const sheet_cell *cell, const sheet_column *column) {
    dv_span text = sheet_cell_trimmed(cell);
    size_t same = 0;
    while (same < text.size && column->name[same] &&
           dv_to_lower(text.text[same]) == dv_to_lower(column->name[same]))
        same++;
    return same == text.size && !column->name[same];
}
