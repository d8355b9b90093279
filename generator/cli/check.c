/* devian check: checks what an export or a game's load would, and writes nothing. */
#include "cli/export_run.h"
#include "import/data_inputs.h"
#include "import/input_files.h"
#include "import/missing_sheets.h"

#define NEEDS_INPUT "check needs a file or a folder"

/* Counts the first `n_tables`, and all the languages of a string table as one. */
static void report_checked(const table_list *tables, size_t n_tables) {
    size_t n_rows = 0;
    size_t n_translations = 0;
    for (size_t i = 0; i < n_tables; i++) {
        const imported_table *table = tables->tables[i];
        n_translations += table->is_translation;
        n_rows += table->is_translation ? 0 : table->store.count;
    }
    n_tables -= n_translations;
    report_success("Checked %s (%s)%s.", plural(n_tables, "table"), plural(n_rows, "row"),
                   report_is_clean() ? ": no errors" : "");
}

static exit_status check_tables(pipeline *work, const command_args *args,
                                const input_files *inputs) {
    if (!pipeline_read_data(work, &args->import, inputs))
        return usage_hint(args);
    size_t n_tables = work->tables.count;
    add_empty_tables(&args->import, work->view, &work->tables);
    pipeline_check(&args->import, work->set, &work->tables);
    bool has_data = inputs->named_data.count + inputs->found_data.count > 0;
    if (!has_data && (inputs->has_folder || args->has_project_inputs))
        warn_of_missing_sheets(work->set, &work->tables);
    if (report_error_count() > 0)
        return STATUS_BAD_DATA;
    report_checked(&work->tables, n_tables);
    return STATUS_OK;
}

/* An export may have an audience, sheets or flags of its own, and so errors of its own. */
static exit_status check_exports(command_args *args) {
    for (command_args *one = args->exports; one < DV_END(args->exports, args->n_exports); one++) {
        if (one->inputs.count == 0)
            return usage_error(args, NEEDS_INPUT);
        if (!one->import.domain && !args_prepare_data_files(one))
            return STATUS_BAD_USAGE;
    }
    export_run run = export_run_plan(args);
    for (size_t i = 0; i < run.count; i++)
        run.reads[i].work.content.has_no_assets = true;
    export_run_read(&run);
    bool ok = report_error_count() == 0;
    if (ok)
        report_checked(&run.reads->work.tables, run.reads->work.tables.count);
    else
        report_failure("");
    export_run_free(&run);
    return ok ? STATUS_OK : STATUS_BAD_DATA;
}

static exit_status run_check(command_args *args) {
    for (size_t i = 0; i < args->n_exports; i++)
        if (args->exports[i].has_own_read || args->exports[i].import.audience)
            return check_exports(args);
    if (args->inputs.count == 0)
        return usage_error(args, NEEDS_INPUT);
    input_files inputs = args_find_inputs(args);
    if (!args_prepare_inputs(args, &inputs))
        return STATUS_BAD_USAGE;
    pipeline work = {0};
    pipeline_read(&work, &args->import, &inputs.sheets);
    exit_status status = work.view ? check_tables(&work, args, &inputs) : STATUS_BAD_DATA;
    if (status == STATUS_BAD_DATA)
        report_failure("");
    pipeline_free(&work);
    return status;
}

const subcommand check_command = {
    .name = "check",
    .flag_groups = READS_SHEETS | READS_ROWS | READS_DATA_FILES | CHECKS_EXPORTS,
    .summary = "check sheets or exported files, and write nothing",
    .usage = "--proto FILE... [-I DIR]... FILE-OR-DIR...",
    .description = "Checks sheets as export does, data files as a game does when it loads them,\n"
                   "and the references between them. Subfolders are searched too.",
    .example = "devian check --proto game.proto --asset-root assets Items.xlsx",
    .run = run_check,
};
