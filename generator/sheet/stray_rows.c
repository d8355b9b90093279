/* Rows among the data that are something else: a second header, totals, or a comment. */
#include "sheet/stray_rows.h"

/* A title may stand between the blank row and the names. */
enum { MOST_ROWS_FROM_GAP_TO_TYPES = 3 };

static bool is_colour(dv_span text) {
    for (size_t i = 1; i < text.size; i++)
        if (dv_hex_value(text.text[i]) < 0)
            return false;
    return text.size == strlen("#rrggbb") || text.size == strlen("#rrggbbaa");
}

enum { WATCHED_COLUMNS = 64 };

/* The columns that hold words and no numbers, down to the first blank row. */
static uint64_t find_word_columns(const sheet_top *top, const sheet_header *header,
                                  uint32_t last_header_row) {
    uint64_t filled = 0;
    uint64_t with_values = 0;
    for (const sheet_row *row = top->rows; row < DV_END(top->rows, top->n_rows); row++) {
        if (row->number <= last_header_row)
            continue;
        if (filled && row->number > row[-1].number + 1)
            break;
        for (size_t i = 0; i < header->n_columns && i < WATCHED_COLUMNS; i++) {
            sheet_cell cell = sheet_row_cell(row, header->columns[i].number);
            filled |= (uint64_t)(cell.size > 0) << i;
            with_values |= (uint64_t)sheet_cell_is_value(&cell) << i;
        }
    }
    return filled & ~with_values;
}

/* What may tell a heading or a note from the keys around it. */
enum { HAS_SPACE = 1, STARTS_WITH_CAPITAL = 2, STARTS_NON_ASCII = 4, IS_DECORATED = 8 };

static unsigned traits_of(dv_span text) {
    unsigned char start = (unsigned char)text.text[0];
    unsigned traits = memchr(text.text, ' ', text.size) ? HAS_SPACE : 0U;
    if (start >= 'A' && start <= 'Z')
        traits |= STARTS_WITH_CAPITAL;
    if (start > '~')
        traits |= STARTS_NON_ASCII;
    if (text.size > 2 && (strchr("-=*[<(", start) || sheet_span_ends(text, ":")))
        traits |= IS_DECORATED;
    return traits;
}

static bool holds_one_cell(const sheet_row *row) {
    size_t n_filled = 0;
    for (size_t i = 0; i < row->n_cells && n_filled < 2; i++)
        n_filled += row->cells[i].size > 0;
    return n_filled == 1;
}

static void sample_key(stray_finder *finder, const sheet_row *row) {
    sheet_cell key = sheet_row_cell(row, finder->header->columns[finder->header->key].number);
    if (sheet_cell_is_blank(&key) || holds_one_cell(row))
        return;
    finder->n_sample_keys++;
    finder->key_traits |= traits_of(sheet_cell_trimmed(&key));
}

stray_finder stray_finder_start(const sheet_top *top, const sheet_header *header,
                                const sheet_reporter *reporter) {
    uint32_t last_header_row = header->names_row + (header->has_types ? SHEET_COMMENTS_ROW : 0);
    stray_finder finder = {.header = header, .reporter = reporter};
    size_t n_rows = 0;
    size_t n_tags = 0;
    size_t n_slashes = 0;
    for (size_t i = 0; i < top->n_rows && header->n_columns; i++) {
        sheet_cell first = sheet_row_cell(&top->rows[i], header->columns[0].number);
        if (top->rows[i].number <= last_header_row || !first.size || sheet_starts_comment(&first))
            continue;
        n_rows++;
        n_tags += first.text[0] == '#';
        n_slashes += dv_span_starts(sheet_cell_span(&first), "//");
        sample_key(&finder, &top->rows[i]);
    }
    finder.word_columns = find_word_columns(top, header, last_header_row);
    finder.hash_is_data = n_tags > 2 && n_tags == n_rows;
    finder.slashes_are_data = n_slashes > 2 && n_slashes == n_rows;
    return finder;
}

/* The warning for a mark that was probably meant to comment the row out, or NULL. */
static const char *doubt_comment_mark(const stray_finder *finder, const sheet_row *row) {
    const sheet_cell *first = row->cells;
    dv_span text = sheet_cell_trimmed(first);
    if (sheet_is_note(first) && !is_colour(text) &&
        (!finder->hash_is_data || memchr(text.text, ' ', text.size)))
        return "a single # does not make a comment, so this row is read as data: start it with ## "
               "to leave it out";
    if (dv_span_starts(text, "//") && !finder->slashes_are_data)
        return "// does not make a comment, so this row is read as data: start it with ## to leave "
               "it out";
    if (dv_span_starts(text, "＃"))
        return "the wide ＃ does not make a comment, so this row is read as data: start it with ## "
               "to leave it out";
    return NULL;
}

static void warn_of_hashes_in_key(const stray_finder *finder, const sheet_row *row) {
    const sheet_cell *key = &row->cells[finder->header->key];
    if (finder->header->key && sheet_starts_comment(key))
        sheet_warn(finder->reporter, key,
                   "## makes a comment only in the first cell, so this row is read as data: move "
                   "the ## there to leave it out");
}

/* A key such as total, in lower case, is more likely a name that the game uses. */
static bool says_total(const sheet_cell *cell) {
    static const char *const words[] = {
        "total", "totals", "grand total", "subtotal", "sum",  "average", "summe", "gesamt", "Итого",
        "합계",  "총계",   "소계",        "合計",     "総計", "小計",    "合计",  "总计",   "小计"};
    if (cell->kind != SHEET_CELL_TEXT || cell->size > 16 || dv_is_digit(cell->text[0]) ||
        (cell->text[0] >= 'a' && cell->text[0] <= 'z'))
        return false;
    dv_span text = sheet_cell_trimmed(cell);
    text.size -= sheet_span_ends(text, ":");
    for (size_t i = 0; i < DV_COUNT(words); i++)
        if (dv_span_is(text, words[i]))
            return true;
    return false;
}

static void warn_of_totals(const stray_finder *finder, const sheet_row *row) {
    const sheet_cell *key = &row->cells[finder->header->key];
    bool is_labelled = says_total(key);
    for (const sheet_cell *cell = row->cells; cell < DV_END(row->cells, row->n_cells) && key->size;
         cell++) {
        if (cell->flags & SHEET_CELL_SUM || (is_labelled && sheet_cell_is_value(cell))) {
            sheet_warn(finder->reporter, key,
                       "this row looks like the totals of the rows above, but is read as data: "
                       "start it with ## to leave it out");
            return;
        }
    }
}

/* A row may well have only its key, so a plain word needs more evidence than --- Bows --- does. */
static bool is_unlike_keys(const stray_finder *finder, dv_span key) {
    unsigned new_traits = traits_of(key) & ~finder->key_traits;
    if (new_traits & IS_DECORATED)
        return finder->n_sample_keys > 0;
    return new_traits && finder->n_sample_keys > 1 && finder->header->n_columns > 2;
}

/* Text alone in its row that is unlike the keys of full rows; or a sentence below a blank row,
 * where the keys so far were single words. */
static void warn_of_note(stray_finder *finder, const sheet_row *row, bool follows_gap) {
    const sheet_cell *key = &row->cells[finder->header->key];
    bool is_sentence = !finder->keys_have_spaces && memchr(key->text, ' ', key->size);
    bool stands_apart = follows_gap || finder->last_note_row + 1 == row->number;
    if (holds_one_cell(row) && !sheet_cell_is_blank(key) && !sheet_is_note(key) &&
        ((is_sentence && stands_apart) || is_unlike_keys(finder, sheet_cell_trimmed(key)))) {
        finder->last_note_row = row->number;
        sheet_warn(finder->reporter, key,
                   "this row looks like a note or a heading, but is read as data: start it with ## "
                   "to leave it out");
    } else if (is_sentence && !sheet_is_note(key)) {
        finder->keys_have_spaces = true;
    }
}

/* Whether most of the row's cells are names of the header, in their own column or the next few.
 * Among texts, where any word may stand, all must be, each in its own column. */
static bool repeats_names(const sheet_header *header, const sheet_row *row) {
    enum { MOST_MOVED = 8 };
    size_t n_filled = 0;
    size_t n_names = 0;
    for (size_t i = 0; i < row->n_cells; i++) {
        bool is_name = false;
        for (size_t k = i > MOST_MOVED ? i - MOST_MOVED : 0;
             k < row->n_cells && k <= i + MOST_MOVED; k++)
            is_name |= (k == i || !header->holds_texts) &&
                       sheet_repeats_name(&row->cells[i], &header->columns[k]);
        n_filled += row->cells[i].size > 0;
        n_names += is_name;
    }
    return header->holds_texts ? n_names == row->n_cells : n_names > 1 && n_names * 2 > n_filled;
}

/* A name of this header, or one that many tables have. */
static bool is_usual_name(const sheet_header *header, const sheet_cell *cell) {
    static const char *const words[] = {"id",   "key",  "name",  "code",  "type",       "kind",
                                        "text", "desc", "value", "title", "description"};
    dv_span text = sheet_cell_trimmed(cell);
    bool is_usual = sheet_span_ends(text, "_id") ||
                    (text.size > 2 && memcmp(text.text + text.size - 2, "Id", 2) == 0);
    for (size_t i = 0; i < DV_COUNT(words); i++)
        is_usual |= dv_span_is(text, words[i]);
    for (size_t i = 0; i < header->n_columns && i < WATCHED_COLUMNS; i++)
        is_usual |= sheet_repeats_name(cell, &header->columns[i]);
    return is_usual;
}

static void warn_of_names_at(const stray_finder *finder, sheet_cell cell) {
    sheet_warn(finder->reporter, &cell,
               "this row looks like the names of a second table, but is read as data: move that "
               "table to a sheet of its own, or remove the blank row above if it is data");
}

/* Any word is a value of a string column, so a second row of names is no error there. It shows by
 * its words, or by numbers below it where the table had none. */
static void warn_of_names(stray_finder *finder, const sheet_row *row) {
    size_t n_filled = 0;
    size_t n_usual = 0;
    uint64_t filled = 0;
    const sheet_cell *first = NULL;
    for (size_t i = 0; i < row->n_cells && i < WATCHED_COLUMNS; i++) {
        const sheet_cell *cell = &row->cells[i];
        if (sheet_cell_is_blank(cell))
            continue;
        if (sheet_cell_is_value(cell))
            return;
        first = first ? first : cell;
        n_filled++;
        n_usual += is_usual_name(finder->header, cell);
        filled |= UINT64_C(1) << i;
    }
    if (n_filled > 1 && (is_usual_name(finder->header, first) || n_usual * 2 >= n_filled))
        warn_of_names_at(finder, *first);
    else if (n_filled > 1)
        finder->maybe_names = filled & finder->word_columns;
}

static void warn_of_numbers_below_names(const stray_finder *finder, const sheet_row *row) {
    for (size_t i = 0; i < row->n_cells && i < WATCHED_COLUMNS; i++) {
        if (finder->maybe_names >> i & 1 && sheet_cell_is_value(&row->cells[i])) {
            warn_of_names_at(finder, sheet_empty_cell(row->number - 1, row->cells->place.column));
            return;
        }
    }
}

static bool fail_second_header(const stray_finder *finder, const sheet_cell *cell,
                               uint32_t names_row) {
    const sheet_header *header = finder->header;
    dv_error error;
    dv_fail(
        &error, DV_ERROR_FORMAT,
        "a second table starts with the header at %s, but a sheet holds one table, and its "
        "header is at %s: move the second table to a sheet of its own, or start its rows with ##",
        sheet_address_of((sheet_place){names_row, cell->place.column}).text,
        sheet_address_of((sheet_place){header->names_row, header->columns[0].number}).text);
    finder->reporter->report(finder->reporter->context, cell, &error);
    return false;
}

bool stray_finder_check(stray_finder *finder, const sheet_row *row) {
    uint32_t previous = finder->previous_row;
    bool follows_gap = previous && row->number > previous + 1;
    finder->previous_row = row->number;
    if (follows_gap)
        finder->row_after_gap = row->number;
    else if (finder->maybe_names)
        warn_of_numbers_below_names(finder, row);
    finder->maybe_names = 0;
    const sheet_cell *first = row->cells;
    while (!first->size)
        first++;
    if (first->kind == SHEET_CELL_TEXT && !dv_is_digit(first->text[0])) {
        if ((follows_gap || sheet_repeats_name(first, finder->header->columns)) &&
            repeats_names(finder->header, row))
            return fail_second_header(finder, first, row->number);
        if (previous && !follows_gap && !finder->header->holds_texts && sheet_row_is_types(row)) {
            if (finder->row_after_gap &&
                row->number - finder->row_after_gap < MOST_ROWS_FROM_GAP_TO_TYPES)
                return fail_second_header(finder, first, previous);
            sheet_warn(finder->reporter, first,
                       "this row looks like the types of a second table, but is read as data: move "
                       "that table to a sheet of its own");
        }
        if (follows_gap && !finder->header->holds_texts && !(row->number & SHEET_TURNED))
            warn_of_names(finder, row);
        const char *doubt = doubt_comment_mark(finder, row);
        if (doubt)
            sheet_warn(finder->reporter, row->cells, doubt);
        else
            warn_of_note(finder, row, follows_gap);
    }
    warn_of_hashes_in_key(finder, row);
    if (previous && !(row->number & SHEET_TURNED)) /* there, a sum adds up fields */
        warn_of_totals(finder, row);
    return true;
}
