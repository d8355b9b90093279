/* The letter case of the types and tables that headers name. */
#include "import/name_case.h"

#include <string.h>

typedef struct known_name {
    const char *domain;
    const char *name;
    bool is_table;
} known_name;

typedef struct known_names {
    known_name *names;
    size_t count;
} known_names;

static void add_name(known_names *known, const char *domain, const char *name, bool is_table) {
    if (domain && name)
        *PUSH(known->names, known->count) = (known_name){domain, name, is_table};
}

static known_names gather(const sheet_list *list, const dv_schema_set *set, const char *domain) {
    known_names known = {0};
    for (const dv_schema_type *type = set->types; type < DV_END(set->types, set->n_types); type++) {
        add_name(&known, type->file->domain, type_local_name(type), false);
        add_name(&known, type->file->domain, type->table ? type->table->name : NULL, true);
    }
    for (size_t i = 0; i < set->n_strings; i++)
        add_name(&known, set->strings[i].domain, set->strings[i].name, true);
    for (size_t i = 0; i < list->count; i++) {
        const input_sheet *sheet = &list->sheets[i];
        if (sheet->table)
            continue;
        add_name(&known, domain, sheet->table_name, true);
        for (size_t k = 0; k < sheet->header.n_columns; k++)
            add_name(&known, domain, sheet->columns[k].gen, false);
    }
    return known;
}

/* The name in its declared letter case if `typed` means it, else NULL. */
static const char *declared_form(const known_name *known, const char *typed, bool may_be_bare) {
    if (may_be_bare && same_text_any_case(typed, known->name))
        return known->name;
    size_t size = strlen(known->domain);
    bool is_meant = starts_with_any_case(typed, known->domain) && typed[size] == '.' &&
                    same_text_any_case(typed + size + 1, known->name);
    return is_meant ? alloc_format("%s.%s", known->domain, known->name) : NULL;
}

/* A ref means a table, and without a domain one of `domain`. */
static const char *correct_case(const known_names *known, const char *typed, bool is_ref,
                                const char *domain) {
    const char *found = NULL;
    for (size_t i = 0; typed && i < known->count; i++) {
        const known_name *each = &known->names[i];
        if (is_ref && !each->is_table)
            continue;
        const char *corrected =
            declared_form(each, typed, !is_ref || same_text(each->domain, domain));
        if (corrected && found && !same_text(corrected, found))
            return typed;
        found = corrected ? corrected : found;
    }
    return alloc_string(found ? found : typed);
}

void correct_name_case(sheet_list *list, const dv_schema_set *set, const char *domain) {
    known_names known = gather(list, set, domain);
    for (size_t i = 0; i < list->count; i++) {
        input_sheet *sheet = &list->sheets[i];
        const char *own = sheet->table ? sheet->table->domain : domain;
        for (size_t k = 0; k < sheet->header.n_columns; k++) {
            sheet_column *column = &sheet->columns[k];
            column->type.name = correct_case(&known, column->type.name, false, own);
            column->options.ref = correct_case(&known, column->options.ref, true, own);
        }
    }
}
