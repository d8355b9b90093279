/* devian bake: a domain's checked rows as constant C data. */
#include "cli/arguments.h"
#include "cli/pipeline.h"
#include "import/data_inputs.h"
#include "output/bake/tables.h"
#include "output/publish.h"

static exit_status bake(pipeline *work, const command_args *args, const input_files *inputs) {
    const import_options *options = &args->import;
    if (!pipeline_read_data(work, options, inputs))
        return usage_hint(args);
    report_repeated_tables(&work->tables);
    add_empty_tables(options, work->view, &work->tables);
    pipeline_check(options, work->set, &work->tables);
    if (report_error_count() > 0)
        return STATUS_BAD_DATA;

    dv_buffer text = {0};
    const char *domain = bake_choose_domain(options, work->view, &work->tables);
    const char *summary =
        domain ? bake_tables(options, work->view, domain, &work->tables, &text) : NULL;
    bool is_written = summary && publish_result(args->output, &text, summary);
    dv_buffer_free(&text);
    return is_written ? STATUS_OK : STATUS_BAD_DATA;
}

static exit_status run_bake(command_args *args) {
    if (args->inputs.count == 0)
        return usage_error(args, "bake needs a file or a folder");
    if (args->output && sheet_path_is_sheet(args->output))
        return usage_error(args, "-o must be the C file to write, not a sheet");
    input_files inputs = args_find_inputs(args);
    if (!args_prepare_inputs(args, &inputs))
        return STATUS_BAD_USAGE;
    pipeline work = {0};
    pipeline_read(&work, &args->import, &inputs.sheets);
    exit_status status = work.view ? bake(&work, args, &inputs) : STATUS_BAD_DATA;
    if (status == STATUS_BAD_DATA)
        report_failure("; nothing was baked");
    pipeline_free(&work);
    return status;
}

const subcommand bake_command = {
    .name = "bake",
    .flag_groups = READS_SHEETS | READS_ROWS | READS_DATA_FILES | WRITES_ONE_FILE | PICKS_LANGUAGE,
    .summary = "write tables as C data, which needs no load",
    .usage = "--proto FILE... [--for NAME] [--language NAME] -o FILE.c FILE-OR-DIR...",
    .description = "Checks sheets or data files as check does, and writes one domain's rows and\n"
                   "indexes as constant C data. Compile it with the domain's generated code, and\n"
                   "call <Domain>_Bootstrap_Baked().",
    .example = "devian bake --proto game.proto -o Game.baked.c sheets",
    .run = run_bake,
};
