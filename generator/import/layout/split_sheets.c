/* Finds the sheets that are parts of one table, and puts them in the order of their rows. */
#include "import/layout/split_sheets.h"

static bool is_same_table(const input_sheet *left, const input_sheet *right) {
    /* All string tables have one row type. */
    if (dv_holds_texts(left->declared_row) && dv_holds_texts(right->declared_row))
        return same_text(left->table->domain, right->table->domain) &&
               same_text_any_case(left->table->name, right->table->name);
    return left->declared_row || right->declared_row
               ? left->declared_row == right->declared_row
               : same_text_any_case(left->table_name, right->table_name);
}

const char *sheet_name_suffix(const char *name) {
    return name + strcspn(name, "@");
}

static int compare_suffixes(const void *left, const void *right) {
    return strcmp(sheet_name_suffix(((const input_sheet *)left)->name),
                  sheet_name_suffix(((const input_sheet *)right)->name));
}

static bool may_split(const import_options *options, const input_sheet *sheet) {
    return (sheet->declared_row || options->infers_schemas) && !options->compat;
}

static const char *advice(const import_options *options, bool is_same_name) {
    if (options->compat)
        return "--compat takes one sheet for a table, so merge them";
    return is_same_name ? "give each its own suffix after an @, merge them"
                        : "declare the table in a .proto to split it, merge them";
}

bool sheet_list_accepts(const sheet_list *list, const import_options *options,
                        const input_sheet *sheet) {
    for (const input_sheet *other = list->sheets; other < DV_END(list->sheets, list->count);
         other++) {
        if (!is_same_table(sheet, other) ||
            (may_split(options, sheet) && compare_suffixes(sheet, other) != 0))
            continue;
        report_place place = cell_place(sheet, NULL);
        return report_error(&place, DV_ERROR_KEY,
                            "two sheets for the table %s: this one and %s:%s; %s, or start the "
                            "name of one with #",
                            sheet->table_name, other->path, other->name,
                            advice(options, may_split(options, sheet)));
    }
    return true;
}

void sheet_list_gather_parts(sheet_list *list) {
    input_sheet *sheets = list->sheets;
    for (size_t first = 0, end = 1; first < list->count; first = end++) {
        for (size_t i = end; i < list->count; i++) {
            if (!is_same_table(&sheets[first], &sheets[i]))
                continue;
            input_sheet part = sheets[i];
            memmove(&sheets[end + 1], &sheets[end], (i - end) * sizeof part);
            sheets[end++] = part;
        }
        sort(&sheets[first], end - first, sizeof *sheets, compare_suffixes);
    }
}

size_t sheet_list_parts(const sheet_list *list, size_t first) {
    size_t end = first + 1;
    while (end < list->count && is_same_table(&list->sheets[first], &list->sheets[end]))
        end++;
    return end - first;
}
