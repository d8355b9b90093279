/* devian check: all that an export or a game's load would check, and nothing written. */
#include "cli/pipeline.h"
#include "import/data_file.h"
#include "import/input_files.h"
#include "support/path.h"

/* False for a bad call. */
static bool check_named_file(project *work, const command_call *call, const char *path) {
    data_file file;
    bool is_good_call = true;
    if (data_file_read(call, path, &file)) {
        const dv_table_schema *table = data_files_table(call, work->set, &file, 1);
        if (table)
            data_file_load(call, &file, table, &work->tables);
        is_good_call = table != NULL;
    }
    dv_buffer_free(&file.text);
    return is_good_call;
}

static void check_found_file(project *work, const command_call *call, const char *path) {
    table_match match = data_file_named_table(call, work->set, path);
    const char *name = path_name(path);
    const char *stem = alloc_substring(name, strcspn(name, "."));
    report_place place = {.file = path};
    if (!match.table) {
        report_warning(&place, "not checked: %s", catalog_explain(work->set, stem, match));
        return;
    }
    if (!same_text(stem, match.table->name))
        report_warning(&place, "a game that loads this folder looks for the name %s",
                       match.table->name);
    data_file file;
    if (data_file_read(call, path, &file))
        data_file_load(call, &file, match.table, &work->tables)->folder = data_file_folder(path);
    dv_buffer_free(&file.text);
}

static bool is_given(const table_list *tables, const dv_table_schema *table) {
    for (size_t i = 0; i < tables->count; i++)
        if (same_text(tables->tables[i]->schema->name, table->name) &&
            same_text(tables->tables[i]->schema->domain, table->domain))
            return true;
    return false;
}

/* When a game loads a domain's folder, a table without a file is empty. */
static void add_empty_tables(project *work, const command_call *call) {
    text_list domains = {0};
    for (size_t i = 0; i < work->tables.count; i++) {
        const imported_table *imported = work->tables.tables[i];
        if (imported->folder && !list_has(&domains, imported->schema->domain))
            list_add(&domains, imported->schema->domain);
    }
    for (size_t i = 0; i < work->set->n_tables; i++) {
        const dv_table_schema *table = work->set->tables[i];
        if (!list_has(&domains, table->domain) || is_given(&work->tables, table))
            continue;
        imported_table *empty = table_list_add(&work->tables, table, &call->options);
        empty->has_every_key = true;
        imported_table_index(empty);
    }
}

static exit_status check_tables(project *work, const command_call *call,
                                const input_files *inputs) {
    for (size_t i = 0; i < inputs->named_data.count && !report_is_full(); i++)
        if (!check_named_file(work, call, inputs->named_data.items[i]))
            return STATUS_BAD_USAGE;
    for (size_t i = 0; i < inputs->found_data.count && !report_is_full(); i++)
        check_found_file(work, call, inputs->found_data.items[i]);
    size_t n_sources = work->tables.count;
    if (n_sources == 0 && inputs->found_data.count > 0 && report_error_count() == 0)
        report_error(NULL, DV_ERROR_IO, "found no file of any table of the schema");
    add_empty_tables(work, call);
    table_list_check_refs(&work->tables);
    if (report_error_count() > 0)
        return STATUS_BAD_DATA;
    size_t n_rows = 0;
    for (size_t i = 0; i < n_sources; i++)
        n_rows += work->tables.tables[i]->store.count;
    report_success("Checked %s (%s): no errors.", plural(n_sources, "table"),
                   plural(n_rows, "row"));
    return STATUS_OK;
}

static exit_status run_check(const command_call *call) {
    if (call->inputs.count == 0)
        return call_refuse(call, "check needs a file or a folder");
    input_files inputs = find_inputs(call, true);
    bool takes_headers = call->domain && inputs.sheets.count > 0 && !call->from;
    if (!takes_headers && !data_call_is_valid(call))
        return STATUS_BAD_USAGE;
    project work;
    project_read(&work, call, &inputs.sheets, false);
    exit_status status = work.set ? check_tables(&work, call, &inputs) : STATUS_BAD_DATA;
    if (status == STATUS_BAD_DATA)
        report_failure("");
    project_free(&work);
    return status;
}

const subcommand check_command = {
    .name = "check",
    .bit = IN_CHECK,
    .summary = "check sheets or exported files, and write nothing",
    .usage = "--proto FILE... [-I DIR]... FILE-OR-DIR...",
    .description = "Checks sheets as export would and data files as a game's load would, with the\n"
                   "references among them. Folders are searched at any depth.",
    .example = "devian check --proto game.proto --asset-root assets Items.xlsx",
    .run = run_check,
};
