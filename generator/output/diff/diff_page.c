/* Writes the HTML of `devian diff --html`. All that comes from a user passes through add_text. */
#include "output/diff/diff_page.h"

#include "output/diff/diff_grid.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

static const char page_start[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>Changes in game data</title>\n<style>\n"
    ":root { color-scheme: light dark; --page: #fff; --ink: #1f2328; --dim: #656d76;\n"
    "  --line: #d8dee4; --head: #f6f8fa; --added: #116329; --added-fill: #e2fbe8;\n"
    "  --removed: #a40e26; --removed-fill: #ffeeec; --changed: #7d4e00; --changed-fill: #fff6cc }\n"
    "@media (prefers-color-scheme: dark) { :root { --page: #0d1117; --ink: #e6edf3;\n"
    "  --dim: #9198a1; --line: #30363d; --head: #161b22; --added: #56d364; --added-fill: #12261e;\n"
    "  --removed: #ff7b72; --removed-fill: #2d1618; --changed: #e3b341; --changed-fill: #2b2410 } "
    "}\n"
    "body { margin: 24px; background: var(--page); color: var(--ink);\n"
    "  font: 14px/1.45 system-ui, sans-serif }\n"
    "h1 { margin: 0; font-size: 22px } h2 { margin: 26px 0 8px; font-size: 17px }\n"
    "p { margin: 4px 0; color: var(--dim) } code { color: var(--ink); overflow-wrap: anywhere }\n"
    "nav { margin-top: 10px } nav a { display: inline-block; margin: 2px 6px 2px 0;\n"
    "  padding: 2px 10px; border: 1px solid var(--line); border-radius: 6px; color: inherit;\n"
    "  text-decoration: none } nav a:hover { background: var(--head) }\n"
    ".count { margin-left: 8px; padding: 1px 8px; border-radius: 9px; color: var(--dim);\n"
    "  font-size: 12px; font-weight: 400; vertical-align: 2px; white-space: nowrap }\n"
    ".grid { width: fit-content; max-width: 100%; max-height: 85vh; overflow: auto;\n"
    "  border: 1px solid var(--line); border-radius: 6px }\n"
    "table { border-spacing: 0; width: max-content; font-variant-numeric: tabular-nums }\n"
    "thead { position: sticky; top: 0; z-index: 1 } thead th { background: var(--head) }\n"
    "th, td { max-width: 24em; padding: 4px 10px; border-left: 1px solid var(--line);\n"
    "  text-align: left; vertical-align: top; white-space: pre-wrap; overflow-wrap: anywhere }\n"
    "tbody tr > * { border-top: 1px solid var(--line); background: var(--page) }\n"
    "tr > .first { border-left: 0; font-size: 12px; font-weight: 400; vertical-align: middle }\n"
    "tbody .key { font-weight: 600 } .pinned { position: sticky; left: 0 }\n"
    ".pair { text-align: center } .side { padding-top: 0; font-size: 12px; font-weight: 400 }\n"
    ".side, .same, .unset { color: var(--dim) } .number { text-align: right }\n"
    "th.second, td.second { border-left-color: transparent }\n"
    "tr.added > *, td.new, .count.added { background: var(--added-fill) }\n"
    "tr.removed > *, td.old, .count.removed { background: var(--removed-fill) }\n"
    ".added .first, .count.added { color: var(--added) }\n"
    ".removed .first, td.old, .count.removed { color: var(--removed) }\n"
    ".changed .first, .count.changed { color: var(--changed) } td.new { font-weight: 600 }\n"
    ".count.changed, td.percent { background: var(--changed-fill); color: var(--changed) }\n"
    "@media print { .grid { max-height: none; overflow: visible } }\n"
    "</style>\n</head>\n<body>\n<h1>Changes in game data</h1>\n";

static void add_text(dv_buffer *out, const char *text, size_t size) {
    for (size_t at = 0; at < size;) {
        unsigned char byte = (unsigned char)text[at];
        size_t length = dv_utf8_length(text + at, size - at);
        if (length == 0)
            append(out, "&#xFFFD;");
        else if (byte < ' ' && byte != '\n' && byte != '\t') /* as its picture */
            need_memory(dv_buffer_format(out, "&#x24%02X;", byte));
        else if (strchr("&<>\"'", byte))
            need_memory(dv_buffer_format(out, "&#%u;", byte));
        else
            need_memory(dv_buffer_append(out, text + at, length));
        at += length ? length : 1;
    }
}

/* `start` and `end` are ours. */
static void add_element(dv_buffer *out, const char *start, const char *text, const char *end) {
    append(out, start);
    add_text(out, text, strlen(text));
    append(out, end);
}

/* A string is shown as the player would see it, anything else as JSON. */
static void add_value(dv_buffer *out, const char *json) {
    json_t *string = *json == '"' ? json_loads(json, JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL) : NULL;
    if (json_string_length(string) > 0)
        add_text(out, json_string_value(string), json_string_length(string));
    else
        add_text(out, json, strlen(json));
    json_decref(string);
}

/* JSON has 64-bit integers in quotes. */
static bool read_number(const grid_column *column, const char *json, double *number) {
    dv_kind kind = column->field->kind;
    bool is_quoted = json && *json == '"' && (kind == DV_KIND_INT64 || kind == DV_KIND_UINT64);
    return json && dv_parse_double(json + is_quoted, strlen(json) - 2 * (size_t)is_quoted,
                                   number) == DV_NUMBER_OK;
}

/* False if it has no meaning: from zero, or for a reference. */
static bool percent_of(const grid_column *column, const grid_cell *cell, double *percent) {
    double before = 0;
    double after = 0;
    if (!cell->differs || column->field->ref_table ||
        !read_number(column, cell->values[OLD], &before) ||
        !read_number(column, cell->values[NEW], &after) || before == 0)
        return false;
    *percent = (after - before) / fabs(before) * 100;
    return isfinite(*percent);
}

static bool has_percents(const diff_grid *grid, const grid_column *column) {
    double ignored = 0;
    for (size_t i = 0; i < grid->n_lines; i++)
        if (percent_of(column, &column->cells[i], &ignored))
            return true;
    return false;
}

static void add_percent(dv_buffer *out, const grid_column *column, const grid_cell *cell) {
    double percent = 0;
    if (!percent_of(column, cell, &percent)) {
        append(out, "<td class=\"second\"></td>");
        return;
    }
    double size = fabs(percent);
    const char *digits = alloc_format(size < 0.1 || size >= 1e9 ? "%.2g" : "%.1f", size);
    int length = (int)strlen(digits) - (ends_with(digits, ".0") ? 2 : 0);
    need_memory(dv_buffer_format(out, "<td class=\"second number percent\">%c%.*s%%</td>",
                                 percent < 0 ? '-' : '+', length, digits));
}

static void add_cell(dv_buffer *out, const grid_column *column, const char *json,
                     const char *classes, bool shows_unset) {
    double ignored = 0;
    need_memory(dv_buffer_format(out, "<td class=\"%s%s\">", classes,
                                 read_number(column, json, &ignored) ? " number" : ""));
    if (json)
        add_value(out, json);
    else if (shows_unset)
        append(out, "<i class=\"unset\">unset</i>");
    append(out, "</td>");
}

/* `widths` has, for each column, 1; or 2 for old and new; or 3 with the percent. */
static void add_line(dv_buffer *out, const table_diff *diff, const diff_grid *grid,
                     const unsigned *widths, size_t line) {
    const row_change *change = &diff->changes[line];
    const char *word = change_word(change->kind);
    need_memory(dv_buffer_format(out, "<tr class=\"%s\"><th class=\"first\">%s</th>", word, word));
    if (!diff->has_key)
        need_memory(dv_buffer_format(out, "<td class=\"key pinned number\">%zu</td>",
                                     change->position + 1));
    for (size_t i = 0; i < grid->n_columns; i++) {
        const grid_column *column = &grid->columns[i];
        const grid_cell *cell = &column->cells[line];
        bool is_same = change->kind == ROW_CHANGED && !cell->differs;
        if (widths[i] == 1) {
            const char *classes = column->role == COLUMN_KEY ? (i == 0 ? "key pinned" : "key")
                                  : is_same && column->role != COLUMN_NAME ? "same"
                                                                           : "";
            add_cell(out, column, cell->values[change->kind == ROW_REMOVED ? OLD : NEW], classes,
                     false);
            continue;
        }
        add_cell(out, column, cell->values[OLD],
                 cell->differs ? "old"
                 : is_same     ? "same"
                               : "",
                 cell->differs);
        add_cell(out, column, cell->values[NEW],
                 cell->differs ? "second new"
                 : is_same     ? "second same"
                               : "second",
                 cell->differs);
        if (widths[i] == 3)
            add_percent(out, column, cell);
    }
    append(out, "</tr>\n");
}

static void add_head(dv_buffer *out, const table_diff *diff, const diff_grid *grid,
                     const unsigned *widths) {
    static const char *const sides[] = {"<th class=\"side\">old</th>",
                                        "<th class=\"side second\">new</th>",
                                        "<th class=\"side second\">change</th>"};
    append(out, "<thead><tr><th class=\"first\" rowspan=\"2\"></th>");
    if (!diff->has_key)
        append(out, "<th class=\"pinned\" rowspan=\"2\">row</th>");
    for (size_t i = 0; i < grid->n_columns; i++) {
        const char *start = widths[i] > 1
                                ? alloc_format("<th class=\"pair\" colspan=\"%u\">", widths[i])
                            : i == 0 && diff->has_key ? "<th class=\"pinned\" rowspan=\"2\">"
                                                      : "<th rowspan=\"2\">";
        add_element(out, start, grid->columns[i].path, "</th>");
    }
    append(out, "</tr>\n<tr>");
    for (size_t i = 0; i < grid->n_columns; i++)
        for (size_t k = 0; widths[i] > 1 && k < widths[i] && k < DV_COUNT(sides); k++)
            append(out, sides[k]);
    append(out, "</tr></thead>\n");
}

static void add_heading(dv_buffer *out, const table_diff *diff, size_t number) {
    static const change_kind kinds[] = {ROW_CHANGED, ROW_ADDED, ROW_REMOVED};
    add_element(out, alloc_format("<h2 id=\"table-%zu\">", number), diff->name, "");
    for (size_t i = 0; i < DV_COUNT(kinds); i++)
        if (diff->counts[kinds[i]])
            need_memory(dv_buffer_format(out, " <span class=\"count %s\">%zu %s</span>",
                                         change_word(kinds[i]), diff->counts[kinds[i]],
                                         change_word(kinds[i])));
    need_memory(dv_buffer_format(out, " <span class=\"count\">%zu unchanged</span></h2>\n",
                                 diff->n_unchanged));
}

static void add_table(dv_buffer *out, const table_diff *diff, const dv_options *options) {
    diff_grid grid = diff_grid_of(diff, options);
    unsigned *widths = alloc(grid.n_columns, sizeof *widths);
    for (size_t i = 0; i < grid.n_columns; i++)
        widths[i] = 1U + grid.columns[i].has_changes + has_percents(&grid, &grid.columns[i]);
    if (grid.n_lines < diff->n_changes)
        need_memory(dv_buffer_format(
            out,
            "<p>Only the first %zu of %zu rows are shown. Without --html, all are listed.</p>\n",
            grid.n_lines, diff->n_changes));
    append(out, "<div class=\"grid\"><table>\n");
    add_head(out, diff, &grid, widths);
    append(out, "<tbody>\n");
    for (size_t line = 0; line < grid.n_lines; line++)
        add_line(out, diff, &grid, widths, line);
    append(out, "</tbody></table></div>\n");
}

void write_diff_page(const diff_page *page, const dv_options *options, dv_buffer *out) {
    append(out, page_start);
    add_element(out, "<p>From <code>", page->paths[OLD], "</code>");
    add_element(out, " to <code>", page->paths[NEW], "</code></p>\n");
    if (page->n_tables == 0)
        append(out, "<h2>No row has changed.</h2>\n");
    if (page->n_tables > 1) {
        append(out, "<nav>");
        for (size_t i = 0; i < page->n_tables; i++)
            add_element(out, alloc_format("<a href=\"#table-%zu\">", i + 1), page->tables[i].name,
                        alloc_format(" (%zu)</a>", page->tables[i].n_changes));
        append(out, "</nav>\n");
    }
    for (size_t i = 0; i < page->n_tables; i++) {
        add_heading(out, &page->tables[i], i + 1);
        add_table(out, &page->tables[i], options);
    }
    append(out, "</body>\n</html>\n");
}
