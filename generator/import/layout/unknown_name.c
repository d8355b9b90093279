/* Tells a path that lacks its dots and brackets, a missing header and a sheet that lies the wrong
 * way from a misspelt name. */
#include "import/layout/unknown_name.h"

#include "sheet/column_path.h"
#include "sheet/vertical.h"

/* Each way to cut a name is tried, and a few columns tell what the header is. */
enum { MOST_CUTS = 5, MOST_NAME_BYTES = 100, MOST_NAMES_TRIED = 64 };

static const char separators[] = "_ -/.()";

static bool is_path(const dv_message *row_type, const char *name) {
    column_path path;
    return column_path_resolve(row_type, sheet_span(name), &path, NULL);
}

/* Writes the name with a dot or brackets at those places that have their bit set in `cuts`. A place
 * is a run of separators, a run of digits, or both. Returns how many places there are. */
static unsigned cut_name(const char *name, unsigned cuts, char *path) {
    unsigned n_places = 0;
    bool needs_dot = false;
    while (*name) {
        size_t gap = strspn(name, separators);
        size_t digits = strspn(name + gap, "0123456789");
        size_t size = gap + digits;
        bool is_cut = false;
        if (size) {
            is_cut = n_places < MOST_CUTS && cuts >> n_places & 1U;
            n_places++;
        }
        if (is_cut && digits) {
            *path++ = '[';
            path = (char *)memcpy(path, name + gap, digits) + digits;
            *path++ = ']';
            size += strspn(name + size, separators);
        } else if (!is_cut) {
            if (needs_dot)
                *path++ = '.';
            size = size ? size : 1;
            path = (char *)memcpy(path, name, size) + size;
        }
        needs_dot = is_cut;
        name += size;
    }
    *path = '\0';
    return n_places < MOST_CUTS ? n_places : MOST_CUTS;
}

/* price.gold for price_gold, and rewards[1].item for "rewards 1 item"; or NULL. */
static const char *find_meant_path(const dv_message *row_type, const char *name) {
    char path[MOST_NAME_BYTES + 3 * MOST_CUTS + 1];
    if (strlen(name) > MOST_NAME_BYTES)
        return NULL;
    unsigned n_ways = 1U << cut_name(name, 0, path);
    for (unsigned cuts = 1; cuts < n_ways; cuts++) {
        cut_name(name, cuts, path);
        if (is_path(row_type, path))
            return alloc_string(path);
    }
    return NULL;
}

static size_t count_known_names(const input_sheet *sheet) {
    size_t count = 0;
    for (size_t i = 0; i < sheet->header.n_columns && i < MOST_NAMES_TRIED; i++)
        count += is_path(sheet->table->row, sheet->columns[i].name);
    return count;
}

/* To be added to the error; or "". */
static const char *describe_header(const input_sheet *sheet) {
    const dv_message *row_type = sheet->table->row;
    size_t n_known = count_known_names(sheet);
    if (sheet_is_vertical(row_type) && n_known <= 1)
        return "; the table is vertical, so the names of its fields run down the first column";
    if (n_known || !row_type->n_fields)
        return "";
    return alloc_format("; the header is missing or names no field: the data needs a row of names "
                        "above it, such as %s",
                        dv_field_key(&row_type->fields[0]));
}

void report_unknown_name(input_sheet *sheet, const sheet_column *column, const dv_error *error) {
    sheet_cell name = header_cell(sheet, column, SHEET_NAMES_ROW);
    const char *meant =
        error->code == DV_ERROR_FIELD ? find_meant_path(sheet->table->row, column->name) : NULL;
    const char *reason = error->reason;
    if (meant)
        reason = alloc_format("unknown field %s in %s (did you mean %s?)",
                              dv_quote(column->name, strlen(column->name)).text,
                              sheet->table->row->name, dv_quote(meant, strlen(meant)).text);
    cell_error(sheet, name, error->code, "%s%s; a %s whose name starts with # is not read", reason,
               meant ? "" : describe_header(sheet),
               sheet->header.names_row & SHEET_TURNED ? "row" : "column");
}
