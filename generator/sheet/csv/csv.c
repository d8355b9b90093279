/* CSV and TSV: finds the separator, and splits the text into cells. */
#include "sheet/csv/csv.h"

#include "sheet/csv/encoding.h"
#include "sheet/csv/formula_errors.h"

#include <stdlib.h>

typedef struct cursor {
    const char *at;
    const char *end;
    char separator;
} cursor;

typedef struct field {
    dv_span text; /* within its quotes, if it has them */
    bool is_quoted;
    bool is_last; /* of its line */
} field;

typedef enum field_status { FIELD_OK, FIELD_UNCLOSED, FIELD_TEXT_AFTER_QUOTE } field_status;

static bool ends_field(const cursor *input, const char *at) {
    return at == input->end || *at == input->separator || *at == '\n' || *at == '\r';
}

static const char *skip_blanks(const char *at, const char *end) {
    while (at < end && *at == ' ')
        at++;
    return at;
}

/* LF, CR, CRLF, and the CR CR LF of a file whose line ends were converted twice. */
static const char *skip_line_end(const char *at, const char *end) {
    if (end - at >= 3 && memcmp(at, "\r\r\n", 3) == 0)
        return at + 3;
    return at + (end - at >= 2 && at[0] == '\r' && at[1] == '\n' ? 2 : 1);
}

static field_status scan_quoted(cursor *input, const char *quote, field *found) {
    const char *close = quote + 1;
    while ((close = memchr(close, '"', (size_t)(input->end - close))) != NULL &&
           close + 1 < input->end && close[1] == '"')
        close += 2;
    if (!close)
        return FIELD_UNCLOSED;
    const char *after = skip_blanks(close + 1, input->end);
    if (!ends_field(input, after))
        return FIELD_TEXT_AFTER_QUOTE;
    *found = (field){.text = {quote + 1, (size_t)(close - quote - 1)}, .is_quoted = true};
    input->at = after;
    return FIELD_OK;
}

/* Moves past a field and what ends it. One whose quotes are wrong is taken as it stands. */
static field_status scan_field(cursor *input, field *found) {
    const char *start = input->at;
    const char *first = skip_blanks(start, input->end);
    bool opens_quote = first < input->end && *first == '"';
    field_status status = opens_quote ? scan_quoted(input, first, found) : FIELD_OK;
    if (!opens_quote || status != FIELD_OK) {
        const char *at = start;
        while (!ends_field(input, at))
            at++;
        *found = (field){.text = {start, (size_t)(at - start)}};
        input->at = at;
        /* Some programs write TSV with no quoting at all, so "Axe" blade is just that. */
        if (status == FIELD_TEXT_AFTER_QUOTE && input->separator == '\t' &&
            memchr(first + 1, '"', (size_t)(at - first - 1)))
            status = FIELD_OK;
    }
    found->is_last = input->at == input->end || *input->at != input->separator;
    if (input->at < input->end)
        input->at = skip_line_end(input->at, input->end);
    return status;
}

/* Finding the separator. Cells are full of commas and semicolons, so counting those misleads. The
 * right one splits some line into plain names, and the lines after it into as many fields. */

enum { SAMPLE_LINES = 48, SAMPLE_BYTES = 1 << 20 };

typedef struct line_shape {
    size_t n_fields; /* SIZE_MAX if its quotes are wrong */
    bool is_blank;
    bool has_only_names;
    bool is_spaced; /* as in: id, name, rarity */
} line_shape;

static bool could_be_name(const field *found) {
    dv_span name = dv_span_trim(found->text);
    if (found->is_quoted || !name.size || name.text[0] == '#')
        return true;
    for (size_t i = 0; i < name.size; i++)
        if (strchr(",;\t=", name.text[i]))
            return false;
    return !dv_is_digit(name.text[0]);
}

static line_shape scan_shape(cursor *input) {
    line_shape shape = {0, true, true, true};
    bool is_well_formed = true;
    for (field found = {0}; !found.is_last; shape.n_fields++) {
        shape.is_spaced &= !shape.n_fields || (input->at < input->end && *input->at == ' ');
        is_well_formed &= scan_field(input, &found) == FIELD_OK;
        shape.is_blank &= !found.text.size;
        shape.has_only_names &= could_be_name(&found);
    }
    return is_well_formed ? shape : (line_shape){.n_fields = SIZE_MAX};
}

static int score_header(const line_shape *lines, int count, int header) {
    int score = 3 - header;
    bool is_confirmed = false;
    for (int i = header + 1; i < count; i++) {
        /* A title with commas, above a header that they do not split. */
        if (!is_confirmed && lines[i].n_fields == 1 && !lines[i].has_only_names)
            return score > 0;
        is_confirmed |= lines[i].n_fields == lines[header].n_fields;
        if (lines[i].n_fields == lines[header].n_fields)
            score += 2;
        else if (lines[i].n_fields > lines[header].n_fields)
            score -= score > 2; /* a bad line is to be reported, and must not hide the header */
        else
            score += lines[i].n_fields > 1;
    }
    return score;
}

typedef struct layout {
    int score;
    char separator;
    bool is_spaced;
} layout;

static layout try_separator(dv_span text, char separator) {
    cursor input = {text.text, text.text + (text.size < SAMPLE_BYTES ? text.size : SAMPLE_BYTES),
                    separator};
    line_shape lines[SAMPLE_LINES];
    int count = 0;
    while (count < SAMPLE_LINES && input.at < input.end) {
        lines[count] = scan_shape(&input);
        count += !lines[count].is_blank;
    }
    layout best = {0, separator, false};
    for (int i = 0; i < count; i++) {
        int score =
            lines[i].has_only_names && lines[i].n_fields > 1 ? score_header(lines, count, i) : 0;
        if (score > best.score)
            best = (layout){score, separator, lines[i].is_spaced};
    }
    return best;
}

static layout find_layout(dv_span text, char likely) {
    layout best = try_separator(text, likely);
    /* A .tsv file of one column may hold commas, and no tab to show that they are text. */
    if (likely == '\t')
        best.score += 2;
    for (const char *separator = ",;\t"; *separator; separator++) {
        layout other = try_separator(text, *separator);
        if (other.score > best.score)
            best = other;
    }
    return best;
}

/* Takes Excel's "sep=;" line, which is no row of the sheet. */
static char take_separator_line(dv_span *text) {
    dv_span rest = dv_span_after(*text, dv_span_starts(*text, "\""));
    if (!dv_span_starts(rest, "sep=") || rest.size < 5 || !strchr(",;\t|", rest.text[4]))
        return '\0';
    cursor input = {rest.text + 5, rest.text + rest.size, '\n'};
    while (!ends_field(&input, input.at))
        input.at++;
    if (input.at < input.end)
        input.at = skip_line_end(input.at, input.end);
    *text = (dv_span){input.at, (size_t)(input.end - input.at)};
    return rest.text[4];
}

static void find_decimal_marks(csv_file *file) {
    dv_span text = file->text;
    cursor input = {text.text, text.text + (text.size < SAMPLE_BYTES ? text.size : SAMPLE_BYTES),
                    ';'};
    field found = {0};
    for (uint32_t column = 1; input.at < input.end; column = found.is_last ? 1 : column + 1) {
        scan_field(&input, &found);
        decimal_marks_add(&file->marks, column, found.text);
    }
}

bool csv_open(csv_file *file, dv_span bytes, const char *encoding, char likely_separator,
              size_t max_bytes, dv_error *error) {
    if (!sheet_decode(&bytes, encoding, max_bytes, &file->decoded, error))
        return false;
    if (sheet_span_ends(bytes, "\x1A")) /* DOS's end of file */
        bytes.size--;
    char stated = take_separator_line(&bytes);
    layout found = stated ? try_separator(bytes, stated) : find_layout(bytes, likely_separator);
    file->separator = found.separator;
    file->is_spaced = found.is_spaced;
    file->text = bytes;
    if (file->separator == ';')
        find_decimal_marks(file);
    return true;
}

/* Reading. */

typedef struct csv_reader {
    cursor input;
    const csv_file *file;
    uint32_t row;
    dv_buffer unquoted;
} csv_reader;

/* Line ends within a cell become LF, so that a file means the same however it was checked out. */
static bool unquote(dv_span *text, dv_buffer *out) {
    out->size = 0;
    if (!dv_buffer_reserve(out, text->size))
        return false;
    const char *end = text->text + text->size;
    for (const char *at = text->text; at < end;) {
        if (*at == '\r') {
            out->data[out->size++] = '\n';
            at = skip_line_end(at, end);
        } else {
            out->data[out->size++] = *at;
            at += *at == '"' ? 2 : 1;
        }
    }
    *text = (dv_span){out->data, out->size};
    return true;
}

static sheet_cell_kind kind_of(dv_span text) {
    if (!text.size || (text.text[0] != '#' && text.text[0] != 'E' && text.text[0] != '='))
        return SHEET_CELL_TEXT;
    if (dv_span_starts(text, "=dispimg(")) /* from WPS */
        return SHEET_CELL_PICTURE;
    return csv_is_formula_error(text) ? SHEET_CELL_ERROR : SHEET_CELL_TEXT;
}

static bool read_cell(sheet_rows *rows, csv_reader *reader, sheet_place place, field *found) {
    field_status status = scan_field(&reader->input, found);
    if (status != FIELD_OK)
        return dv_fail(&rows->error, DV_ERROR_SYNTAX,
                       "the quote that opens cell %s %s: in a CSV file, put the whole cell in "
                       "quotes and double each quote within it",
                       sheet_address_of(place).text,
                       status == FIELD_UNCLOSED ? "is never closed"
                                                : "is closed before the cell ends");
    if (place.column > SHEET_MAX_COLUMNS)
        return dv_fail(&rows->error, DV_ERROR_LIMIT, "the line is over the limit of %u columns",
                       SHEET_MAX_COLUMNS);
    dv_span text = found->text;
    if (reader->file->is_spaced && place.column > 1 && !found->is_quoted)
        text = dv_span_after(text, dv_span_starts(text, " "));
    if (text.size / 3 > rows->limits.max_row_bytes)
        return dv_fail_row_size(&rows->error, rows->limits.max_row_bytes);
    if (found->is_quoted && !unquote(&text, &reader->unquoted))
        return dv_fail_memory(&rows->error);
    sheet_cell cell = {text.text, text.size, place, kind_of(text),
                       reader->input.separator == ';'
                           ? decimal_marks_flags(&reader->file->marks, place.column, text)
                           : 0};
    return sheet_rows_add_cell(rows, &cell, false);
}

static bool read_line(sheet_rows *rows) {
    csv_reader *reader = rows->reader;
    if (reader->input.at == reader->input.end) {
        rows->is_done = true;
        return true;
    }
    sheet_place place = {++reader->row, 0};
    for (field found = {0}; !found.is_last;) {
        place.column++;
        if (!read_cell(rows, reader, place, &found))
            return dv_error_at(&rows->error, "row", place.row);
    }
    return sheet_rows_end_row(rows, place.row, place.column);
}

static void release_reader(void *context) {
    csv_reader *reader = context;
    dv_buffer_free(&reader->unquoted);
    free(reader);
}

bool csv_start(const csv_file *file, sheet_rows *rows) {
    csv_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return dv_fail_memory(&rows->error);
    reader->input = (cursor){file->text.text, file->text.text + file->text.size, file->separator};
    reader->file = file;
    rows->reader = reader;
    rows->fill = read_line;
    rows->release = release_reader;
    return true;
}
