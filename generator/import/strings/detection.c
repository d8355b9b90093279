/* String tables that no .proto declares, as Devian's builder finds them. */
#include "import/strings/detection.h"

static bool starts_with_id_and_description(const sheet_row *row) {
    sheet_row names = sheet_row_names(row);
    return names.n_cells > 2 && dv_span_is(sheet_cell_trimmed(&names.cells[0]), "id") &&
           dv_span_is(sheet_cell_trimmed(&names.cells[1]), "description");
}

static bool names_a_language(const sheet_row *row) {
    static const char *const languages[] = {"chinese",    "english",  "french",
                                            "german",     "japanese", "korean",
                                            "portuguese", "russian",  "spanish"};
    for (size_t i = 0; i < row->n_cells; i++)
        for (size_t k = 0; k < DV_COUNT(languages); k++)
            if (dv_span_starts(sheet_cell_trimmed(&row->cells[i]), languages[k]))
                return true;
    return false;
}

static bool starts_with_pk(const sheet_row *row) {
    dv_span text = row->n_cells > 0 ? sheet_cell_trimmed(row->cells) : sheet_span("");
    return dv_span_is(text, "pk") || dv_span_starts(text, "pk,") || dv_span_starts(text, "pk:");
}

/* What cannot be read is reported when the header is. */
bool looks_like_string_sheet(const input_sheet *sheet, bool compat) {
    dv_error ignored;
    sheet_rows *rows = sheet_rows_open(sheet->book, sheet->index, &ignored);
    sheet_row row;
    bool looks_so = rows && sheet_rows_next(rows, &row, &ignored) == SHEET_ROW &&
                    starts_with_id_and_description(&row) && (compat || names_a_language(&row));
    if (looks_so && sheet_rows_next(rows, &row, &ignored) == SHEET_ROW)
        looks_so = !sheet_row_is_types(&row) &&
                   !(sheet_rows_next(rows, &row, &ignored) == SHEET_ROW && starts_with_pk(&row));
    sheet_rows_close(rows);
    return looks_so;
}

const char *string_sheet_advice(const input_sheet *sheet) {
    if (!looks_like_string_sheet(sheet, false))
        return "";
    return alloc_format(". If it is translated text, write option (devian.file).strings = %s; in a "
                        ".proto, or give --compat",
                        dv_quote(sheet->table_name, strlen(sheet->table_name)).text);
}

const dv_table_schema *make_string_table(const import_options *options, const dv_schema_set *set,
                                         input_sheet *sheet) {
    const char *name = sheet->table_name;
    const char *domain = options->domain ? options->domain : catalog_only_domain(set);
    if (!domain || !is_identifier(name)) {
        cell_error(sheet, (sheet_cell){0}, DV_ERROR_FIELD, "this sheet is a string table, but %s",
                   domain ? "its name must have only letters, digits and underscores, and no digit "
                            "first: rename it"
                          : "its domain is not known: give --domain, or declare it in a .proto "
                            "with (devian.file).strings");
        return NULL;
    }
    dv_table_schema *table = alloc(1, sizeof *table);
    *table = (dv_table_schema){.name = alloc_string(name),
                               .domain = alloc_string(domain),
                               .time_zone = "Z",
                               .row = &dv_text_schema};
    return table;
}
