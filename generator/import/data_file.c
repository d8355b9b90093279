/* A data file: finding its format and its table, and loading its rows. */
#include "import/data_file.h"

#include "import/baboon_warnings.h"
#include "import/view.h"
#include "support/inputs.h"
#include "support/path.h"

#include <string.h>

bool data_file_read(const import_options *options, const char *path, data_file *file) {
    bool is_stdin = same_text(path, "-");
    *file = (data_file){.path = is_stdin ? "<stdin>" : path};
    dv_error error;
    append(&file->text, "");
    const char *source = is_stdin ? os_standard_input_path() : path;
    input_note(source, INPUT_ROWS);
    if (!dv_read_table_file(source, &options->runtime, &file->text, &error))
        return report_dv_error(&(report_place){.file = file->path}, &error);
    file->format = options->format ? options->format : format_detect(path, &file->text);
    return true;
}

static bool is_format_folder(const char *folder) {
    return same_text(path_name(folder), "ndjson") || same_text(path_name(folder), "pb64");
}

const char *data_file_folder(const char *path) {
    const char *folder = os_real_path(path_folder(path));
    if (is_format_folder(folder))
        return path_folder(folder);
    if (!is_format_folder(path_folder(folder)))
        return folder;
    folder = path_folder(path_folder(folder)); /* above a language's */
    return same_text(path_name(folder), "strings") ? path_folder(folder) : folder;
}

static table_match find_near(const import_options *options, const dv_schema_set *set,
                             const char *name, const char *path) {
    return catalog_find(set, name,
                        options->domain ? options->domain : path_name(data_file_folder(path)));
}

table_match data_file_named_table(const import_options *options, const dv_schema_set *set,
                                  const char *path) {
    const char *name = path_name(path);
    return find_near(options, set, alloc_substring(name, strcspn(name, ".@")), path);
}

static const dv_table_schema *table_in_asset(const import_options *options,
                                             const dv_schema_set *set, const data_file *file) {
    static const char key[] = " m_Name: ";
    bool is_asset = file->format->container == DV_FILE_ASSET;
    const char *name = is_asset ? strstr(file->text.data, key) : NULL;
    if (!name)
        return NULL;
    name += strlen(key);
    name += strspn(name, " \"'");
    return find_near(options, set, alloc_substring(name, strcspn(name, " \"'\r\n")), file->path)
        .table;
}

/* Only its table can tell a file's dialect. */
static const data_format *format_for(const import_options *options, const data_file *file,
                                     const dv_table_schema *schema) {
    if (options->format || file->format->container != DV_FILE_NDJSON ||
        options->dialects == DETECT_NO_DIALECT)
        return file->format;
    const data_format *found = format_detect_hyve(&file->text, schema->row);
    if (!found && options->dialects == DETECT_ANY_DIALECT)
        found = format_that_wrote(&file->text, schema, &options->runtime);
    return found ? found : file->format;
}

static bool takes_rows(const import_options *options, const dv_table_schema *schema,
                       const data_file *files, size_t count) {
    table_list trials = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        imported_table *trial = table_list_add(&trials, schema, &options->runtime);
        dv_error error;
        ok = format_read(format_for(options, &files[i], schema), &trial->store, &files[i].text,
                         NULL, &error);
    }
    table_list_free(&trials);
    return ok;
}

static const dv_table_schema *table_by_rows(const import_options *options, const dv_schema_set *set,
                                            const data_file *files, size_t count) {
    const dv_table_schema *found = NULL;
    size_t n_tables = set->n_tables + set->n_strings;
    for (size_t i = 0; i < n_tables; i++) {
        const dv_table_schema *table =
            i < set->n_tables ? set->tables[i] : &set->strings[i - set->n_tables];
        if (n_tables > 1 && !takes_rows(options, table, files, count))
            continue;
        if (found)
            return NULL;
        found = table;
    }
    return found;
}

const char *data_file_explain_left_out(const import_options *options, const data_file *file) {
    if (!options->audience)
        return NULL;
    dv_schema_set *whole = catalog_load_silently(options, NULL);
    const dv_table_schema *table = options->table
                                       ? catalog_find(whole, options->table, options->domain).table
                                       : data_file_named_table(options, whole, file->path).table;
    if (!table && !options->table && file->format)
        table = table_in_asset(options, whole, file);
    const char *reason = table && !view_has_table(table, options->audience)
                             ? alloc_format("the table %s is not for the audience \"%s\"",
                                            table->name, options->audience)
                             : NULL;
    dv_schema_set_free(whole);
    return reason;
}

static bool refuse_left_out(const import_options *options, const data_file *files, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char *reason = data_file_explain_left_out(options, &files[i]);
        if (reason) {
            report_error(&(report_place){.file = files[i].path}, DV_ERROR_ARGUMENT, "%s", reason);
            return true;
        }
    }
    return false;
}

const dv_table_schema *data_files_table(const import_options *options, const dv_schema_set *set,
                                        const data_file *files, size_t count) {
    if (options->table) {
        table_match match = catalog_find(set, options->table, options->domain);
        if (!match.table && !refuse_left_out(options, files, count))
            report_error(NULL, DV_ERROR_ARGUMENT, "%s",
                         catalog_explain(set, options->table, match));
        return match.table;
    }
    const dv_table_schema *table = NULL;
    for (size_t i = 0; !table && i < count; i++)
        table = data_file_named_table(options, set, files[i].path).table;
    for (size_t i = 0; !table && i < count; i++)
        table = table_in_asset(options, set, &files[i]);
    /* Its rows may fit a table that the audience does get. */
    if (!table && refuse_left_out(options, files, count))
        return NULL;
    if (!table)
        table = table_by_rows(options, set, files, count);
    if (!table)
        report_error(NULL, DV_ERROR_ARGUMENT,
                     "cannot tell which table %s holds; name it with --table", files->path);
    return table;
}

/* To an audience, another's field is only an unknown one. */
static void explain_other_audience(const import_options *options, const data_file *file,
                                   const dv_table_schema *schema) {
    dv_schema_set *whole = catalog_load_silently(options, NULL);
    const dv_table_schema *table = catalog_get(whole, schema->domain, schema->name);
    if (table && takes_rows(options, table, file, 1))
        report_log(&(report_place){.file = file->path},
                   "this file has fields that are not for the audience \"%s\"; give the sheets, "
                   "or files that were exported with --for %s",
                   options->audience, options->audience);
    dv_schema_set_free(whole);
}

imported_table *data_file_load(const import_options *options, const data_file *file,
                               const dv_table_schema *schema, table_list *tables) {
    size_t errors = report_error_count();
    imported_table *imported = table_list_add(tables, schema, &options->runtime);
    imported->path = file->path;
    if (dv_holds_texts(schema->row))
        imported->language = path_name(os_real_path(path_folder(file->path)));
    imported->is_asset = file->format->container == DV_FILE_ASSET;
    imported->has_wire_rows = file->format->container == DV_FILE_BASE64;
    dv_reporter reporter = imported_table_reporter(imported);
    dv_error error;
    const data_format *format = format_for(options, file, schema);
    if (!format_read(format, &imported->store, &file->text, &reporter, &error) && !report_is_full())
        reporter.report(reporter.context, &error);
    if (report_error_count() == errors)
        baboon_warn_of_losses(format, &file->text, imported, &options->runtime);
    else if (options->audience)
        explain_other_audience(options, file, schema);
    imported->has_every_key = report_error_count() == errors;
    imported_table_index(imported);
    return imported;
}
