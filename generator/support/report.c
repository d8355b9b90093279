/* Errors, warnings, log lines and progress, as text or as JSON. */
#include "support/report.h"

#include "internal_api.h"
#include "support/os.h"
#include "support/repeats.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct report_entry {
    const char *severity; /* "error", "warning" or "note" */
    report_place place;
    dv_error_code code;
    bool is_strict; /* an error only for --strict */
    const char *field;
    const char *reason;
} report_entry;

typedef struct report_state {
    report_options options;
    size_t errors;
    size_t warnings;
    size_t left_out_rows;
    size_t commented_rows;
    size_t skipped_sheets;
    report_place repeats_sheet;
    repeat_list repeats;
    bool tells_only_errors;
    int progress_width;
    const char *renamed_file;
    const char *shown_file;
} report_state;

static report_state state;

void report_start(const report_options *options) {
    state = (report_state){.options = *options};
}

void report_file_as(const char *path, const char *shown) {
    state.renamed_file = path;
    state.shown_file = shown;
}

void report_only_errors(void) {
    report_flush();
    state.tells_only_errors = true;
}

bool use_colour(FILE *stream) {
    const char *no_colour = getenv("NO_COLOR");
    return os_is_terminal(stream) && !(no_colour && *no_colour);
}

/* Names and texts come from users' files: they must neither break a line nor control a terminal. */
static const char *printable(const char *text, bool keep_controls) {
    size_t size = strlen(text);
    dv_buffer safe = {0};
    append(&safe, "");
    for (size_t i = 0; i < size;) {
        unsigned char byte = (unsigned char)text[i];
        size_t length = dv_utf8_length(text + i, size - i);
        if (length == 0 || (!keep_controls && (byte < 0x20 || byte == 0x7f)))
            need_memory(dv_buffer_format(&safe, "\\x%02x", byte));
        else
            need_memory(dv_buffer_append(&safe, text + i, length));
        i += length ? length : 1;
    }
    const char *result = safe.size == size ? text : alloc_string(safe.data);
    dv_buffer_free(&safe);
    return result;
}

void report_end_progress(void) {
    if (state.progress_width > 0)
        (void)fprintf(stderr, "\r%*s\r", state.progress_width, "");
    state.progress_width = 0;
}

void report_progress(const char *name, size_t rows) {
    if (state.options.json || state.options.quiet || !os_is_terminal(stderr))
        return;
    report_end_progress();
    state.progress_width = fprintf(stderr, "Reading %.48s: %zu rows", printable(name, false), rows);
}

static void add_text(dv_buffer *line, const char *key, const char *text) {
    if (!text)
        return;
    text = printable(text, true);
    need_memory(dv_buffer_format(line, ",\"%s\":", key) &&
                dv_json_append_string(line, text, strlen(text)));
}

static void add_number(dv_buffer *line, const char *key, size_t number) {
    if (number)
        need_memory(dv_buffer_format(line, ",\"%s\":%zu", key, number));
}

static void format_as_json(dv_buffer *line, const report_entry *entry) {
    static const char *const codes[DV_ERROR_LIMIT + 1] = {NULL,     "memory", "io",        "call",
                                                          "syntax", "format", "field",     "value",
                                                          "key",    "rule",   "reference", "limit"};
    const report_place *place = &entry->place;
    need_memory(dv_buffer_format(line, "{\"severity\":\"%s\"", entry->severity));
    add_text(line, "code", entry->is_strict ? "strict" : codes[entry->code]);
    add_text(line, "file", place->file);
    add_text(line, "sheet", place->sheet);
    sheet_place cell = sheet_place_shown(place->cell);
    if (cell.row && cell.column)
        add_text(line, "cell", sheet_address_of(cell).text);
    add_number(line, "row", place->line_is_row ? place->line : cell.row);
    add_number(line, "line", place->line_is_row ? 0 : place->line);
    add_number(line, "column", cell.column ? cell.column : place->column);
    add_text(line, "field", entry->field);
    add_text(line, "text", place->text);
    add_text(line, "message", entry->reason);
    append(line, "}");
}

static const char *format_place(const report_place *place) {
    const char *file = place->file ? place->file : "devian";
    if (place->sheet)
        return alloc_format("%s:%s%s%s", file, place->sheet, place->cell.row ? "!" : "",
                            sheet_address_of(place->cell).text);
    if (place->line && place->column)
        return alloc_format("%s:%zu:%zu", file, place->line, place->column);
    if (place->line)
        return alloc_format("%s:%s%zu", file, place->line_is_row ? "row " : "", place->line);
    return file;
}

static void format_as_text(dv_buffer *line, const report_entry *entry) {
    const char *place = printable(format_place(&entry->place), false);
    if (same_text(entry->severity, "note")) {
        append(line, entry->place.file ? alloc_format("  %s: ", place) : "");
    } else if (use_colour(stderr)) {
        append(line, alloc_format("\033[1m%s:\033[0m \033[1;%dm%s:\033[0m ", place,
                                  entry->code ? COLOUR_RED : COLOUR_YELLOW, entry->severity));
    } else {
        append(line, alloc_format("%s: %s: ", place, entry->severity));
    }
    if (entry->field)
        append(line, alloc_format("%s: ", printable(entry->field, false)));
    append(line, printable(entry->reason, false));
    if (entry->is_strict)
        append(line, " (--strict)");
    const char *text = entry->place.text;
    if (text && *text) {
        dv_phrase quoted = dv_quote(text, strlen(text));
        if (!strstr(entry->reason, quoted.text))
            append(line, alloc_format(" [cell: %s]", quoted.text));
    }
}

static void emit(const report_place *place, report_entry entry) {
    if (state.options.is_silent)
        return;
    if (place)
        entry.place = *place;
    if (same_text(entry.place.file, state.renamed_file))
        entry.place.file = state.shown_file;
    dv_buffer line = {0};
    (state.options.json ? format_as_json : format_as_text)(&line, &entry);
    report_end_progress();
    append(&line, "\n");
    (void)fwrite(line.data, 1, line.size, stderr);
    dv_buffer_free(&line);
}

/* The runtime names the member of dv_options that would let the data pass; here it is a flag. */
static const char *with_flag(const char *reason) {
    static const char *const flags[][2] = {{"max_depth", "--max-depth"},
                                           {"max_row_bytes", "--max-row-bytes"},
                                           {"max_table_bytes", "--max-table-bytes"},
                                           {"allow_unknown_fields", "--allow-unknown-fields"},
                                           {"allow_enum_numbers", "--allow-enum-numbers"},
                                           {"allow_null", "--allow-null"},
                                           {"allow_dff_text", "--allow-dff-text"}};
    for (size_t i = 0; i < DV_COUNT(flags); i++)
        if (strstr(reason, flags[i][0]) && !strstr(reason, flags[i][1]))
            return alloc_format("%s; see %s", reason, flags[i][1]);
    return reason;
}

static bool emit_error(const report_place *place, dv_error_code code, const char *field,
                       const char *reason) {
    state.errors++;
    if (!report_is_full())
        emit(place, (report_entry){.severity = "error",
                                   .code = code,
                                   .field = *field ? field : NULL,
                                   .reason = with_flag(reason)});
    return false;
}

bool report_dv_error(const report_place *place, const dv_error *error) {
    return emit_error(place, error->code, error->path, error->reason);
}

bool report_error(const report_place *place, dv_error_code code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    emit_error(place, code, "", alloc_vformat(format, arguments));
    va_end(arguments);
    return false;
}

/* What is only an error under --strict. */
static void emit_doubt(const report_place *place, const char *severity, const char *reason) {
    if (!state.options.strict) {
        emit(place, (report_entry){.severity = severity, .reason = reason});
        return;
    }
    state.errors++;
    if (!report_is_full())
        emit(place,
             (report_entry){
                 .severity = "error", .code = DV_ERROR_RULE, .is_strict = true, .reason = reason});
}

void report_flush(void) {
    for (size_t i = 0; i < state.repeats.count; i++) {
        const repeat *warning = &state.repeats.repeats[i];
        if (!warning->n_spans)
            continue;
        report_place place = state.repeats_sheet;
        place.cell = (sheet_place){warning->spans[0].first, warning->column};
        state.warnings++;
        emit_doubt(&place, "warning", repeat_describe(warning));
    }
    state.repeats = (repeat_list){0};
}

static bool is_held_back(const report_place *place, const char *cause) {
    if (!place || !place->sheet || !place->cell.column)
        return false;
    if (!same_text(place->file, state.repeats_sheet.file) ||
        !same_text(place->sheet, state.repeats_sheet.sheet)) {
        report_flush();
        state.repeats_sheet =
            (report_place){.file = alloc_string(place->file), .sheet = alloc_string(place->sheet)};
    }
    return repeats_hold_back(&state.repeats, place->cell, cause);
}

void report_vwarning(const report_place *place, const char *format, va_list arguments) {
    bool is_ready = same_text(format, "%s");
    const char *cause = is_ready ? va_arg(arguments, const char *) : format;
    if (state.tells_only_errors || is_held_back(place, cause))
        return;
    state.warnings++;
    emit_doubt(place, "warning", is_ready ? cause : alloc_vformat(format, arguments));
}

void report_warning(const report_place *place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_vwarning(place, format, arguments);
    va_end(arguments);
}

void report_left_out(const report_place *place, size_t n_rows, const char *format, ...) {
    state.left_out_rows += n_rows;
    va_list arguments;
    va_start(arguments, format);
    emit_doubt(place, "note", alloc_vformat(format, arguments));
    va_end(arguments);
}

void report_skipped_sheet(const report_place *place, bool holds_rows) {
    if (state.tells_only_errors)
        return;
    state.skipped_sheets++;
    if (holds_rows && state.options.strict)
        emit_doubt(place, "note",
                   "the sheet holds rows, but is skipped: give it a key, or start its name with #");
}

void report_commented_row(void) {
    state.commented_rows++;
}

bool report_is_clean(void) {
    return !state.warnings && !state.left_out_rows;
}

void report_log(const report_place *place, const char *format, ...) {
    if (state.tells_only_errors)
        return;
    va_list arguments;
    va_start(arguments, format);
    emit(place, (report_entry){.severity = "note", .reason = alloc_vformat(format, arguments)});
    va_end(arguments);
}

size_t report_error_count(void) {
    return state.errors;
}

size_t report_max_errors(void) {
    return state.options.max_errors;
}

bool report_is_full(void) {
    return state.options.max_errors && state.errors > state.options.max_errors;
}

static void add_count(text_list *counts, size_t count, const char *noun, const char *what) {
    if (count)
        list_add(counts, alloc_format("%s%s", plural(count, noun), what));
}

static const char *with_counts(const char *sentence) {
    text_list counts = {0};
    add_count(&counts, state.skipped_sheets, "sheet", " skipped");
    add_count(&counts, state.warnings, "warning", "");
    add_count(&counts, state.left_out_rows, "row", " left out");
    add_count(&counts, state.commented_rows, "row", " commented out");
    for (size_t i = 0; i < counts.count; i++)
        sentence = alloc_format("%.*s%s %s.", (int)strlen(sentence) - ends_with(sentence, "."),
                                sentence, i ? "," : ";", counts.items[i]);
    return sentence;
}

void report_success(const char *format, ...) {
    report_flush();
    report_end_progress();
    va_list arguments;
    va_start(arguments, format);
    if (!state.options.json && !state.options.quiet)
        puts(printable(with_counts(alloc_vformat(format, arguments)), false));
    va_end(arguments);
}

void report_failure(const char *consequence) {
    report_flush();
    report_end_progress();
    if (report_is_full())
        report_log(NULL, "Stopped after %s; there are more (see --max-errors)%s.",
                   plural(state.options.max_errors, "error"), consequence);
    else if (!state.options.json && !state.options.quiet)
        report_log(NULL, "%s%s.", plural(state.errors, "error"), consequence);
}
