/* Loading the data files among the inputs, as a game would. */
#include "import/data_inputs.h"

#include "import/data_file.h"
#include "support/path.h"

#include <string.h>

bool load_named_file(const import_options *options, const dv_schema_set *set, table_list *list,
                     const char *path) {
    data_file file;
    bool has_table = true;
    if (data_file_read(options, path, &file)) {
        const dv_table_schema *table = data_files_table(options, set, &file, 1);
        if (table)
            data_file_load(options, &file, table, list);
        has_table = table != NULL;
    }
    dv_buffer_free(&file.text);
    return has_table;
}

void load_found_file(const import_options *options, const dv_schema_set *set, table_list *list,
                     const char *path) {
    table_match match = data_file_named_table(options, set, path);
    const char *name = path_name(path);
    const char *stem = alloc_substring(name, strcspn(name, "."));
    report_place place = {.file = path};
    if (!match.table) {
        const char *left_out = data_file_explain_left_out(options, &(data_file){.path = path});
        report_warning(&place, "not checked: %s",
                       left_out ? left_out : catalog_explain(set, stem, match));
        return;
    }
    if (!same_text(stem, match.table->name))
        report_warning(&place, "a game that loads this folder looks for the name %s",
                       match.table->name);
    data_file file;
    if (data_file_read(options, path, &file))
        data_file_load(options, &file, match.table, list)->folder = data_file_folder(path);
    dv_buffer_free(&file.text);
}

void add_empty_tables(const import_options *options, const dv_schema_set *set, table_list *list) {
    text_list domains = {0};
    for (size_t i = 0; i < list->count; i++) {
        const imported_table *imported = list->tables[i];
        if (imported->folder && !imported->language &&
            !list_has(&domains, imported->schema->domain))
            list_add(&domains, imported->schema->domain);
    }
    for (size_t i = 0; i < set->n_tables; i++) {
        const dv_table_schema *table = set->tables[i];
        if (!list_has(&domains, table->domain) || table_list_has(list, table))
            continue;
        imported_table *empty = table_list_add(list, table, &options->runtime);
        empty->has_every_key = true;
        imported_table_index(empty);
    }
}

/* The two files that an export writes for a table. */
static bool are_twins(const imported_table *left, const imported_table *right) {
    return !left->sheet && !right->sheet && left->is_asset != right->is_asset &&
           same_text(data_file_folder(left->path), data_file_folder(right->path));
}

static bool have_same_rows(const dv_store *left, const dv_store *right, const dv_options *options) {
    const dv_message *type = dv_table_get_schema(left->table)->row;
    dv_json_writer *writer = dv_json_writer_new(type, NULL, NULL, 0, options);
    need_memory(writer != NULL);
    dv_buffer both = {0};
    bool are_same = left->count == right->count;
    for (size_t i = 0; are_same && i < left->count; i++) {
        both.size = 0;
        are_same = dv_json_write_row(writer, left->rows[i], &both, NULL);
        size_t size = both.size;
        are_same = are_same && dv_json_write_row(writer, right->rows[i], &both, NULL) &&
                   both.size == 2 * size && memcmp(both.data, both.data + size, size) == 0;
    }
    dv_buffer_free(&both);
    dv_json_writer_free(writer);
    return are_same;
}

void report_repeated_tables(const import_options *options, const table_list *list) {
    bool has_all_rows = report_error_count() == 0;
    for (size_t i = 0; i < list->count; i++) {
        const imported_table *each = list->tables[i];
        const dv_table_schema *schema = each->schema;
        const imported_table *used =
            each->language ? table_list_find_language(list, schema, each->language)
                           : table_list_find(list, NULL, schema->domain, schema->name);
        report_place place = {.file = each->path};
        if (used == each)
            continue;
        if (!are_twins(used, each))
            report_error(&place, DV_ERROR_ARGUMENT,
                         "the table %s is also in %s: give only one of them",
                         imported_table_label(each), used->path);
        else if (has_all_rows && !have_same_rows(&used->store, &each->store, &options->runtime))
            report_error(&place, DV_ERROR_ARGUMENT,
                         "%s has other rows than this file, and a game loads the asset: export "
                         "again, or give only the ndjson or the pb64 folder",
                         used->path);
    }
}
