/* The [Skip] lines. */
#include "output/skip_log.h"

void log_keyless_sheet(input_sheet *sheet) {
    report_log(NULL, "[Skip] Table export skipped (no primaryKey defined): %s", sheet->name);
    report_place place = cell_place(sheet, NULL);
    report_skipped_sheet(&place, input_sheet_holds_rows(sheet));
}

void log_empty_keys(const imported_table *imported, bool had_errors) {
    const input_sheet *sheet = imported->sheet;
    if (imported->store.count == 0 && !had_errors) {
        report_log(NULL, "[Skip] Table export skipped (no valid PK rows): %s", sheet->name);
        report_skipped_sheet(NULL, false); /* any rows are told one by one */
    } else if (imported->store.count > 0 && imported->left_out.count > 0) {
        report_log(NULL, "[Skip] Asset export skipped (empty PK row): %s", imported->schema->name);
    }
    left_out_report(&imported->left_out);
}
