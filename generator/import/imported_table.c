/* The checks that need all of a table's rows, with each error traced back to its line or cell. */
#include "import/imported_table.h"

#include "import/strings/languages.h"

#include <stdlib.h>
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

void imported_table_drop_rows(imported_table *imported) {
    dv_store_release(&imported->store);
    row_origins_free(&imported->origins);
}

void table_list_free(table_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        imported_table_drop_rows(list->tables[i]);
        dv_table_free(list->tables[i]->table);
    }
    *list = (table_list){0};
}

imported_table *table_list_find_language(const table_list *list, const dv_table_schema *schema,
                                         const char *language) {
    imported_table *found = NULL;
    for (size_t i = 0; i < list->count; i++) {
        imported_table *each = list->tables[i];
        if (same_text(each->language, language) && same_text(each->schema->name, schema->name) &&
            same_text(each->schema->domain, schema->domain) && (!found || each->is_asset))
            found = each;
    }
    return found;
}

const char *imported_table_label(const imported_table *imported) {
    const char *name = imported->schema->name;
    return imported->language ? alloc_format("%s/%s", name, imported->language) : name;
}

bool table_list_has(const table_list *list, const dv_table_schema *table) {
    for (size_t i = 0; i < list->count; i++)
        if (same_text(list->tables[i]->schema->name, table->name) &&
            same_text(list->tables[i]->schema->domain, table->domain))
            return true;
    return false;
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

bool imported_table_check_json(imported_table *imported, const dv_options *options) {
    if (!imported->has_wire_rows)
        return true;
    size_t errors = report_error_count();
    dv_json_writer *writer = dv_json_writer_new(imported->schema->row, NULL, NULL, 0, options);
    need_memory(writer != NULL);
    dv_buffer json = {0};
    for (size_t i = 0; i < imported->store.count && !report_is_full(); i++) {
        dv_error error;
        json.size = 0;
        if (dv_json_write_row(writer, imported->store.rows[i], &json, &error))
            continue;
        error.line = dv_store_line(&imported->store, i);
        report_at_line(imported, &error);
    }
    dv_buffer_free(&json);
    dv_json_writer_free(writer);
    return report_error_count() == errors;
}

/* The store's line of a row from a sheet is its position, from 1. */
bool imported_table_append(imported_table *imported, void *row, uint32_t number, dv_error *error) {
    if (!dv_store_append(&imported->store, row, imported->store.count + 1, error))
        return false;
    row_origins_add(&imported->origins, number);
    return true;
}

report_place imported_table_place(const imported_table *imported, size_t position,
                                  const char *field) {
    if (!imported->sheet)
        return (report_place){.file = imported->path,
                              .line = dv_store_line(&imported->store, position),
                              .line_is_row = same_text(imported->store.unit, "row")};
    const sheet_layout *layout = row_origin_layout(&imported->origins, position);
    report_place place = cell_place(layout->sheet, NULL);
    place.cell.row = row_origin_number(&imported->origins, position);
    for (size_t i = 0; i < layout->n_leaves; i++)
        if (same_text(layout->leaves[i]->label, field))
            place.cell.column = layout->leaves[i]->target.column->number;
    return place;
}

/* The store says of a repeated value that "row 3 already has it", and means a position. */
static void name_first_cell(const imported_table *imported, const input_sheet *sheet,
                            dv_error *error) {
    static const char before[] = ": row ";
    const char *tail = strrchr(error->reason, ':');
    if (error->code == DV_ERROR_REFERENCE || !tail || strncmp(tail, before, strlen(before)) != 0)
        return;
    size_t position = (size_t)strtoul(tail + strlen(before), NULL, 10) - 1;
    const char *field = alloc_substring(error->path, strcspn(error->path, ".["));
    report_place first = imported_table_place(imported, position, field);
    const char *address = alloc_string(sheet_address_of(first.cell).text);
    if (first.sheet != sheet->name)
        address = alloc_format("%s:%s!%s", first.file, first.sheet, address);
    else if (!first.cell.column)
        address = NULL;
    dv_fail(error, error->code, "%.*s: %s already has it%s%s", (int)(tail - error->reason),
            error->reason, sheet_row_name(first.cell.row).text, address ? ", at " : "",
            address ? address : "");
}

typedef struct cell_reporter {
    imported_table *imported;
    cell_finder finder;
} cell_reporter;

static cell_reporter start_reporting(imported_table *imported) {
    const dv_options *options = dv_store_builder(&imported->store, NULL).options;
    return (cell_reporter){imported, {.origins = &imported->origins, .options = options}};
}

static bool report_at_cell(void *context, const dv_error *error) {
    cell_reporter *reporter = context;
    imported_table *imported = reporter->imported;
    if (!imported->sheet)
        return report_at_line(imported, error);
    if (!error->line) {
        cell_report(imported->sheet, NULL, error);
        return !report_is_full();
    }
    input_sheet *sheet = row_origin_layout(&imported->origins, error->line - 1)->sheet;
    found_cell found = cell_finder_find(&reporter->finder, error->line - 1, error->path);
    dv_error shown = *error;
    name_first_cell(imported, sheet, &shown);
    shown.path[0] = '\0';
    dv_error_in_field(&shown, found.path);
    cell_report(sheet, &found.cell, &shown);
    return !report_is_full();
}

static void finish_reporting(cell_reporter *reporter, bool has_finished, const dv_error *error) {
    if (!has_finished && !report_is_full())
        report_at_cell(reporter, error);
    cell_finder_close(&reporter->finder);
}

void imported_table_index(imported_table *imported) {
    if (report_is_full())
        return; /* nothing looks at the rows any more */

    cell_reporter reporter = start_reporting(imported);
    dv_error error;
    bool is_indexed =
        dv_store_index(&imported->store, &(dv_reporter){report_at_cell, &reporter}, &error);
    imported->has_every_key &= is_indexed;
    finish_reporting(&reporter, is_indexed, &error);
}

/* As the game would: a file of the same folder, and an asset before NDJSON. */
static int preference(const imported_table *from, const imported_table *target) {
    if (!from) /* the NDJSON also has the rows when no asset could be written */
        return !target->is_asset;
    bool is_near = from->sheet ? target->sheet != NULL : same_text(from->folder, target->folder);
    return 4 * (from == target) + 2 * is_near + target->is_asset;
}

imported_table *table_list_find(const table_list *list, const imported_table *from,
                                const char *domain, const char *name) {
    imported_table *best = NULL;
    for (size_t i = 0; i < list->count; i++) {
        imported_table *each = list->tables[i];
        if (same_text(each->schema->name, name) && same_text(each->schema->domain, domain) &&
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
    const dv_schema_set *set = list->set;
    bool is_unknown = set && !catalog_get(set, ref->ref_domain, ref->ref_table);
    const char *domain = NULL;
    for (size_t i = 0; is_unknown && i < set->n_tables; i++) {
        dv_nearest_offer(&nearest, set->tables[i]->name);
        domain = nearest.best == set->tables[i]->name ? set->tables[i]->domain : domain;
    }
    for (size_t i = 0; is_unknown && i < set->n_strings; i++) {
        dv_nearest_offer(&nearest, set->strings[i].name);
        domain = nearest.best == set->strings[i].name ? set->strings[i].domain : domain;
    }
    if (domain && !same_text(domain, ref->ref_domain))
        nearest.best = alloc_format("%s.%s", domain, nearest.best);
    report_warning(NULL, "the table %s was not given, so references to it are not checked%s", name,
                   dv_nearest_phrase(&nearest).text);
}

static void check_refs(table_list *list, imported_table *imported) {
    const dv_store **targets = NULL;
    size_t n_targets = 0;
    const dv_field *ref = NULL;
    for (size_t i = 0; (ref = dv_table_ref_field(imported->table, i)) != NULL; i++) {
        const imported_table *target =
            table_list_find(list, imported, ref->ref_domain, ref->ref_table);
        if (!target)
            warn_of_missing_table(list, ref);
        else if (target->has_every_key && !(imported->is_checked && target->has_checked_keys))
            *PUSH(targets, n_targets) = &target->store;
    }
    if (n_targets == 0)
        return;
    cell_reporter reporter = start_reporting(imported);
    dv_error error;
    bool has_finished = dv_store_check_refs(&imported->store, targets, n_targets,
                                            &(dv_reporter){report_at_cell, &reporter}, &error);
    finish_reporting(&reporter, has_finished, &error);
}

void table_list_check_refs(table_list *list) {
    check_languages(list);
    for (size_t i = 0; i < list->count && !report_is_full(); i++)
        if (list->tables[i]->store.count > 0)
            check_refs(list, list->tables[i]);
}
