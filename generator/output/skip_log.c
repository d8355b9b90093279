/* The [Skip] lines. */
#include "output/skip_log.h"

void log_keyless_sheet(const input_sheet *sheet) {
    report_log(NULL, "[Skip] Table export skipped (no primaryKey defined): %s", sheet->name);
}

void log_empty_keys(const imported_table *imported, bool had_errors) {
    const input_sheet *sheet = imported->sheet;
    if (imported->store.count == 0) {
        if (!had_errors)
            report_log(NULL, "[Skip] Table export skipped (no valid PK rows): %s", sheet->name);
        return;
    }
    if (imported->n_empty_keys == 0)
        return;
    report_log(NULL, "[Skip] Asset export skipped (empty PK row): %s", imported->schema->name);
    size_t cap = report_max_errors();
    size_t shown = cap && cap < imported->n_empty_keys ? cap : imported->n_empty_keys;
    for (size_t i = 0; i < shown; i++) {
        report_place place = cell_place(sheet, &(sheet_cell){.place = imported->empty_keys[i]});
        report_log(&place, "row %u has an empty key, and is left out", (unsigned)place.cell.row);
    }
    if (shown < imported->n_empty_keys)
        report_log(NULL, "  and %s", plural(imported->n_empty_keys - shown, "more row"));
}
