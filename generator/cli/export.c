/* devian export: from sheets to the files that a game loads. */
#include "cli/export_run.h"
#include "cli/watch.h"

static exit_status run_export(command_args *args) {
    const char *missing = export_missing_flag(args);
    if (missing)
        return usage_error(args, "%s", missing);
    if (args->watches)
        watch_and_export(args);
    export_run run = export_run_plan(args);
    export_run_read(&run);
    text_list paths = {0};
    bool ok = export_run_publish(&run, &paths);
    export_run_free(&run);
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
        "its header. Without --proto and --domain, flags and sheets come from the nearest\n"
        "devian.json.",
    .example = "devian export --proto game.proto --out data Items.xlsx Drops.csv",
    .run = run_export,
};
