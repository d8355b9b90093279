/* A table's file: finding its format and its table, and loading its rows. */
#include "import/data_file.h"

#include "support/os.h"
#include "support/path.h"

#include <string.h>

bool data_call_is_valid(const command_call *call) {
    if (call->protos.count == 0) {
        call_refuse(call, "%s needs --proto FILE", call->command->name);
        return false;
    }
    return !call->from || format_named(call, "--from", call->from);
}

bool data_file_read(const command_call *call, const char *path, data_file *file) {
    bool is_stdin = same_text(path, "-");
    *file = (data_file){.path = is_stdin ? "<stdin>" : path};
    dv_error error;
    append(&file->text, "");
    if (!dv_read_table_file(is_stdin ? os_standard_input_path() : path, &call->options, &file->text,
                            &error))
        return report_dv_error(&(report_place){.file = file->path}, &error);
    file->format =
        call->from ? format_named(call, "--from", call->from) : format_detect(path, &file->text);
    return true;
}

const char *data_file_folder(const char *path) {
    const char *folder = os_real_path(path_folder(path));
    const char *name = path_name(folder);
    return same_text(name, "ndjson") || same_text(name, "pb64") ? path_folder(folder) : folder;
}

static table_match find_near(const command_call *call, const dv_schema_set *set, const char *name,
                             const char *path) {
    return catalog_find(set, name, call->domain ? call->domain : path_name(data_file_folder(path)));
}

table_match data_file_named_table(const command_call *call, const dv_schema_set *set,
                                  const char *path) {
    const char *name = path_name(path);
    return find_near(call, set, alloc_substring(name, strcspn(name, ".@")), path);
}

static const dv_table_schema *table_in_asset(const command_call *call, const dv_schema_set *set,
                                             const data_file *file) {
    static const char key[] = " m_Name: ";
    bool is_asset = file->format->container == DV_FILE_ASSET;
    const char *name = is_asset ? strstr(file->text.data, key) : NULL;
    if (!name)
        return NULL;
    name += strlen(key);
    name += strspn(name, " \"'");
    return find_near(call, set, alloc_substring(name, strcspn(name, " \"'\r\n")), file->path).table;
}

/* Only its table can tell a file's dialect. `check` takes what a game would. `convert` tries none
 * but Hyve, lest it pass NDJSON with a stray null as Baboon. */
static const data_format *format_for(const command_call *call, const data_file *file,
                                     const dv_table_schema *schema) {
    unsigned command = call->command->bit;
    if (call->from || file->format->container != DV_FILE_NDJSON || command == IN_CHECK)
        return file->format;
    const data_format *found = format_detect_hyve(&file->text, schema->row);
    if (!found && command == IN_DIFF)
        found = format_that_wrote(&file->text, schema, &call->options);
    return found ? found : file->format;
}

static bool takes_rows(const command_call *call, const dv_table_schema *schema,
                       const data_file *files, size_t count) {
    table_list trials = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        imported_table *trial = table_list_add(&trials, schema, &call->options);
        dv_error error;
        ok = format_read(format_for(call, &files[i], schema), &trial->store, &files[i].text, NULL,
                         &error);
    }
    table_list_free(&trials);
    return ok;
}

static const dv_table_schema *table_by_rows(const command_call *call, const dv_schema_set *set,
                                            const data_file *files, size_t count) {
    const dv_table_schema *found = NULL;
    for (size_t i = 0; i < set->n_tables; i++) {
        if (set->n_tables > 1 && !takes_rows(call, set->tables[i], files, count))
            continue;
        if (found)
            return NULL;
        found = set->tables[i];
    }
    return found;
}

const dv_table_schema *data_files_table(const command_call *call, const dv_schema_set *set,
                                        const data_file *files, size_t count) {
    if (call->table) {
        table_match match = catalog_find(set, call->table, call->domain);
        if (!match.table)
            call_refuse(call, "%s", catalog_explain(set, call->table, match));
        return match.table;
    }
    const dv_table_schema *table = NULL;
    for (size_t i = 0; !table && i < count; i++)
        table = data_file_named_table(call, set, files[i].path).table;
    for (size_t i = 0; !table && i < count; i++)
        table = table_in_asset(call, set, &files[i]);
    if (!table)
        table = table_by_rows(call, set, files, count);
    if (!table)
        call_refuse(call, "cannot tell which table %s holds; name it with --table", files->path);
    return table;
}

imported_table *data_file_load(const command_call *call, const data_file *file,
                               const dv_table_schema *schema, table_list *tables) {
    size_t errors = report_error_count();
    imported_table *imported = table_list_add(tables, schema, &call->options);
    imported->path = file->path;
    imported->is_asset = file->format->container == DV_FILE_ASSET;
    dv_reporter reporter = imported_table_reporter(imported);
    dv_error error;
    const data_format *format = format_for(call, file, schema);
    if (!format_read(format, &imported->store, &file->text, &reporter, &error) && !report_is_full())
        reporter.report(reporter.context, &error);
    imported->has_every_key = report_error_count() == errors;
    imported_table_index(imported);
    return imported;
}
