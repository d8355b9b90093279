/* devian export: from sheets to the files that a game loads. */
#include "cli/arguments.h"
#include "cli/pipeline.h"
#include "import/input_files.h"

static exit_status run_export(command_args *args) {
    if (args->export_to.out_dirs.count == 0)
        return usage_error(args, "export needs --out DIR");
    if (args->inputs.count == 0)
        return usage_error(args, "export needs a sheet");
    input_files inputs = find_inputs(&args->inputs, false);
    pipeline work;
    pipeline_read(&work, &args->import, &inputs.sheets, true);
    table_list_check_refs(&work.tables);
    bool ok = report_error_count() == 0;
    if (ok)
        ok = export_publish(&args->export_to, &work.content);
    else
        report_failure("; nothing was exported");
    pipeline_free(&work);
    return ok ? STATUS_OK : STATUS_BAD_DATA;
}

const subcommand export_command = {
    .name = "export",
    .flag_groups = READS_SHEETS | READS_ROWS | EXPORTS,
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
