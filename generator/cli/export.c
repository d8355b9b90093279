/* devian export: from sheets to the files that a game loads. */
#include "cli/pipeline.h"
#include "import/input_files.h"
#include "output/publish.h"
#include "support/path.h"

static void plan_file(publication *plan, const char *domain_folder, const char *name,
                      const dv_buffer *content) {
    publication_add(plan, path_join(domain_folder, name), content->data ? content : NULL);
}

/* `inner` lies between the domain's folder and ndjson/ and pb64/. */
static void plan_folder(publication *plan, const project *work, const char *root,
                        const char *inner) {
    for (const table_files *files = work->files; files < work->files + work->n_files; files++) {
        const char *folder = path_join(root, alloc_format("%s%s", files->domain, inner));
        plan_file(plan, folder, alloc_format("ndjson/%s.json", files->name), &files->ndjson);
        plan_file(plan, folder, alloc_format("pb64/%s.asset", files->name), &files->asset);
    }
}

static void tell_what_was_written(const command_call *call, const project *work,
                                  const publication *plan) {
    size_t n_tables = 0;
    size_t n_rows = 0;
    for (size_t i = 0; i < work->n_files; i++) {
        n_tables += work->files[i].n_rows > 0;
        n_rows += work->files[i].n_rows;
    }
    const char *folders = call->out_dirs.items[0];
    for (size_t i = 1; i < call->out_dirs.count; i++)
        folders = alloc_format("%s, %s", folders, call->out_dirs.items[i]);
    report_success(
        "Exported %s (%s) to %s: %s written, %zu unchanged%s%s.", plural(n_tables, "table"),
        plural(n_rows, "row"), folders, plural(plan->written, "file"), plan->unchanged,
        plan->removed.count ? alloc_format(", %zu removed", plan->removed.count) : "",
        work->n_skipped ? alloc_format("; %s skipped", plural(work->n_skipped, "sheet")) : "");
}

static bool publish_tables(const command_call *call, const project *work) {
    publication staged = {0};
    if (call->temp_dir)
        plan_folder(&staged, work, call->temp_dir, "/data");
    publication plan = {0};
    for (size_t i = 0; i < call->out_dirs.count; i++)
        plan_folder(&plan, work, call->out_dirs.items[i], "");
    bool ok = publish(&staged) && publish(&plan);
    for (size_t i = 0; i < plan.removed.count; i++)
        report_log(NULL, "Removed the earlier export %s", plan.removed.items[i]);
    if (ok)
        tell_what_was_written(call, work, &plan);
    else
        report_failure(plan.written || plan.removed.count ? "; the export is incomplete"
                                                          : "; nothing was exported");
    return ok;
}

static exit_status run_export(const command_call *call) {
    if (call->out_dirs.count == 0)
        return call_refuse(call, "export needs --out DIR");
    if (call->inputs.count == 0)
        return call_refuse(call, "export needs a sheet");
    input_files inputs = find_inputs(call, false);
    project work;
    project_read(&work, call, &inputs.sheets, true);
    table_list_check_refs(&work.tables);
    bool ok = report_error_count() == 0;
    if (ok)
        ok = publish_tables(call, &work);
    else
        report_failure("; nothing was exported");
    project_free(&work);
    return ok ? STATUS_OK : STATUS_BAD_DATA;
}

const subcommand export_command = {
    .name = "export",
    .bit = IN_EXPORT,
    .summary = "check sheets, and write the files that a game loads",
    .usage = "[--proto FILE]... [-I DIR]... --out DIR... [--temp DIR] [--compat] SHEET...",
    .description =
        "Writes DIR/<Domain>/ndjson/<Table>.json and DIR/<Domain>/pb64/<Table>.asset for each\n"
        "sheet, or nothing if any cell is bad. A SHEET is an .xlsx, .xlsm, .csv or .tsv file, or\n"
        "a folder of them. With --domain, a sheet that no --proto declares takes its schema from\n"
        "its header.",
    .example = "devian export --proto game.proto --out data Items.xlsx Drops.csv",
    .run = run_export,
};
