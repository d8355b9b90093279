/* Warns of tables that the schema has and the sheets lack. */
#include "import/missing_sheets.h"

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
