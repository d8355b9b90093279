/* A sheet as a table: keeps its first rows to find the header among them, and then lines each data
 * row's cells up with the header's columns. */
#include "sheet/table.h"

#include "sheet/header_doubts.h"
#include "sheet/merged.h"
#include "sheet/stray_rows.h"
#include "sheet/vertical.h"

#include <stdio.h>
#include <stdlib.h>

enum { TOP_ROWS = 48, TOP_BYTES = 16 << 20 };

struct sheet_table {
    sheet_rows *rows;
    sheet_reporter reporter;
    dv_arena arena;
    sheet_header header;
    sheet_cell *cells;

    sheet_row top[TOP_ROWS];
    size_t n_top;
    size_t next_top;

    uint32_t first_data_row;
    sheet_row names;
    uint32_t data_width; /* the fields of a CSV file's first data row */
    dv_buffer read_rows; /* a sheet_range for each run of data rows */
    uint32_t commented_record_row;
    stray_finder strays;
    merged_filter merged_filter;
    bool compat;
    uint32_t next_key_row; /* which must have a key, or the rows end; 0 if they do not end so */
    bool is_done;
};

static bool report_failure(const sheet_reporter *reporter, const dv_error *error) {
    sheet_cell cell = sheet_empty_cell((uint32_t)error->line, 0);
    reporter->report(reporter->context, &cell, error);
    return false;
}

static bool is_blank_row(const sheet_row *row) {
    for (size_t i = 0; i < row->n_cells; i++)
        if (!sheet_cell_is_blank(&row->cells[i]))
            return false;
    return true;
}

static bool keep_row(sheet_table *table, sheet_row row, dv_error *error) {
    sheet_cell *cells = dv_arena_alloc_array(&table->arena, row.n_cells, sizeof *cells);
    if (!cells)
        return dv_arena_fail(&table->arena, error);
    for (size_t i = 0; i < row.n_cells; i++) {
        cells[i] = row.cells[i];
        if (!sheet_copy(&table->arena, sheet_cell_span(&row.cells[i]), &cells[i].text, error))
            return false;
    }
    row.cells = cells;
    table->top[table->n_top++] = row;
    return true;
}

static bool read_top(sheet_table *table) {
    dv_error error;
    while (table->n_top < TOP_ROWS &&
           (table->n_top <= SHEET_COMMENTS_ROW || table->arena.held < TOP_BYTES)) {
        sheet_row row;
        sheet_step step = sheet_rows_next(table->rows, &row, &error);
        if (step == SHEET_END)
            break;
        if (step == SHEET_FAILED || (!is_blank_row(&row) && !keep_row(table, row, &error)))
            return report_failure(&table->reporter, &error);
    }
    return true;
}

static bool read_header(sheet_table *table, const dv_message *row_type,
                        const sheet_options *options) {
    sheet_top top = {table->top,
                     table->n_top,
                     &table->arena,
                     !row_type && options->drafts_schemas,
                     !row_type && options->infers_schemas,
                     options->compat};
    const sheet_header *header = &table->header;
    if (!sheet_read_header(&top, row_type, &table->reporter, &table->header))
        return false;
    table->first_data_row = header->names_row + (header->has_types ? SHEET_COMMENTS_ROW : 0) + 1;
    for (size_t i = 0; i < table->n_top; i++)
        if (table->top[i].number == header->names_row)
            table->names = table->top[i];
    table->strays = stray_finder_start(&top, header, &table->reporter);
    table->is_done = !header->n_columns;
    table->cells = dv_arena_alloc_array(&table->arena, header->n_columns, sizeof *table->cells);
    if (table->cells)
        return true;
    dv_error error;
    dv_arena_fail(&table->arena, &error);
    return report_failure(&table->reporter, &error);
}

sheet_table *sheet_table_open(sheet_book *book, size_t index, const dv_message *row_type,
                              const sheet_reporter *reporter) {
    dv_error error;
    sheet_table *table = calloc(1, sizeof *table);
    if (table)
        table->rows = sheet_is_vertical(row_type)
                          ? sheet_rows_open_turned(book, index, row_type, &error)
                          : sheet_rows_open(book, index, &error);
    else
        dv_fail_memory(&error);
    if (!table || !table->rows) {
        report_failure(reporter, &error);
        free(table);
        return NULL;
    }
    dv_options defaults = dv_options_resolve(NULL);
    table->arena = dv_arena_make(&defaults);
    table->reporter = *reporter;
    table->compat = sheet_book_options(book)->compat;
    if (read_top(table) && read_header(table, row_type, sheet_book_options(book)))
        return table;
    sheet_table_close(table);
    return NULL;
}

const sheet_header *sheet_table_header(const sheet_table *table) {
    return &table->header;
}

sheet_row sheet_table_header_row(const sheet_table *table, uint32_t offset) {
    uint32_t number = table->header.names_row + offset;
    for (size_t i = 0; i < table->n_top; i++)
        if (table->top[i].number == number)
            return table->top[i];
    return (sheet_row){.number = number};
}

void sheet_table_stop_at_empty_key(sheet_table *table) {
    table->next_key_row = table->first_data_row;
}

void sheet_table_warn_of_header(sheet_table *table, const dv_message *row_type) {
    sheet_top top = {.rows = table->top, .n_rows = table->n_top, .arena = &table->arena};
    sheet_warn_of_header(&top, &table->header, row_type, &table->reporter);
}

void sheet_table_allow_merged(sheet_table *table, merged_filter filter) {
    table->merged_filter = filter;
}

uint32_t sheet_table_commented_record_row(const sheet_table *table) {
    return table->commented_record_row;
}

bool sheet_table_follows_blank_row(const sheet_table *table) {
    return table->strays.row_after_gap == table->strays.previous_row;
}

/* The row's first cell is the first filled one, if none of the table's columns lies before it, or
 * the one in the table's first column. */
static bool is_commented_out(const sheet_table *table, const sheet_row *row) {
    uint32_t first_column = table->header.columns[0].number;
    bool is_first = true;
    for (const sheet_cell *cell = row->cells;
         cell < DV_END(row->cells, row->n_cells) && cell->place.column <= first_column; cell++) {
        if ((is_first || cell->place.column == first_column) && sheet_starts_comment(cell))
            return true;
        is_first = is_first && sheet_cell_is_blank(cell);
    }
    return false;
}

static bool is_totals_row(const sheet_table *table, const sheet_row *row) {
    const sheet_header *header = &table->header;
    for (size_t i = 0; table->compat && i < row->n_cells; i++)
        if (row->cells[i].flags & SHEET_CELL_TOTALS &&
            row->cells[i].place.column >= header->columns[0].number &&
            row->cells[i].place.column <= header->columns[header->n_columns - 1].number)
            return true;
    return false;
}

/* The ## may have been typed over the key, so the record's other cells count too. */
static bool looks_like_record(const sheet_header *header, const sheet_row *row) {
    for (size_t i = 0; i < header->n_columns; i++) {
        sheet_cell cell = sheet_row_cell(row, header->columns[i].number);
        bool is_comment = sheet_starts_comment(&cell);
        if (i != header->key && (is_comment || strstr(header->columns[i].name, "[]")))
            continue;
        if (sheet_cell_trimmed(&cell).size > (is_comment ? strlen("##") : 0))
            return true;
    }
    return false;
}

static void skip_comment(sheet_table *table, const sheet_row *row, bool is_totals) {
    if (looks_like_record(&table->header, row))
        table->commented_record_row = row->number;
    if (table->strays.previous_row + 1 == row->number)
        table->strays.previous_row++;
    if (table->reporter.comment)
        table->reporter.comment(table->reporter.context, row, is_totals);
}

static bool note_read_row(sheet_table *table, uint32_t number) {
    size_t count = table->read_rows.size / sizeof(sheet_range);
    sheet_range *last = count ? (sheet_range *)(void *)table->read_rows.data + count - 1 : NULL;
    if (last && last->last.row + 1 == number) {
        last->last.row = number;
        return true;
    }
    sheet_range run = {{number, 0}, {number, 0}};
    dv_error error;
    return dv_buffer_append(&table->read_rows, &run, sizeof run) || dv_fail_memory(&error) ||
           report_failure(&table->reporter, &error);
}

static void report_merged(const sheet_table *table) {
    size_t count = 0;
    const sheet_range *merged = sheet_rows_merged(table->rows, &count);
    sheet_report_merged(
        &table->header, merged, count, (const sheet_range *)(void *)table->read_rows.data,
        table->read_rows.size / sizeof(sheet_range), table->merged_filter, &table->reporter);
}

/* An unquoted separator pushes a CSV line's last cell past the header, even an empty one. Only
 * separators that trail every data row alike are harmless. */
static bool is_too_long(sheet_table *table, const sheet_row *row) {
    if (!table->data_width)
        table->data_width = row->n_fields;
    if (row->n_fields <= table->names.n_fields)
        return false;
    for (size_t i = row->n_cells; i-- > 0 && row->cells[i].place.column > table->names.n_fields;)
        if (!sheet_cell_is_blank(&row->cells[i]))
            return true;
    return row->n_fields > table->data_width;
}

/* False if all of the table's cells in the row are blank. */
static bool line_up(sheet_table *table, const sheet_row *row) {
    const sheet_header *header = &table->header;
    const sheet_cell *cell = row->cells;
    const sheet_cell *end = cell + row->n_cells;
    bool has_value = false;
    for (size_t i = 0; i < header->n_columns; i++) {
        uint32_t column = header->columns[i].number;
        while (cell < end && cell->place.column < column)
            cell++;
        bool is_there = cell < end && cell->place.column == column;
        table->cells[i] = is_there ? *cell : sheet_empty_cell(row->number, column);
        has_value = has_value || (is_there && !sheet_cell_is_blank(cell));
    }
    return has_value;
}

static sheet_step next_grid_row(sheet_table *table, sheet_row *row) {
    if (table->next_top < table->n_top) {
        *row = table->top[table->next_top++];
        return SHEET_ROW;
    }
    dv_error error;
    sheet_step step = sheet_rows_next(table->rows, row, &error);
    if (step == SHEET_FAILED)
        report_failure(&table->reporter, &error);
    else if (step == SHEET_END)
        report_merged(table);
    table->is_done = step != SHEET_ROW;
    return step;
}

/* Whether the row is the first with an empty key, or comes after a blank one. */
static bool is_past_last_key(sheet_table *table, const sheet_row *row) {
    if (row->number > table->next_key_row ||
        !sheet_row_cell(row, table->header.columns[table->header.key].number).size)
        return true;
    table->next_key_row++;
    return false;
}

static void warn_of_stop(const sheet_table *table, size_t n_rows, sheet_place first,
                         sheet_place last) {
    char lost[80];
    if (n_rows == 1)
        snprintf(lost, sizeof lost, "the row of %s is", sheet_address_of(first).text);
    else
        snprintf(lost, sizeof lost, "%zu rows, from %s to %s, are", n_rows,
                 sheet_address_of(first).text, sheet_address_of(last).text);
    char message[240];
    snprintf(message, sizeof message,
             "--compat stops at the first empty key, as the Node builder does, so %s not exported: "
             "remove this row or type its key, or start notes with ##",
             lost);
    sheet_cell key =
        sheet_empty_cell(table->next_key_row, table->header.columns[table->header.key].number);
    sheet_warn(&table->reporter, &key, message);
}

/* Reads `row` and all the later ones only to tell of them. */
static sheet_step skip_rest(sheet_table *table, sheet_row *row) {
    sheet_place first = {0};
    sheet_place last = {0};
    size_t count = 0;
    sheet_step step = SHEET_ROW;
    for (; step == SHEET_ROW; step = next_grid_row(table, row)) {
        if (is_blank_row(row) || is_commented_out(table, row) || is_totals_row(table, row))
            continue;
        first = count++ ? first : row->cells[0].place;
        last = row->cells[row->n_cells - 1].place;
    }
    if (count)
        warn_of_stop(table, count, first, last);
    return step;
}

sheet_step sheet_table_next(sheet_table *table, sheet_row *row) {
    while (!table->is_done) {
        sheet_step step = next_grid_row(table, row);
        if (step != SHEET_ROW)
            return step;
        if (row->number < table->first_data_row)
            continue;
        if (table->next_key_row && is_past_last_key(table, row))
            return skip_rest(table, row);
        bool is_totals = is_totals_row(table, row);
        if (is_totals || is_commented_out(table, row)) {
            skip_comment(table, row, is_totals);
            continue;
        }
        bool has_value = line_up(table, row);
        sheet_row cells = {row->number, table->header.n_columns, table->cells, row->n_fields};
        if (has_value &&
            (!stray_finder_check(&table->strays, &cells) || !note_read_row(table, row->number))) {
            table->is_done = true;
            return SHEET_FAILED;
        }
        if (has_value && is_too_long(table, row)) {
            sheet_report_long_row(&table->reporter, row, table->names.n_fields);
            continue;
        }
        sheet_warn_of_unread(&table->names, &table->header, row, &table->reporter);
        if (has_value) {
            *row = cells;
            return SHEET_ROW;
        }
    }
    return SHEET_END;
}

void sheet_table_close(sheet_table *table) {
    if (!table)
        return;
    sheet_rows_close(table->rows);
    dv_buffer_free(&table->read_rows);
    dv_arena_release(&table->arena);
    free(table);
}
