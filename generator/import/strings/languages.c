/* The languages of string tables: their columns, and their names across sheets and tables. */
#include "import/strings/languages.h"

#include <string.h>

enum { MOST_LANGUAGES = 500 };

/* Latin, Greek and Cyrillic capitals as small letters. */
static uint32_t fold_case(uint32_t letter) {
    static const uint32_t ranges[][3] = {{'A', 'Z', 0x20},
                                         {0xC0, 0xDE, 0x20},
                                         {0x391, 0x3AB, 0x20},
                                         {0x400, 0x40F, 0x50},
                                         {0x410, 0x42F, 0x20}};
    for (size_t i = 0; i < DV_COUNT(ranges); i++)
        if (letter >= ranges[i][0] && letter <= ranges[i][1])
            return letter + ranges[i][2];
    /* In these blocks, each capital stands just before its small letter. */
    if ((letter >= 0x139 && letter <= 0x148) || (letter >= 0x179 && letter <= 0x17E))
        return letter + letter % 2;
    bool is_paired = (letter >= 0x100 && letter <= 0x177) || (letter >= 0x48A && letter <= 0x4BF) ||
                     (letter >= 0x1E00 && letter <= 0x1EFF);
    return is_paired ? letter | 1 : letter;
}

static uint32_t take_letter(const char **text) {
    size_t length = dv_utf8_length(*text, strlen(*text));
    *text += length;
    return fold_case(dv_utf8_decode(*text - length, length));
}

/* Both are UTF-8. */
static bool differ_only_in_case(const char *left, const char *right) {
    if (same_text(left, right))
        return false;
    while (*left && *right)
        if (take_letter(&left) != take_letter(&right))
            return false;
    return !*left && !*right;
}

static const char *describe_clash(const char *name, const char *other) {
    return alloc_format("the languages %s and %s differ only in letter case, so on Windows and "
                        "macOS they would share a folder: spell a language in one way",
                        name, other);
}

bool is_language_column(const sheet_column *column) {
    return !same_text_any_case(column->name, "id") &&
           !same_text_any_case(column->name, "description");
}

static bool names_notes(const char *name) {
    static const char *const starts[] = {"comment", "context", "desc",   "max",
                                         "memo",    "note",    "remark", "status"};
    for (size_t i = 0; i < DV_COUNT(starts); i++)
        if (starts_with_any_case(name, starts[i]))
            return true;
    return false;
}

static bool add_language(text_list *languages, input_sheet *sheet, const sheet_column *column) {
    sheet_cell cell = header_cell(sheet, column, SHEET_NAMES_ROW);
    dv_error error;
    if (!dv_check_language_name(column->name, &error))
        return cell_error(sheet, cell, DV_ERROR_FIELD,
                          "%s; rename the column, or start its name with # if it holds notes",
                          error.reason);
    if (names_notes(column->name))
        cell_warning(
            sheet, cell,
            "the column %s is exported as a language: start its name with # if it holds notes",
            column->name);
    if (list_has(languages, column->name))
        return true;
    for (size_t i = 0; i < languages->count; i++)
        if (differ_only_in_case(column->name, languages->items[i]))
            return cell_error(sheet, cell, DV_ERROR_FIELD, "%s",
                              describe_clash(column->name, languages->items[i]));
    if (languages->count == MOST_LANGUAGES)
        return cell_error(sheet, (sheet_cell){0}, DV_ERROR_LIMIT,
                          "a string table may have at most %d languages", MOST_LANGUAGES);
    list_add(languages, column->name);
    return true;
}

static bool add_languages(text_list *languages, input_sheet *sheet) {
    size_t n_ids = 0;
    size_t n_languages = 0;
    for (size_t i = 0; i < sheet->header.n_columns; i++) {
        n_ids += same_text_any_case(sheet->columns[i].name, "id");
        n_languages += is_language_column(&sheet->columns[i]);
    }
    if (n_ids != 1 || n_languages == 0)
        return cell_error(
            sheet, header_cell(sheet, sheet->columns, SHEET_NAMES_ROW), DV_ERROR_FIELD,
            "%s is a string table, so its header needs %s, as in: id, description, "
            "English, Korean",
            sheet->table->name, n_ids != 1 ? "one column named id" : "a column for each language");
    bool ok = true;
    for (size_t i = 0; i < sheet->header.n_columns; i++)
        if (is_language_column(&sheet->columns[i]))
            ok &= add_language(languages, sheet, &sheet->columns[i]);
    return ok;
}

text_list find_languages(input_sheet *sheets, size_t n_sheets) {
    text_list languages = {0};
    for (input_sheet *sheet = sheets; sheet < sheets + n_sheets; sheet++)
        sheet->is_broken = sheet->is_broken || !add_languages(&languages, sheet);
    return languages;
}

static bool is_from_string_sheet(const imported_table *table) {
    return table->language && table->sheet;
}

/* False if an earlier table has the language too, or its name clashes with an earlier one. */
static bool is_new_language(const table_list *tables, size_t index) {
    const imported_table *table = tables->tables[index];
    for (size_t i = 0; i < index; i++) {
        const imported_table *other = tables->tables[i];
        if (!is_from_string_sheet(other) ||
            !same_text(other->schema->domain, table->schema->domain))
            continue;
        if (same_text(other->language, table->language))
            return false;
        report_place place = cell_place(table->sheet, NULL);
        if (differ_only_in_case(table->language, other->language))
            return report_error(&place, DV_ERROR_FIELD, "%s (see %s:%s)",
                                describe_clash(table->language, other->language),
                                other->sheet->path, other->sheet->name);
    }
    return true;
}

static void warn_where_missing(const table_list *tables, const imported_table *owner) {
    for (size_t i = 0; i < tables->count; i++) {
        const imported_table *table = tables->tables[i];
        if (!is_from_string_sheet(table) || table->is_translation ||
            !same_text(table->schema->domain, owner->schema->domain) ||
            table_list_find_language(tables, table->schema, owner->language))
            continue;
        report_place place = cell_place(table->sheet, NULL);
        report_warning(&place,
                       "%s has no column for %s, as %s has, so a game cannot load that language: "
                       "add the column, even if it stays empty",
                       table->schema->name, owner->language, owner->schema->name);
    }
}

void check_languages(const table_list *tables) {
    for (size_t i = 0; i < tables->count; i++)
        if (is_from_string_sheet(tables->tables[i]) && is_new_language(tables, i) &&
            report_error_count() == 0)
            warn_where_missing(tables, tables->tables[i]);
}
