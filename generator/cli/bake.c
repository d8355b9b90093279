/* devian bake: a domain's checked rows as constant C data. */
#include "cli/arguments.h"
#include "cli/pipeline.h"
#include "import/data_inputs.h"
#include "output/bake/baked_file.h"
#include "output/bake/tables.h"
#include "output/publish.h"
#include "support/os.h"

/* A slip of -o must not lose a main.c. The mark may stand below a licence. */
static bool check_is_replaceable(const char *path) {
    bool is_file = path && !os_is_standard_output(path) && os_stat(path).kind == OS_FILE;
    FILE *file = is_file ? os_open_to_read(path) : NULL;
    if (!file)
        return true;
    char start[4096];
    dv_span text = {start, fread(start, 1, sizeof start, file)};
    (void)fclose(file);
    return !text.size || sheet_span_find(text, sheet_span(BAKED_MARK)) ||
           report_error(&(report_place){.file = path}, DV_ERROR_IO,
                        "`devian bake` did not write this file, and does not overwrite it; write "
                        "to another file, or remove this one");
}

static exit_status bake(pipeline *work, const command_args *args, const input_files *inputs) {
    const import_options *options = &args->import;
    if (!pipeline_read_data(work, options, inputs))
        return usage_hint(args);
    report_repeated_tables(options, &work->tables);
    add_empty_tables(options, work->view, &work->tables);
    pipeline_check(options, work->set, &work->tables);
    if (report_error_count() > 0)
        return STATUS_BAD_DATA;

    dv_buffer text = {0};
    const char *domain = bake_choose_domain(options, work->view, &work->tables);
    const char *summary =
        domain ? bake_tables(options, work->view, domain, &work->tables, &text) : NULL;
    bool is_written = summary && check_is_replaceable(args->output) &&
                      publish_result(args->output, &text, summary);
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
    pipeline work = {.project_sheets = args_replaced_sheets(args)};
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
