/* Warns of tables that the schema has and the sheets lack. */
#include "import/missing_sheets.h"

#include "import/layout/split_sheets.h"
#include "support/os.h"

static void warn_if_missing(const dv_schema_set *set, const table_list *tables,
                            const dv_table_schema *table, const char *path) {
    if (!table || key_fields(table->row, NULL) == 0 || table_list_has(tables, table) ||
        !catalog_lists_domain(set, table->domain) ||
        list_has(&tables->known_missing, alloc_format("%s.%s", table->domain, table->name)))
        return;
    report_warning(&(report_place){.file = path},
                   "the table %s has no sheet, so it is not exported; add a sheet of that "
                   "name, or remove the table",
                   table->name);
}

void warn_of_missing_sheets(const dv_schema_set *set, const table_list *tables) {
    if (report_error_count() > 0)
        return;
    for (const dv_schema_type *type = set->types; type < set->types + set->n_types; type++)
        warn_if_missing(set, tables, type->table, type->file->path);
    for (size_t i = 0; i < set->n_strings; i++)
        warn_if_missing(set, tables, &set->strings[i],
                        catalog_strings_file(set, &set->strings[i])->path);
}

static bool is_given(const sheet_list *given, const char *path) {
    for (size_t i = 0; i < given->count; i++)
        if (os_same_file(given->sheets[i].path, path))
            return true;
    return false;
}

/* A given sheet of the table, unless one has the suffix of `name` and so takes that part's place.
 */
static const input_sheet *find_other_part(const sheet_list *given, const dv_table_schema *table,
                                          const char *name) {
    const input_sheet *found = NULL;
    for (const input_sheet *sheet = given->sheets; sheet < given->sheets + given->count; sheet++) {
        if (sheet->table != table)
            continue;
        if (same_text(sheet_name_suffix(sheet->name), sheet_name_suffix(name)))
            return NULL;
        found = sheet;
    }
    return found;
}

void warn_of_missing_parts(const import_options *options, const dv_schema_set *set,
                           const sheet_list *given, const text_list *paths) {
    sheet_options reading = {.limits = options->runtime, .encoding = options->encoding};
    for (size_t i = 0; i < paths->count && report_error_count() == 0; i++) {
        const char *path = paths->items[i];
        dv_error error;
        sheet_book *book = is_given(given, path) ? NULL : sheet_book_open(path, &reading, &error);
        for (size_t index = 0; book && index < sheet_book_count(book); index++) {
            const char *name = sheet_book_table_name(book, index);
            const dv_table_schema *table =
                name ? catalog_find(set, catalog_table_name(set, name), options->domain).table
                     : NULL;
            name = sheet_book_sheet_name(book, index);
            if (table && find_other_part(given, table, name))
                report_warning(&(report_place){.file = path, .sheet = alloc_string(name)},
                               "this part of the table %s was not given, so the table is written "
                               "without its rows; give this file too, or name no file",
                               table->name);
        }
        sheet_book_close(book);
    }
}
