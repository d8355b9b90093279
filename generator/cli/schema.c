/* devian schema: a .proto from the sheets' headers. */
#include "cli/arguments.h"
#include "draft/schema_file.h"
#include "output/publish.h"
#include "sheet/book.h"

static exit_status run_schema(command_args *args) {
    if (!args->import.domain)
        return usage_error(args, "schema needs --domain NAME");
    if (args->inputs.count == 0)
        return usage_error(args, "schema needs a sheet");
    if (args->output && sheet_path_is_sheet(args->output))
        return usage_error(args, "-o must be the .proto file to write, not a sheet");
    args->import.detects_strings = true;
    dv_buffer text = {0};
    size_t n_tables = draft_schema_file(&args->import, &args->inputs, args->output, &text);
    if (report_error_count() == 0)
        publish_schema(args->output, &text, plural(n_tables, "table"));
    dv_buffer_free(&text);
    if (report_error_count() == 0)
        return STATUS_OK;
    report_failure("; no schema was written");
    return STATUS_BAD_DATA;
}

const subcommand schema_command = {
    .name = "schema",
    .flag_groups = READS_SHEETS | WRITES_ONE_FILE,
    .summary = "write a .proto from the sheets' headers",
    .usage = "[--proto FILE]... [-I DIR]... --domain NAME [-o FILE] SHEET...",
    .description =
        "Writes a message for each sheet that has a four-row header: names, types, options and\n"
        "comments. --proto gives the enums and classes that the headers use. If it wrote FILE\n"
        "before, fields and enum values keep their numbers, so that old binary data still loads.\n"
        "It overwrites no other file. For sheets with only a row of names, see `devian init`.",
    .example = "devian schema --domain Game -o game.proto Items.xlsx Drops.csv",
    .run = run_schema,
};
