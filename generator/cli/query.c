/* devian query: runs one SQL statement on the rows of sheets and data files. */
#include "cli/arguments.h"
#include "cli/pipeline.h"
#include "import/data_inputs.h"
#include "sql/sql.h"

/* References and checks are not run: a query is how one looks for what breaks them. */
static exit_status query_tables(pipeline *work, const command_args *args,
                                const input_files *inputs) {
    if (!pipeline_read_data(work, &args->import, inputs))
        return usage_hint(args);
    report_repeated_tables(&args->import, &work->tables);
    add_empty_tables(&args->import, work->view, &work->tables);
    report_flush();
    sql_input input = {&args->import, work->set, &work->tables};
    return report_error_count() == 0 && sql_print_query(&input, args->statement, args->report.json)
               ? STATUS_OK
               : STATUS_BAD_DATA;
}

static exit_status run_query(command_args *args) {
    if (!args->statement)
        return usage_error(args, "query needs a statement, such as \"SELECT * FROM Item\"");
    if (args->inputs.count == 0)
        return usage_error(args, "query needs a sheet, a data file or a folder");
    if (args->import.audience && !args_is_from_project(args, "--for"))
        return usage_error(args, "query sees every field; to see what one audience gets, query "
                                 "its exported files, without --for");
    args->import.audience = NULL;
    input_files inputs = args_find_inputs(args);
    if (!args_prepare_inputs(args, &inputs))
        return STATUS_BAD_USAGE;
    pipeline work = {0};
    pipeline_read(&work, &args->import, &inputs.sheets);
    exit_status status = work.view ? query_tables(&work, args, &inputs) : STATUS_BAD_DATA;
    if (status == STATUS_BAD_DATA)
        report_failure("");
    pipeline_free(&work);
    return status;
}

const subcommand query_command = {
    .name = "query",
    .flag_groups = READS_SHEETS | READS_ROWS | READS_DATA_FILES | TAKES_STATEMENT,
    .summary = "run an SQL statement on sheets or exported files",
    .usage = "[--proto FILE]... [--json] \"SELECT ...\" [SHEET-OR-DATA]...",
    .description =
        "Prints the rows of one SQLite statement as a grid, or with --json as an object\n"
        "for each row. Each table has a column for each field. SQL can only read.",
    .example = "devian query \"SELECT rarity, count(*) FROM Item GROUP BY rarity\"",
    .run = run_query,
};
