/* Warns of tables, and parts of tables, that the given sheets lack. */
#include "import/missing_sheets.h"

#include "import/input_files.h"
#include "import/layout/split_sheets.h"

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
    for (const dv_schema_type *type = set->types; type < DV_END(set->types, set->n_types); type++)
        warn_if_missing(set, tables, type->table, type->file->path);
    for (size_t i = 0; i < set->n_strings; i++)
        warn_if_missing(set, tables, &set->strings[i],
                        catalog_strings_file(set, &set->strings[i])->path);
}

static bool is_among(const text_list *paths, const char *path) {
    for (size_t i = 0; i < paths->count; i++)
        if (is_same_input(paths->items[i], path))
            return true;
    return false;
}

/* A CSV file's name is its sheet's, so it is not read. NULL on failure. */
static sheet_book *open_for_names(const import_options *options, const char *path) {
    sheet_options reading = {.limits = options->runtime};
    dv_error error;
    return sheet_path_is_text(path) ? sheet_book_open_memory(path, "", 0, &reading, &error)
                                    : sheet_book_open(path, &reading, &error);
}

/* Whether sheets of the table were given, but none with the suffix of `name`. */
static bool lacks_part(const sheet_list *given, const dv_table_schema *table, const char *name) {
    bool has_other = false;
    for (const input_sheet *sheet = given->sheets; sheet < DV_END(given->sheets, given->count);
         sheet++) {
        if (sheet->table != table)
            continue;
        if (same_text(sheet_name_suffix(sheet->name), sheet_name_suffix(name)))
            return false;
        has_other = true;
    }
    return has_other;
}

void warn_of_missing_parts(const import_options *options, const dv_schema_set *set,
                           const sheet_list *given, const text_list *given_paths,
                           const text_list *all_paths) {
    for (size_t i = 0; i < all_paths->count && report_error_count() == 0; i++) {
        const char *path = all_paths->items[i];
        sheet_book *book = is_among(given_paths, path) ? NULL : open_for_names(options, path);
        for (size_t index = 0; book && index < sheet_book_count(book); index++) {
            const char *name = sheet_book_table_name(book, index);
            const dv_table_schema *table =
                name ? catalog_find(set, catalog_table_name(set, name), options->domain).table
                     : NULL;
            name = sheet_book_sheet_name(book, index);
            if (table && lacks_part(given, table, name))
                report_warning(&(report_place){.file = path, .sheet = alloc_string(name)},
                               "this part of the table %s was not given, so the table is written "
                               "without its rows; give this file too, or name no file",
                               table->name);
        }
        sheet_book_close(book);
    }
}
