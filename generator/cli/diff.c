/* devian diff: the rows added, removed and changed between two files of a table. */
#include "cli/arguments.h"
#include "output/table_diff.h"
#include "sheet/book.h"

static exit_status diff_files(const command_args *args, const dv_schema_set *set,
                              const data_file files[2]) {
    const dv_table_schema *schema = data_files_table(&args->import, set, files, 2);
    if (!schema)
        return usage_hint(args);
    bool is_same = print_table_diff(&args->import, schema, files, args->report.json);
    return is_same ? STATUS_OK : STATUS_BAD_DATA;
}

static exit_status run_diff(command_args *args) {
    if (!args_prepare_data_files(args))
        return STATUS_BAD_USAGE;
    if (args->inputs.count != 2)
        return usage_error(args, "diff takes two files, not %zu", args->inputs.count);
    const char **paths = args->inputs.items;
    if (sheet_path_is_sheet(paths[0]) || sheet_path_is_sheet(paths[1]))
        return usage_error(args, "diff takes data files; export the sheets first");

    args->import.dialects = DETECT_ANY_DIALECT;
    dv_schema_set *set = catalog_load_view(&args->import);
    data_file files[2] = {{0}};
    bool is_read = set && data_file_read(&args->import, paths[0], &files[0]) &&
                   data_file_read(&args->import, paths[1], &files[1]);
    exit_status status = is_read ? diff_files(args, set, files) : STATUS_BAD_DATA;
    if (status == STATUS_BAD_DATA && report_error_count() > 0)
        report_failure("; nothing was compared");
    dv_buffer_free(&files[0].text);
    dv_buffer_free(&files[1].text);
    dv_schema_set_free(set);
    return status;
}

const subcommand diff_command = {
    .name = "diff",
    .flag_groups = READS_ROWS | READS_DATA_FILES,
    .summary = "list the rows added, removed and changed between two files",
    .usage = "--proto FILE... [--table T] OLD NEW",
    .description = "Compares two files of one table, in any formats, by key and field. The exit\n"
                   "status is 1 if they differ.",
    .example = "devian diff --proto game.proto old/Item.asset data/Game/pb64/Item.asset",
    .run = run_diff,
};
