/* devian convert: one table from one format to another, or a workbook as lines for `git diff`. */
#include "cli/table_source.h"
#include "import/view.h"
#include "output/publish.h"
#include "support/os.h"

static bool write_data(const data_format *format, imported_table *imported, dv_buffer *out) {
    dv_error error;
    return (dv_table_commit(imported->table, &imported->store, DV_LOAD_REPLACE, &error) &&
            format_write(format, imported->table, out, &error)) ||
           report_dv_error(
               &(report_place){.file = imported->path, .line = error.line, .line_is_row = true},
               &error);
}

/* A sheet's NDJSON is just what an export writes. */
static bool write_sheet(const data_format *format, const table_source *source,
                        const imported_table *imported, dv_buffer *out) {
    const export_content *content = &source->work.content;
    for (size_t i = 0; same_text(format->name, "ndjson") && i < content->count; i++) {
        const table_files *files = content->tables[i];
        if (files->ndjson.size > 0 && same_text(files->name, imported->schema->name) &&
            same_text(files->domain, imported->schema->domain) &&
            files->language == imported->language) {
            need_memory(dv_buffer_append(out, files->ndjson.data, files->ndjson.size));
            return true;
        }
    }
    const import_options *options = &source->options;
    dv_table *table =
        view_copy_table(imported, source->work.view, options->audience, &options->runtime);
    dv_error error;
    bool ok = table && (format_write(format, table, out, &error) ||
                        report_dv_error(&(report_place){.file = imported->path}, &error));
    dv_table_free(table);
    return ok;
}

/* Each table follows a line with its name, which git repeats above each change. */
static bool write_with_names(const data_format *format, const table_source *source,
                             const table_list *tables, dv_buffer *out) {
    bool ok = true;
    for (size_t i = 0; ok && i < tables->count; i++) {
        dv_buffer rows = {0};
        ok = write_sheet(format, source, tables->tables[i], &rows);
        append(&rows, rows.size > 0 && rows.data[rows.size - 1] != '\n' ? "\n" : "");
        append(out, alloc_format("%s:\n", imported_table_label(tables->tables[i])));
        append(out, rows.data);
        dv_buffer_free(&rows);
    }
    return ok;
}

static exit_status convert_source(const command_args *args, const data_format *format,
                                  const source_list *list) {
    const table_source *source = list->sources;
    table_list tables = {0};
    bool has_languages = false;
    for (size_t i = 0; i < source->work.tables.count; i++) {
        imported_table *table = source->work.tables.tables[i];
        if (!sources_want(list, table))
            continue;
        has_languages |= table->is_translation && !list->language;
        if (!table->sheet || (key_fields(table->schema->row, NULL) > 0 &&
                              view_has_table(table->schema, args->import.audience)))
            *PUSH(tables.tables, tables.count) = table;
    }
    if (tables.count == 0 && args->import.table)
        return usage_error(args, "%s has no sheet of a table \"%s\" with a key", source->path,
                           args->import.table);
    if (tables.count != 1 && (args->output || format->container != DV_FILE_NDJSON))
        return usage_error(args, "%s has %s, and a file holds one; name it with --table%s",
                           source->path, plural(tables.count, "table"),
                           has_languages ? " and --language" : "");
    imported_table *only = tables.count == 1 ? tables.tables[0] : NULL;
    const char *what =
        only ? alloc_format("%s of %s", plural(only->store.count, "row"), only->schema->name) : "";
    dv_buffer out = {0};
    bool ok = !only         ? write_with_names(format, source, &tables, &out)
              : only->sheet ? write_sheet(format, source, only, &out)
                            : write_data(format, only, &out);
    ok = ok && publish_result(args->output, &out, what);
    dv_buffer_free(&out);
    return ok ? STATUS_OK : STATUS_BAD_DATA;
}

static exit_status run_convert(command_args *args) {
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
    if (os_stat(args->inputs.items[0]).kind == OS_FOLDER)
        return usage_error(args, "convert takes a file, not a folder");

    /* No other dialect, or NDJSON with a null by mistake would pass as Baboon. */
    args->import.dialects = DETECT_HYVE;
    source_list list = {0};
    export_target target = {.audience = args->import.audience};
    list.sources[0].work.content =
        (export_content){.targets = &target, .n_targets = 1, .has_no_assets = true};
    exit_status status = sources_read(&list, args);
    if (status == STATUS_OK)
        status = convert_source(args, format, &list);
    if (status == STATUS_BAD_DATA)
        report_failure("; nothing was written");
    sources_free(&list);
    return status;
}

const subcommand convert_command = {
    .name = "convert",
    .flag_groups = READS_SHEETS | NAMES_ITS_INPUTS | READS_ROWS | READS_DATA_FILES |
                   WRITES_ONE_FILE | CONVERTS | PICKS_LANGUAGE,
    .summary = "convert a table from one format to another",
    .usage = "--proto FILE... [--table T] [--from FORMAT] --to FORMAT [-o FILE] FILE",
    .description = "Loads FILE (- is standard input) and writes its rows in another FORMAT:\n"
                   "ndjson, asset, base64, baboon, baboon-wrapped, hyve or protojson.\n"
                   "To read Baboon or ProtoJSON, name it with --from. FILE may be a sheet too;\n"
                   "without --table, each table of a workbook is printed after its name.",
    .example = "devian convert --proto game.proto --to ndjson data/Game/pb64/Item.asset",
    .run = run_convert,
};
