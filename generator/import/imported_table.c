/* The checks that need all of a table's rows, with each error traced back to its line or cell. */
#include "import/imported_table.h"

#include <string.h>

imported_table *table_list_add(table_list *list, const dv_table_schema *schema,
                               const dv_options *options) {
    imported_table *imported = alloc(1, sizeof *imported);
    imported->schema = schema;
    imported->table = dv_table_new(schema, options);
    need_memory(imported->table != NULL);
    imported->store = dv_store_make(imported->table, "row");
    *PUSH(list->tables, list->count) = imported;
    return imported;
}

void table_list_free(table_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        dv_store_release(&list->tables[i]->store);
        dv_table_free(list->tables[i]->table);
    }
    *list = (table_list){0};
}

static bool report_at_line(void *context, const dv_error *error) {
    const imported_table *imported = context;
    report_dv_error(&(report_place){.file = imported->path,
                                    .line = error->line,
                                    .line_is_row = same_text(imported->store.unit, "row")},
                    error);
    return !report_is_full();
}

dv_reporter imported_table_reporter(imported_table *imported) {
    return (dv_reporter){report_at_line, imported};
}

/* A store keeps no cell's text, so a sheet with an error is read again, up to that row. */
typedef struct cell_finder {
    imported_table *imported;
    sheet_table *table;
    sheet_row row;
    bool has_failed; /* the sheet could not be read again */
} cell_finder;

static bool seek_row(cell_finder *finder, size_t number) {
    if (!finder->has_failed && (!finder->table || finder->row.number > number)) {
        sheet_table_close(finder->table);
        finder->table = input_sheet_open_rows(finder->imported->sheet);
        finder->row.number = 0;
        finder->has_failed = !finder->table;
    }
    while (!finder->has_failed && finder->row.number < number)
        finder->has_failed = sheet_table_next(finder->table, &finder->row) != SHEET_ROW;
    return !finder->has_failed && finder->row.number == number;
}

/* The column of the field that a path starts with, or else of the key; n_columns if none. */
static size_t column_of(const imported_table *imported, const char *path) {
    const dv_message *type = imported->schema->row;
    const input_sheet *sheet = imported->sheet;
    const char *name = alloc_substring(path, strcspn(path, ".[, "));
    size_t i = 0;
    for (; i < sheet->header.n_columns; i++) {
        const char *column = sheet->columns[i].name;
        const dv_field *field = dv_message_find_field(type, column, strlen(column));
        if (field && (*name ? same_text(field->name, name) : field->flags & DV_FIELD_KEY))
            break;
    }
    return i;
}

static bool report_at_cell(void *context, const dv_error *error) {
    cell_finder *finder = context;
    input_sheet *sheet = finder->imported->sheet;
    if (!sheet)
        return report_at_line(finder->imported, error);
    size_t column = column_of(finder->imported, error->path);
    sheet_cell cell = {.place.row = (uint32_t)error->line};
    if (error->line && column < sheet->header.n_columns) {
        cell.place.column = sheet->columns[column].number;
        if (seek_row(finder, error->line))
            cell.text = finder->row.cells[column].text;
    }
    cell_report(sheet, &cell, error);
    return !report_is_full();
}

static void finish_reporting(cell_finder *finder, bool has_finished, const dv_error *error) {
    if (!has_finished && !report_is_full())
        report_at_cell(finder, error);
    sheet_table_close(finder->table);
}

void imported_table_index(imported_table *imported) {
    if (report_is_full())
        return; /* nothing looks at the rows any more */

    cell_finder finder = {.imported = imported};
    dv_error error;
    bool is_indexed =
        dv_store_index(&imported->store, &(dv_reporter){report_at_cell, &finder}, &error);
    imported->has_every_key &= is_indexed;
    finish_reporting(&finder, is_indexed, &error);
}

/* As the game would: a file of the same folder, and an asset before NDJSON. */
static int preference(const imported_table *from, const imported_table *target) {
    bool is_near = from->sheet ? target->sheet != NULL : same_text(from->folder, target->folder);
    return 4 * (from == target) + 2 * is_near + target->is_asset;
}

static const imported_table *find_target(const table_list *list, const imported_table *from,
                                         const dv_field *ref) {
    const imported_table *best = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const imported_table *each = list->tables[i];
        if (same_text(each->schema->name, ref->ref_table) &&
            same_text(each->schema->domain, ref->ref_domain) &&
            (!best || preference(from, each) > preference(from, best)))
            best = each;
    }
    return best;
}

static void warn_of_missing_table(table_list *list, const dv_field *ref) {
    const char *name = alloc_format("%s.%s", ref->ref_domain, ref->ref_table);
    if (list_has(&list->known_missing, name))
        return;
    list_add(&list->known_missing, name);
    dv_nearest nearest = {.text = ref->ref_table, .size = strlen(ref->ref_table)};
    for (size_t i = 0; i < list->count; i++)
        dv_nearest_offer(&nearest, list->tables[i]->schema->name);
    report_warning(NULL, "the table %s was not given, so references to it are not checked%s", name,
                   dv_nearest_phrase(&nearest).text);
}

static void check_refs(table_list *list, imported_table *imported) {
    const dv_store **targets = NULL;
    size_t n_targets = 0;
    const dv_field *ref = NULL;
    for (size_t i = 0; (ref = dv_table_ref_field(imported->table, i)) != NULL; i++) {
        const imported_table *target = find_target(list, imported, ref);
        if (!target)
            warn_of_missing_table(list, ref);
        else if (target->has_every_key)
            *PUSH(targets, n_targets) = &target->store;
    }
    if (n_targets == 0)
        return;
    cell_finder finder = {.imported = imported};
    dv_error error;
    bool has_finished = dv_store_check_refs(&imported->store, targets, n_targets,
                                            &(dv_reporter){report_at_cell, &finder}, &error);
    finish_reporting(&finder, has_finished, &error);
}

void table_list_check_refs(table_list *list) {
    for (size_t i = 0; i < list->count && !report_is_full(); i++)
        if (list->tables[i]->store.count > 0)
            check_refs(list, list->tables[i]);
}
