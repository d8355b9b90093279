/* Warns of tables that the schema has and the sheets lack. */
#include "import/missing_sheets.h"

static bool is_listed_domain(const dv_schema_set *set, const char *domain) {
    for (size_t i = 0; i < set->n_files; i++)
        if (set->files[i].listed && same_text(set->files[i].domain, domain))
            return true;
    return false;
}

void warn_of_missing_sheets(const dv_schema_set *set, const table_list *tables) {
    if (report_error_count() > 0)
        return;
    for (const dv_schema_type *type = set->types; type < set->types + set->n_types; type++) {
        const dv_table_schema *table = type->table;
        if (!table || key_fields(table->row, NULL) == 0 || table_list_has(tables, table) ||
            !is_listed_domain(set, table->domain) ||
            list_has(&tables->known_missing, alloc_format("%s.%s", table->domain, table->name)))
            continue;
        report_warning(&(report_place){.file = type->file->path},
                       "the table %s has no sheet, so it is not exported; add a sheet of that "
                       "name, or remove the table",
                       table->name);
    }
}
