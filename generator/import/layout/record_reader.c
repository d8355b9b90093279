/* Groups a sheet's rows into records. A row continues the record above if a path has [] and each
 * of its key's cells is empty or the same. */
#include "import/layout/record_reader.h"

#include "import/layout/same_value.h"
#include "sheet/vertical.h"

/* A row without a key, below the commented first row of a record. */
typedef struct cut_off_row {
    sheet_place key;
    uint32_t commented;
    bool is_merged; /* its key cell is a part of the commented row's, so it is commented out too */
} cut_off_row;

struct record_reader {
    const sheet_layout *layout;
    const dv_options *options;
    sheet_table *table;
    dv_buffer keyless; /* uint32_t: the rows so far whose record has no key, and is left out */

    /* The rest is for lists over rows. */
    sheet_step step; /* that gave `ahead` */
    sheet_row ahead; /* the next record's first row; no cells before the first is read */
    dv_buffer cells; /* the current record's */
    dv_arena texts;
    size_t text_size;
    dv_buffer starts;      /* uint32_t: the first row of each record so far */
    uint32_t last_key_row; /* the last that had a whole key */
    dv_arena scratch;
    cut_off_row *cut_off; /* reported at the end, when the merged cells are known */
    size_t n_cut_off;
    dv_buffer cut_off_numbers; /* uint32_t: of those rows */
    bool counts_comments;      /* only the first reading of a sheet does */
};

static const sheet_cell *first_row(const record_reader *reader) {
    return (const sheet_cell *)(void *)reader->cells.data;
}

static bool repeats(record_reader *reader, const layout_node *leaf, const sheet_cell *first,
                    const sheet_cell *later) {
    if (!cell_has_value(leaf, later))
        return true;
    dv_arena_reset(&reader->scratch);
    return cells_have_same_value(&reader->scratch, reader->options, &leaf->target, first, later);
}

static bool continues(record_reader *reader, const sheet_row *row) {
    for (size_t i = 0; i < reader->layout->n_keys; i++) {
        const layout_node *key = reader->layout->keys[i];
        if (!repeats(reader, key, &first_row(reader)[key->first_column],
                     &row->cells[key->first_column]))
            return false;
    }
    return true;
}

static bool has_whole_key(const record_reader *reader, const sheet_cell *cells) {
    for (size_t i = 0; i < reader->layout->n_keys; i++) {
        const layout_node *key = reader->layout->keys[i];
        if (!cell_has_value(key, &cells[key->first_column]))
            return false;
    }
    return true;
}

static void report_cut_off_rows(record_reader *reader) {
    for (size_t i = 0; i < reader->n_cut_off; i++) {
        cut_off_row row = reader->cut_off[i];
        if (!row.is_merged)
            cell_error(reader->layout->sheet, sheet_empty_cell(row.key.row, row.key.column),
                       DV_ERROR_KEY,
                       "this has no key, so it continues %s, which is commented out: start it with "
                       "## too, or type its key",
                       sheet_row_name(row.commented).text);
        else if (reader->counts_comments)
            report_commented_row();
    }
}

/* How many of the ascending row numbers are at most `number`. */
static size_t count_up_to(const dv_buffer *numbers, uint32_t number) {
    size_t low = 0;
    for (size_t high = numbers->size / sizeof number; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (((const uint32_t *)(const void *)numbers->data)[middle] <= number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Whether the cells start in the first row of a commented record, and cover more of its rows. */
static bool merges_commented_rows(record_reader *reader, sheet_range range) {
    bool is_commented = false;
    size_t end = count_up_to(&reader->cut_off_numbers, range.last.row);
    for (size_t i = count_up_to(&reader->cut_off_numbers, range.first.row); i < end; i++) {
        cut_off_row *row = &reader->cut_off[i];
        is_commented = row->commented == range.first.row;
        row->is_merged |= is_commented && row->key.column == range.first.column;
    }
    return is_commented;
}

static bool is_key_column(const sheet_layout *layout, uint32_t number) {
    for (size_t i = 0; i < layout->n_keys; i++)
        if (layout->keys[i]->target.column->number == number)
            return true;
    return false;
}

/* Only the first of merged cells has the value, which is how a record's own cells are filled. */
static bool allows_merged(void *context, sheet_range range) {
    record_reader *reader = context;
    const sheet_layout *layout = reader->layout;
    uint32_t above = range.first.row - 1;
    if (count_up_to(&reader->starts, above) == count_up_to(&reader->starts, range.last.row) &&
        merges_commented_rows(reader, range))
        return true;
    if (count_up_to(&reader->keyless, range.last.row) - count_up_to(&reader->keyless, above) ==
        range.last.row - above)
        return true;
    for (size_t i = 0; i < layout->n_leaves; i++)
        if (layout->leaves[i]->is_each_row &&
            layout->leaves[i]->target.column->number == range.first.column)
            return false;
    size_t record = count_up_to(&reader->starts, range.first.row);
    if (range.first.column != range.last.column || record == 0 ||
        record != count_up_to(&reader->starts, range.last.row))
        return false;
    if (record == count_up_to(&reader->starts, above) && is_key_column(layout, range.first.column))
        cell_error(layout->sheet, sheet_empty_cell(range.first.row, range.first.column),
                   DV_ERROR_KEY,
                   "these merged cells have no key of their own, so their items would join the "
                   "record before: type a key, with ## before it to comment the record out");
    return true;
}

record_reader *record_reader_open(const sheet_layout *layout, const dv_options *options) {
    bool is_first = !layout->sheet->were_rows_read;
    sheet_table *table = input_sheet_open_rows(layout->sheet);
    if (!table)
        return NULL;
    record_reader *reader = alloc(1, sizeof *reader);
    *reader = (record_reader){.layout = layout,
                              .options = options,
                              .table = table,
                              .step = SHEET_ROW,
                              .counts_comments = is_first,
                              .texts = dv_arena_make(options),
                              .scratch = dv_arena_make(options)};
    sheet_table_allow_merged(table, (merged_filter){allows_merged, reader});
    return reader;
}

/* A copy, since the sheet's row holds only until the next is read. */
static bool add_row(record_reader *reader, const sheet_row *row, dv_error *error) {
    size_t size = row->n_cells * sizeof *row->cells;
    if (size > reader->options->max_table_bytes - reader->cells.size)
        return dv_fail_table_size(error, reader->options->max_table_bytes);
    sheet_cell *cells = sheet_push(&reader->cells, size);
    need_memory(cells != NULL);
    for (size_t i = 0; i < row->n_cells; i++) {
        cells[i] = row->cells[i];
        reader->text_size += cells[i].size;
        if (!cells[i].size)
            cells[i].text = "";
        else if (!sheet_copy(&reader->texts, sheet_cell_span(&cells[i]), &cells[i].text, error))
            return false;
    }
    return reader->text_size <= reader->options->max_row_bytes ||
           dv_fail_row_size(error, reader->options->max_row_bytes);
}

/* The rows below a record's first must not join the record above when only that one has ##. */
static void read_ahead(record_reader *reader) {
    while ((reader->step = sheet_table_next(reader->table, &reader->ahead)) == SHEET_ROW) {
        uint32_t commented = sheet_table_commented_record_row(reader->table);
        if (has_whole_key(reader, reader->ahead.cells))
            reader->last_key_row = reader->ahead.number;
        if (commented <= reader->last_key_row)
            return;
        sheet_place key = reader->ahead.cells[reader->layout->keys[0]->first_column].place;
        *PUSH(reader->cut_off, reader->n_cut_off) = (cut_off_row){key, commented, false};
        need_memory(dv_buffer_append(&reader->cut_off_numbers, &key.row, sizeof key.row));
    }
    report_cut_off_rows(reader);
}

/* A total or a note below the data has no key either. It stands apart, and leaves empty a cell of
 * an item that the row above fills. */
static void warn_of_loose_row(const record_reader *reader, const sheet_cell *above) {
    const sheet_layout *layout = reader->layout;
    const sheet_cell *cells = reader->ahead.cells;
    if (!sheet_table_follows_blank_row(reader->table) || has_whole_key(reader, cells))
        return;
    const sheet_cell *filled = NULL;
    bool has_fewer = false;
    for (size_t i = 0; i < layout->n_leaves; i++) {
        size_t column = layout->leaves[i]->first_column;
        if (!layout->leaves[i]->is_each_row)
            continue;
        if (sheet_cell_is_blank(&cells[column]))
            has_fewer |= !sheet_cell_is_blank(&above[column]);
        else if (!filled)
            filled = &cells[column];
    }
    if (filled && has_fewer && !(filled->flags & SHEET_CELL_SUM))
        cell_warning(layout->sheet, *filled, "%s",
                     sheet_turn_words(filled->place.row,
                                      "this follows a blank row, but is read as an item of the "
                                      "record above: remove the blank row, or start this row with "
                                      "## if it is a total or a note"));
}

static sheet_step gather_rows(record_reader *reader, sheet_record *record) {
    reader->cells.size = reader->text_size = 0;
    dv_arena_reset(&reader->texts);
    if (reader->step == SHEET_ROW && !reader->ahead.n_cells)
        read_ahead(reader);
    if (reader->step != SHEET_ROW)
        return reader->step;
    *record = (sheet_record){.number = reader->ahead.number, .n_columns = reader->ahead.n_cells};
    need_memory(dv_buffer_append(&reader->starts, &record->number, sizeof record->number));
    do {
        dv_error error;
        if (record->n_rows)
            warn_of_loose_row(reader, first_row(reader) + (record->n_rows - 1) * record->n_columns);
        if (!add_row(reader, &reader->ahead, &error)) {
            cell_report(reader->layout->sheet, &(sheet_cell){.place.row = record->number}, &error);
            return reader->step = SHEET_FAILED;
        }
        record->n_rows++;
        read_ahead(reader);
    } while (reader->step == SHEET_ROW && continues(reader, &reader->ahead));
    record->cells = first_row(reader);
    return SHEET_ROW;
}

static sheet_step take_one_row(record_reader *reader, sheet_record *record) {
    sheet_row row;
    sheet_step step = sheet_table_next(reader->table, &row);
    if (step == SHEET_ROW)
        *record = (sheet_record){row.number, 1, row.n_cells, row.cells};
    return step;
}

sheet_step record_reader_next(record_reader *reader, sheet_record *record) {
    sheet_step step = reader->layout->has_lists_over_rows ? gather_rows(reader, record)
                                                          : take_one_row(reader, record);
    if (step != SHEET_ROW || has_whole_key(reader, record->cells))
        return step;
    for (size_t i = 0; i < record->n_rows; i++)
        need_memory(dv_buffer_append(&reader->keyless, &record_cell(record, i, 0)->place.row,
                                     sizeof(uint32_t)));
    return step;
}

bool record_reader_check(record_reader *reader, const sheet_record *record) {
    const sheet_layout *layout = reader->layout;
    bool ok = true;
    for (size_t row = 1; row < record->n_rows; row++) {
        bool is_keyless = !has_whole_key(reader, record_cell(record, row, 0));
        for (size_t i = 0; i < layout->n_leaves; i++) {
            const layout_node *leaf = layout->leaves[i];
            const sheet_cell *first = record_cell(record, 0, leaf->first_column);
            const sheet_cell *later = record_cell(record, row, leaf->first_column);
            if (leaf->is_each_row && later->flags & SHEET_CELL_SUM && is_keyless)
                cell_warning(
                    layout->sheet, *later,
                    "this looks like the total of the rows above, but is read as an item of "
                    "the record above: start its row with ## to leave it out");
            if (leaf->is_each_row || repeats(reader, leaf, first, later))
                continue;
            dv_error error;
            dv_fail(&error, DV_ERROR_VALUE,
                    "%s continues %s, so this cell must be empty or the same as %s, which %s%s; "
                    "a new record needs a key of its own",
                    sheet_row_name(later->place.row).text, sheet_row_name(record->number).text,
                    sheet_address_of(first->place).text, first->size ? "has " : "is empty",
                    first->size ? dv_quote(first->text, first->size).text : "");
            dv_error_in_field(&error, leaf->label);
            ok = cell_report(layout->sheet, later, &error);
        }
    }
    return ok;
}

void record_reader_close(record_reader *reader) {
    if (!reader)
        return;
    sheet_table_close(reader->table);
    dv_buffer_free(&reader->cells);
    dv_buffer_free(&reader->starts);
    dv_buffer_free(&reader->keyless);
    dv_buffer_free(&reader->cut_off_numbers);
    dv_arena_release(&reader->texts);
    dv_arena_release(&reader->scratch);
}
