/* Warnings about data that lies where the header or its titles should be. */
#include "sheet/header_doubts.h"

#include "sheet/data_likeness.h"

#include <stdio.h>

/* The warning for a filled cell in that column, or NULL if the column is read or holds notes. */
static const char *why_unread(const sheet_row *names, const sheet_header *header, uint32_t column) {
    sheet_cell name = sheet_row_cell(names, column);
    if (sheet_cell_is_blank(&name))
        return "this column has no name, so it is not read: give it a name, or name it # if it "
               "holds notes";
    if (sheet_is_note(&name) ||
        (header->n_columns && column <= header->columns[header->n_columns - 1].number))
        return NULL;
    return "this column is not read, because the table ends at the first column without a name; "
           "name that column # to read the ones after it, or start this one's name with #";
}

void sheet_warn_of_unread(const sheet_row *names, const sheet_header *header, const sheet_row *row,
                          const sheet_reporter *reporter) {
    uint32_t first = header->n_columns ? header->columns[0].number : 1;
    uint32_t last = header->n_columns ? header->columns[header->n_columns - 1].number : 0;
    if (row->n_cells && row->cells[0].place.column >= first &&
        row->cells[row->n_cells - 1].place.column <= last)
        return;
    for (const sheet_cell *cell = row->cells; cell < DV_END(row->cells, row->n_cells); cell++) {
        if ((cell->place.column >= first && cell->place.column <= last) ||
            sheet_cell_is_blank(cell) || cell->flags & SHEET_CELL_TOTALS)
            continue;
        const char *why = why_unread(names, header, cell->place.column);
        if (why)
            sheet_warn(reporter, cell, why);
    }
}

static size_t count_values(const sheet_row *row, size_t *n_filled) {
    size_t count = 0;
    for (const sheet_cell *cell = row->cells; cell < DV_END(row->cells, row->n_cells); cell++) {
        *n_filled += !sheet_cell_is_blank(cell);
        count += sheet_cell_is_value(cell);
    }
    return count;
}

static const sheet_cell *first_filled(const sheet_row *row) {
    const sheet_cell *cell = row->cells;
    while (cell + 1 < row->cells + row->n_cells && sheet_cell_is_blank(cell))
        cell++;
    return cell;
}

/* A title is a line of text, a label with its value, or the columns' captions. Anything that could
 * be a row of this table or of another one is not. */
static void warn_of_titles(const sheet_top *top, size_t n_titles, const sheet_header *header,
                           const dv_message *row_type, const sheet_reporter *reporter) {
    char message[160];
    snprintf(message, sizeof message,
             "this row looks like data, but is above the header at %s and is not exported: move it "
             "below the header, or start it with #",
             sheet_address_of((sheet_place){header->names_row, header->columns[0].number}).text);
    bool is_in_table = false;
    uint32_t last_wide_row = 0;
    for (const sheet_row *row = top->rows; row < DV_END(top->rows, n_titles); row++) {
        const sheet_cell *first = first_filled(row);
        if (sheet_is_note(first) || sheet_span_ends(sheet_cell_trimmed(first), ":"))
            continue;
        size_t n_filled = 0;
        size_t n_values = count_values(row, &n_filled);
        bool follows_wide_row = last_wide_row && last_wide_row + 1 == row->number;
        is_in_table |= sheet_row_is_types(row);
        data_likeness likeness = sheet_compare_with_data(top, row, header, row_type);
        bool is_like_row = n_filled > 1 ? likeness.n_fitting >= likeness.n_unfitting
                                        : header->n_columns == 1 && likeness.n_fitting;
        bool could_be_row = likeness.has_key && (likeness.key_fits || is_like_row);
        if (is_in_table || could_be_row || (n_values && n_filled > (follows_wide_row ? 1U : 2U)))
            sheet_warn(reporter, first, message);
        /* An earlier header with fewer columns. A caption would not be spelled the same. */
        const sheet_column *key = &header->columns[header->key];
        sheet_cell name = sheet_row_cell(row, key->number);
        is_in_table |= name.size == strlen(key->name) && !memcmp(name.text, key->name, name.size);
        last_wide_row = n_filled > 1 ? row->number : 0;
    }
}

/* Under a header of three rows, the first row of data is read as comments. */
static void warn_of_data_in_comments(const sheet_top *top, const sheet_row *comments,
                                     const sheet_header *header, const dv_message *row_type,
                                     const sheet_reporter *reporter) {
    data_likeness likeness = sheet_compare_with_data(top, comments, header, row_type);
    /* Its key may be missing or marked with #, if it has numbers and nothing else is amiss. */
    sheet_cell key = sheet_row_cell(comments, header->columns[header->key].number);
    size_t n_filled = 0;
    if ((sheet_cell_is_blank(&key) || sheet_is_note(&key)) && count_values(comments, &n_filled) &&
        n_filled > 1 && !likeness.has_key) {
        likeness.has_key = true;
        likeness.n_unfitting -= sheet_is_note(&key);
    }
    if (!likeness.has_key || !likeness.n_fitting || sheet_starts_comment(first_filled(comments)) ||
        likeness.n_unfitting >
            (likeness.key_fits ? likeness.n_fitting : (likeness.n_fitting - 1) / 2))
        return;
    sheet_cell cell = sheet_row_cell(comments, likeness.first_fitting);
    sheet_warn(reporter, &cell,
               "this row looks like data, but the header's fourth row holds comments and is not "
               "exported; if it is data, insert a blank row above it");
}

/* Without the row of types, the rest of a header is read as data. */
static void warn_of_options_in_data(const sheet_row *row, const sheet_header *header,
                                    const sheet_reporter *reporter) {
    sheet_cell key = sheet_row_cell(row, header->columns[header->key].number);
    dv_span text = sheet_cell_trimmed(&key);
    if (text.size >= 2 && memcmp(text.text, "pk", 2) == 0 &&
        (text.size == 2 || strchr(",:", text.text[2])))
        sheet_warn(reporter, &key,
                   "this row looks like the header's options, but is read as data because the "
                   "header has no row of types: add that row, or keep only the names");
}

void sheet_warn_of_header(const sheet_top *top, const sheet_header *header,
                          const dv_message *row_type, const sheet_reporter *reporter) {
    size_t names = 0;
    while (names < top->n_rows && top->rows[names].number != header->names_row)
        names++;
    /* Without columns there are no data rows, whose cells are looked at later. */
    uint32_t n_rows = header->has_types ? SHEET_COMMENTS_ROW + 1 : 1;
    for (size_t i = names; i < top->n_rows; i++)
        if (!header->n_columns || top->rows[i].number - header->names_row < n_rows)
            sheet_warn_of_unread(&top->rows[names], header, &top->rows[i], reporter);
    if (!header->n_columns)
        return;
    warn_of_titles(top, names, header, row_type, reporter);
    sheet_row last = sheet_top_row_below(top, names, header->has_types ? SHEET_COMMENTS_ROW : 1);
    if (header->has_types)
        warn_of_data_in_comments(top, &last, header, row_type, reporter);
    else
        warn_of_options_in_data(&last, header, reporter);
}
