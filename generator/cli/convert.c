/* devian convert: one table from one format to another. */
#include "cli/arguments.h"
#include "import/data_file.h"
#include "output/publish.h"
#include "sheet/book.h"

static bool write_table(const command_args *args, const data_format *format,
                        imported_table *imported) {
    dv_buffer out = {0};
    dv_error error;
    const char *what =
        alloc_format("%s of %s", plural(imported->store.count, "row"), imported->schema->name);
    bool ok = dv_table_commit(imported->table, &imported->store, DV_LOAD_REPLACE, &error) &&
              format_write(format, imported->table, &out, &error);
    if (ok)
        ok = publish_result(args->output, &out, what);
    else
        report_dv_error(
            &(report_place){.file = imported->path, .line = error.line, .line_is_row = true},
            &error);
    dv_buffer_free(&out);
    return ok;
}

static exit_status convert_file(const command_args *args, const dv_schema_set *set,
                                const data_file *file, const data_format *format) {
    const dv_table_schema *table = data_files_table(&args->import, set, file, 1);
    if (!table)
        return usage_hint(args);
    table_list tables = {0};
    imported_table *imported = data_file_load(&args->import, file, table, &tables);
    bool ok = report_error_count() == 0 && write_table(args, format, imported);
    table_list_free(&tables);
    return ok ? STATUS_OK : STATUS_BAD_DATA;
}

static exit_status run_convert(command_args *args) {
    if (!args_prepare_data_files(args))
        return STATUS_BAD_USAGE;
    if (!args->to)
        return usage_error(args, "convert needs --to FORMAT");
    const data_format *format =
        format_named(args->to, args->hex_bytes, args_flag_label(args, "--to"));
    if (!format)
        return usage_hint(args);
    if ((args->meta || args->scope) && !same_text(format->name, "hyve"))
        return usage_error(args, "%s is only for --to hyve", args->meta ? "--meta" : "--scope");
    if (args->inputs.count != 1)
        return usage_error(args, "convert takes one file, not %zu", args->inputs.count);
    if (sheet_path_is_sheet(args->inputs.items[0]))
        return usage_error(args, "convert takes a data file; `devian export` reads sheets");

    /* No other dialect, or NDJSON with a null by mistake would pass as Baboon. */
    args->import.dialects = DETECT_HYVE;
    dv_schema_set *set = catalog_load_view(&args->import);
    data_file file = {0};
    exit_status status = set && data_file_read(&args->import, args->inputs.items[0], &file)
                             ? convert_file(args, set, &file, format)
                             : STATUS_BAD_DATA;
    if (status == STATUS_BAD_DATA)
        report_failure("; nothing was written");
    dv_buffer_free(&file.text);
    dv_schema_set_free(set);
    return status;
}

const subcommand convert_command = {
    .name = "convert",
    .flag_groups = READS_ROWS | READS_DATA_FILES | WRITES_ONE_FILE | CONVERTS,
    .summary = "convert a table from one format to another",
    .usage = "--proto FILE... [--table T] [--from FORMAT] --to FORMAT [-o FILE] FILE",
    .description = "Loads FILE (- is standard input) and writes its rows in another FORMAT:\n"
                   "ndjson, asset, base64, baboon, baboon-wrapped, hyve or protojson.\n"
                   "To read Baboon or ProtoJSON, name it with --from.",
    .example = "devian convert --proto game.proto --to ndjson data/Game/pb64/Item.asset",
    .run = run_convert,
};
