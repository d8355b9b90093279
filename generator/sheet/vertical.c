/* Reads a whole sheet, and hands out its columns as rows. A line is a row of the sheet as the
 * designer sees it. */
#include "sheet/vertical.h"

#include "schema/facts.h"
#include "sheet/column_path.h"
#include "sheet/grid/row_queue.h"
#include "sheet/header_find.h"
#include "support/text.h"

#include <stdlib.h>

typedef struct turned_sheet {
    const dv_message *row_type;
    dv_arena arena;
    sheet_row lines[SHEET_MAX_COLUMNS]; /* those that are not blank */
    size_t n_lines;
    size_t first_line; /* below any titles */
    const sheet_row *key_line;
    uint32_t names_column; /* 0 if no cell names a field */
    dv_buffer cells;       /* sheet_cell, at their turned places */
    size_t next_cell;
} turned_sheet;

bool sheet_is_vertical(const dv_message *row_type) {
    const dv_table_facts *table = row_type ? dv_facts_of_message(row_type)->table : NULL;
    return table && table->vertical;
}

static sheet_place turned(sheet_place place) {
    return (sheet_place){place.column | SHEET_TURNED, place.row};
}

static bool keep_line(turned_sheet *sheet, sheet_row line, dv_error *error) {
    sheet_cell *cells = dv_arena_alloc_array(&sheet->arena, line.n_cells, sizeof *cells);
    if (!cells)
        return dv_arena_fail(&sheet->arena, error);
    bool is_blank = true;
    for (size_t i = 0; i < line.n_cells; i++) {
        cells[i] = line.cells[i];
        is_blank = is_blank && sheet_cell_is_blank(&cells[i]);
        if (!sheet_copy(&sheet->arena, sheet_cell_span(&cells[i]), &cells[i].text, error))
            return false;
    }
    if (is_blank)
        return true;
    if (line.number > SHEET_MAX_COLUMNS) {
        dv_fail(error, DV_ERROR_LIMIT, "a vertical sheet may have %u rows", SHEET_MAX_COLUMNS);
        return dv_error_at(error, "row", line.number);
    }
    line.cells = cells;
    sheet->lines[sheet->n_lines++] = line;
    return true;
}

static bool read_lines(turned_sheet *sheet, sheet_rows *source, sheet_rows *rows, dv_error *error) {
    sheet_row line;
    sheet_step step = SHEET_ROW;
    while ((step = sheet_rows_next(source, &line, error)) == SHEET_ROW)
        if (!keep_line(sheet, line, error))
            return false;
    size_t count = 0;
    const sheet_range *merged = sheet_rows_merged(source, &count);
    for (size_t i = 0; i < count; i++) {
        sheet_range range = {turned(merged[i].first), turned(merged[i].last)};
        if (!dv_buffer_append(&rows->merged, &range, sizeof range))
            return dv_fail_memory(error);
    }
    return step == SHEET_END;
}

/* The row's own field that the cell names, or a part of which it names; or NULL. */
static const dv_field *field_named(const turned_sheet *sheet, const sheet_cell *cell) {
    column_path path;
    bool is_name = column_path_resolve(sheet->row_type, sheet_cell_trimmed(cell), &path, NULL);
    return is_name ? path.steps[0].field : NULL;
}

/* The leftmost that names a field. */
static uint32_t find_names_column(const turned_sheet *sheet) {
    uint32_t best = 0;
    for (const sheet_row *line = sheet->lines; line < sheet->lines + sheet->n_lines; line++)
        for (size_t i = 0; i < line->n_cells && (!best || line->cells[i].place.column < best); i++)
            if (field_named(sheet, &line->cells[i]))
                best = line->cells[i].place.column;
    return best;
}

static bool is_title(const turned_sheet *sheet, const sheet_row *line) {
    sheet_cell name = sheet_row_cell(line, sheet->names_column);
    return sheet_is_note(&name) || (line->n_cells == 1 && !field_named(sheet, &name));
}

static void find_header(turned_sheet *sheet) {
    sheet->names_column = find_names_column(sheet);
    while (sheet->names_column && sheet->first_line + 1 < sheet->n_lines &&
           is_title(sheet, &sheet->lines[sheet->first_line]))
        sheet->first_line++;
    sheet->key_line = &sheet->lines[sheet->first_line];
    for (size_t i = sheet->n_lines; i-- > sheet->first_line;) {
        sheet_cell name = sheet_row_cell(&sheet->lines[i], sheet->names_column);
        const dv_field *field = field_named(sheet, &name);
        if (field && field->flags & DV_FIELD_KEY)
            sheet->key_line = &sheet->lines[i];
    }
}

/* The key decides, since a first line of colours starts each value with #. Without a key, the first
 * line does, unless it is a list whose items need none. A ## column stays, to be counted as
 * commented out. */
static bool holds_notes(const turned_sheet *sheet, uint32_t column) {
    sheet_cell head = sheet_row_cell(sheet->key_line, column);
    const sheet_row *first_line = &sheet->lines[sheet->first_line];
    sheet_cell name = sheet_row_cell(first_line, sheet->names_column);
    if (sheet_cell_is_blank(&head) && !sheet_span_find(sheet_cell_span(&name), sheet_span("[]")))
        head = sheet_row_cell(first_line, column);
    return column != sheet->names_column && sheet_is_note(&head) && !sheet_starts_comment(&head);
}

/* An unquoted separator would move a CSV line's values into the next rows. */
static bool check_width(const turned_sheet *sheet, const sheet_row *line, dv_error *error) {
    uint32_t width = sheet->key_line->n_fields;
    const sheet_cell *last = &line->cells[line->n_cells - 1];
    if (!width || last->place.column <= width || sheet_cell_is_blank(last))
        return true;
    dv_fail(error, DV_ERROR_SYNTAX,
            "the line has %u cells, but that of the key has %u: a cell that holds the separator "
            "must be in double quotes",
            (unsigned)line->n_fields, (unsigned)width);
    return dv_error_at(error, "row", line->number);
}

static bool add_cell(turned_sheet *sheet, sheet_cell cell, dv_error *error) {
    cell.place = turned(cell.place);
    cell.flags &= ~(unsigned)SHEET_CELL_SUM; /* of other settings, not of other rows */
    return dv_buffer_append(&sheet->cells, &cell, sizeof cell) || dv_fail_memory(error);
}

static int compare_places(const void *left, const void *right) {
    sheet_place first = ((const sheet_cell *)left)->place;
    sheet_place second = ((const sheet_cell *)right)->place;
    if (first.row != second.row)
        return first.row < second.row ? -1 : 1;
    return (first.column > second.column) - (first.column < second.column);
}

/* A blank line between two groups of settings would end the names, so it gets the name #. */
static bool turn_lines(turned_sheet *sheet, dv_error *error) {
    uint32_t previous = 0;
    for (const sheet_row *line = sheet->lines + sheet->first_line;
         line < sheet->lines + sheet->n_lines; line++) {
        size_t size = sheet->cells.size;
        if (!check_width(sheet, line, error))
            return false;
        for (const sheet_cell *cell = line->cells; cell < DV_END(line->cells, line->n_cells);
             cell++)
            if (!holds_notes(sheet, cell->place.column) && !add_cell(sheet, *cell, error))
                return false;
        if (sheet->cells.size == size)
            continue;
        while (previous && sheet->names_column && ++previous < line->number)
            if (!add_cell(sheet,
                          (sheet_cell){"#", 1, {previous, sheet->names_column}, SHEET_CELL_TEXT, 0},
                          error))
                return false;
        previous = line->number;
    }
    sort(sheet->cells.data, sheet->cells.size / sizeof(sheet_cell), sizeof(sheet_cell),
         compare_places);
    return true;
}

static bool add_next_column(sheet_rows *rows) {
    turned_sheet *sheet = rows->reader;
    const sheet_cell *cells = (const sheet_cell *)(void *)sheet->cells.data;
    size_t count = sheet->cells.size / sizeof *cells;
    rows->is_done = sheet->next_cell == count;
    if (rows->is_done)
        return true;
    uint32_t number = cells[sheet->next_cell].place.row;
    while (sheet->next_cell < count && cells[sheet->next_cell].place.row == number)
        if (!sheet_rows_add_cell(rows, &cells[sheet->next_cell++], true))
            return false;
    return sheet_rows_end_row(rows, number, 0);
}

static void release(void *reader) {
    turned_sheet *sheet = reader;
    dv_arena_release(&sheet->arena);
    dv_buffer_free(&sheet->cells);
    free(sheet);
}

static bool turn(sheet_rows *source, const dv_message *row_type, sheet_rows *rows,
                 dv_error *error) {
    turned_sheet *sheet = calloc(1, sizeof *sheet);
    if (!sheet)
        return dv_fail_memory(error);
    sheet->row_type = row_type;
    sheet->arena = dv_arena_make(&rows->limits);
    rows->reader = sheet;
    rows->fill = add_next_column;
    rows->release = release;
    if (!read_lines(sheet, source, rows, error))
        return false;
    find_header(sheet);
    return turn_lines(sheet, error);
}

sheet_rows *sheet_rows_open_turned(sheet_book *book, size_t index, const dv_message *row_type,
                                   dv_error *error) {
    sheet_rows *source = sheet_rows_open(book, index, error);
    sheet_rows *rows = source ? sheet_rows_new(&sheet_book_options(book)->limits, error) : NULL;
    if (rows && !turn(source, row_type, rows, error)) {
        sheet_rows_close(rows);
        rows = NULL;
    }
    sheet_rows_close(source);
    return rows;
}

const char *sheet_turn_words(uint32_t row, const char *message) {
    static const char *const pairs[][2] = {{" row", " column"},
                                           {" column", " row"},
                                           {" above", " before"},
                                           {" below", " after"},
                                           {" under", " after"}};
    if (!(row & SHEET_TURNED))
        return message;
    char *text = alloc(2 * strlen(message) + 1, 1);
    bool is_quoted = false;
    for (char *end = text; *message;) {
        size_t i = 0;
        while (i < DV_COUNT(pairs) &&
               (is_quoted || strncmp(message, pairs[i][0], strlen(pairs[i][0])) != 0))
            i++;
        dv_span word = i < DV_COUNT(pairs) ? sheet_span(pairs[i][1]) : (dv_span){message, 1};
        is_quoted ^= *message == '"';
        message += i < DV_COUNT(pairs) ? strlen(pairs[i][0]) : 1;
        end = (char *)memcpy(end, word.text, word.size) + word.size;
    }
    return text;
}
