/* A sheet as a table: keeps its first rows to find the header among them, and then lines each data
 * row's cells up with the header's columns. */
#include "sheet/table.h"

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
    uint32_t last_data_row;
    uint32_t names_width; /* the fields of a CSV file's names, and of its first data row */
    uint32_t data_width;
    bool is_done;
};

static void report_at(const sheet_reporter *reporter, sheet_place place, const dv_error *error) {
    sheet_cell cell = sheet_empty_cell(place.row, place.column);
    reporter->report(reporter->context, &cell, error);
}

static bool report_failure(const sheet_reporter *reporter, const dv_error *error) {
    report_at(reporter, (sheet_place){(uint32_t)error->line, 0}, error);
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

static bool read_header(sheet_table *table, const dv_message *row_type, bool needs_types) {
    sheet_top top = {table->top, table->n_top, &table->arena, needs_types};
    const sheet_header *header = &table->header;
    if (!sheet_read_header(&top, row_type, &table->reporter, &table->header))
        return false;
    table->first_data_row = header->names_row + (header->has_types ? SHEET_COMMENTS_ROW : 0) + 1;
    for (size_t i = 0; i < table->n_top; i++)
        if (table->top[i].number == header->names_row)
            table->names_width = table->top[i].n_fields;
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
        table->rows = sheet_rows_open(book, index, &error);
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
    if (read_top(table) &&
        read_header(table, row_type, !row_type && sheet_book_options(book)->drafts_schemas))
        return table;
    sheet_table_close(table);
    return NULL;
}

const sheet_header *sheet_table_header(const sheet_table *table) {
    return &table->header;
}

static bool covers_a_column(const sheet_header *header, sheet_range range) {
    size_t low = 0;
    for (size_t high = header->n_columns; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (header->columns[middle].number < range.first.column)
            low = middle + 1;
        else
            high = middle;
    }
    return low < header->n_columns && header->columns[low].number <= range.last.column;
}

static bool covers_rows(sheet_range range, uint32_t first, uint32_t last) {
    return first <= last && range.first.row <= last && range.last.row >= first;
}

/* Merged names count too: all but the first are empty, which would end the columns there. */
static void report_merged(const sheet_table *table) {
    const sheet_header *header = &table->header;
    size_t count = 0;
    const sheet_range *ranges = sheet_rows_merged(table->rows, &count);
    for (size_t i = 0; i < count; i++) {
        sheet_range range = ranges[i];
        bool is_in_data = covers_rows(range, table->first_data_row, table->last_data_row);
        bool is_in_names = range.first.column != range.last.column &&
                           covers_rows(range, header->names_row, header->names_row);
        if ((!is_in_data && !is_in_names) || !covers_a_column(header, range))
            continue;
        dv_error error;
        dv_fail(&error, DV_ERROR_FORMAT,
                "the cells %s:%s are merged, so only the first holds a value: unmerge them and "
                "fill in each",
                sheet_address_of(range.first).text, sheet_address_of(range.last).text);
        report_at(&table->reporter, range.first, &error);
    }
}

/* An unquoted separator pushes a CSV line's last cell past the header, even an empty one. Only
 * separators that trail every data row alike are harmless. */
static bool is_too_long(sheet_table *table, const sheet_row *row) {
    if (!table->data_width)
        table->data_width = row->n_fields;
    if (row->n_fields <= table->names_width)
        return false;
    for (size_t i = row->n_cells; i-- > 0 && row->cells[i].place.column > table->names_width;)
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

sheet_step sheet_table_next(sheet_table *table, sheet_row *row) {
    while (!table->is_done) {
        sheet_step step = next_grid_row(table, row);
        if (step != SHEET_ROW)
            return step;
        if (row->number < table->first_data_row || !line_up(table, row))
            continue;
        table->last_data_row = row->number;
        if (!is_too_long(table, row)) {
            row->cells = table->cells;
            row->n_cells = table->header.n_columns;
            return SHEET_ROW;
        }
        sheet_report_long_row(&table->reporter, row, table->names_width);
    }
    return SHEET_END;
}

void sheet_table_close(sheet_table *table) {
    if (!table)
        return;
    sheet_rows_close(table->rows);
    dv_arena_release(&table->arena);
    free(table);
}
