/* devian workbook: writes the workbook that a designer starts from. It is read back before it gets
 * its name, so one that would export other rows is never left. */
#include "output/workbook/workbook.h"
#include "cli/arguments.h"
#include "cli/pipeline.h"
#include "import/data_inputs.h"
#include "import/layout/header_options.h"
#include "import/strings/joined.h"
#include "output/diff/field_pairs.h"
#include "output/publish.h"
#include "support/os.h"

typedef struct workbook_plan {
    workbook_table *tables;
    size_t count;
    size_t n_rows;
} workbook_plan;

static void add_table(workbook_plan *plan, const dv_table_schema *schema, const dv_store *rows) {
    if (key_fields(schema->row, NULL) == 0) {
        if (rows->count > 0)
            report_error(NULL, DV_ERROR_KEY, "the table %s has no key, so a sheet cannot export it",
                         schema->name);
        return;
    }
    for (size_t i = 0; i < plan->count; i++)
        if (same_text_any_case(plan->tables[i].schema->name, schema->name))
            report_error(NULL, DV_ERROR_ARGUMENT,
                         "the domains %s and %s both have a table %s: choose one with --domain",
                         plan->tables[i].schema->domain, schema->domain, schema->name);
    *PUSH(plan->tables, plan->count) = (workbook_table){schema, rows->rows, rows->count, false};
    plan->n_rows += rows->count;
}

/* Without any language, it starts with a column for English. */
static void add_string_table(workbook_plan *plan, const dv_table_schema *schema,
                             const imported_table *joined) {
    size_t index = plan->count;
    if (joined) {
        add_table(plan, joined->schema, &joined->store);
    } else {
        dv_table_schema *blank = alloc(1, sizeof *blank);
        *blank = *schema;
        blank->row = joined_row_type(&(text_list){(const char *[]){"description", "English"}, 2});
        add_table(plan, blank, &(dv_store){0});
    }
    if (index < plan->count)
        plan->tables[index].holds_texts = true;
}

/* The tables of the named .proto files, and any other whose rows are given. */
static workbook_plan plan_workbook(const pipeline *work, const char *domain) {
    workbook_plan plan = {0};
    for (size_t i = 0; i < work->set->n_types; i++) {
        const dv_schema_type *type = &work->set->types[i];
        const dv_table_schema *schema = type->table;
        const imported_table *given =
            schema ? table_list_find(&work->tables, NULL, schema->domain, schema->name) : NULL;
        if (given)
            add_table(&plan, schema, &given->store);
        else if (schema && (domain ? same_text(domain, schema->domain) : type->file->listed))
            add_table(&plan, schema, &(dv_store){0});
    }
    for (size_t i = 0; i < work->set->n_strings && report_error_count() == 0; i++) {
        const dv_table_schema *schema = &work->set->strings[i];
        const imported_table *joined = join_languages(&work->tables, schema);
        if (joined || (domain ? same_text(domain, schema->domain)
                              : catalog_lists_domain(work->set, schema->domain)))
            add_string_table(&plan, schema, joined);
    }
    if (plan.count == 0 && report_error_count() == 0)
        report_error(NULL, DV_ERROR_ARGUMENT, "the schema has no table with a key");
    return plan;
}

static void report_change(void *place, const field_pair *pair) {
    if (pair->differs)
        report_error(place, DV_ERROR_VALUE, "%s: no cell can hold %s; it would be exported as %s",
                     pair->path, pair->values[OLD] ? pair->values[OLD] : "an unset value",
                     pair->values[NEW] ? pair->values[NEW] : "unset");
}

static void compare_rows(const workbook_table *written, const imported_table *read,
                         const dv_options *options) {
    if (!read || read->store.count != written->n_rows) {
        report_error(NULL, DV_ERROR_VALUE, "some rows of %s would not be exported",
                     written->schema->name);
        return;
    }
    field_printer printer = {.options = options};
    for (size_t i = 0; i < written->n_rows && !report_is_full(); i++) {
        report_place place = imported_table_place(read, i, NULL);
        message_pair rows = {{written->schema->row, read->schema->row},
                             {written->rows[i], read->store.rows[i]}};
        visit_field_pairs(&printer, rows, report_change, &place);
    }
    field_printer_free(&printer);
}

static bool exports_same_rows(const workbook_plan *plan, const command_args *args,
                              const char *path) {
    import_options options = args->import;
    options.compat = false;
    text_list paths = {0};
    list_add(&paths, path);
    pipeline work = {0};
    report_file_as(path, args->output);
    report_only_errors();
    pipeline_read(&work, &options, &paths);
    for (size_t i = 0; i < plan->count && report_error_count() == 0; i++) {
        const dv_table_schema *schema = plan->tables[i].schema;
        if (plan->tables[i].n_rows > 0)
            compare_rows(&plan->tables[i],
                         plan->tables[i].holds_texts
                             ? join_languages(&work.tables, schema)
                             : table_list_find(&work.tables, NULL, schema->domain, schema->name),
                         &options.runtime);
    }
    pipeline_free(&work);
    return report_error_count() == 0;
}

static bool publish_workbook(const workbook_plan *plan, const command_args *args) {
    const char *scratch = publish_scratch_path(args->output);
    if (!scratch)
        return false;
    dv_buffer bytes = {0};
    dv_error error;
    bool ok = workbook_write(plan->tables, plan->count, scratch, args->output) &&
              exports_same_rows(plan, args, scratch) &&
              (dv_os_read_file(scratch, SIZE_MAX / 2, &bytes, &error) ||
               report_dv_error(&(report_place){.file = args->output}, &error));
    os_remove_file(scratch);
    ok = ok && publish_result(args->output, &bytes,
                              alloc_format("%s (%s)", plural(plan->count, "sheet"),
                                           plural(plan->n_rows, "row")));
    dv_buffer_free(&bytes);
    return ok;
}

/* --compat finds such sheets, and they would be left out. */
static void refuse_undeclared_texts(pipeline *work) {
    for (size_t i = 0; i < work->sheets.count; i++)
        if (work->sheets.sheets[i].is_detected)
            cell_error(&work->sheets.sheets[i], (sheet_cell){0}, DV_ERROR_FIELD,
                       "declare this string table in a .proto, with (devian.file).strings");
}

/* The new header has no rules, so without a word an only:server column would reach the client. */
static void warn_of_lost_options(const imported_table *table) {
    for (size_t part = 0; part < table->origins.n_parts; part++) {
        const sheet_layout *layout = table->origins.parts[part].layout;
        for (size_t i = 0; i < layout->n_leaves; i++) {
            const bound_column *bound = &layout->columns[layout->leaves[i]->first_column];
            const char *names = bound->has_options ? options_only_in_header(bound) : NULL;
            if (names)
                cell_warning(
                    layout->sheet, header_cell(layout->sheet, bound->column, SHEET_OPTIONS_ROW),
                    "the new workbook does not get this column's %s: write that in the .proto",
                    names);
        }
    }
}

static exit_status make_workbook(pipeline *work, const command_args *args,
                                 const input_files *inputs) {
    if (!pipeline_read_data(work, &args->import, inputs))
        return usage_hint(args);
    report_repeated_tables(&args->import, &work->tables);
    refuse_undeclared_texts(work);
    for (size_t i = 0; i < work->tables.count; i++) {
        imported_table_check_json(work->tables.tables[i], &args->import.runtime);
        if (!work->tables.tables[i]->language)
            warn_of_lost_options(work->tables.tables[i]);
    }
    workbook_plan plan = plan_workbook(work, args->import.domain);
    if (report_error_count() > 0)
        return STATUS_BAD_DATA;
    if (work->sheets.count > 0 && !args->report.quiet)
        report_log(NULL, "Only exported values are copied. Notes, ## rows, formulas and the "
                         "descriptions of texts stay in the old sheets.");
    return publish_workbook(&plan, args) ? STATUS_OK : STATUS_BAD_DATA;
}

static exit_status run_workbook(command_args *args) {
    if (!args->output || !ends_with(loose_name(args->output), ".xlsx"))
        return usage_error(args, "workbook needs -o FILE.xlsx");
    if (args->import.audience && !args_is_from_project(args, "--for"))
        return usage_error(args, "a workbook is for every audience, so --for does not apply");
    args->import.audience = NULL;
    if (!args_prepare_data_files(args))
        return STATUS_BAD_USAGE;
    if (os_stat(args->output).kind != OS_MISSING || os_is_link(args->output)) {
        report_error(&(report_place){.file = args->output}, DV_ERROR_IO,
                     "the file exists, and workbook overwrites nothing: choose another name");
        return STATUS_BAD_DATA;
    }
    input_files inputs = find_inputs(&args->inputs, true);
    pipeline work = {0};
    pipeline_read(&work, &args->import, &inputs.sheets);
    exit_status status = work.view ? make_workbook(&work, args, &inputs) : STATUS_BAD_DATA;
    if (status == STATUS_BAD_DATA)
        report_failure("; no workbook was written");
    pipeline_free(&work);
    return status;
}

const subcommand workbook_command = {
    .name = "workbook",
    .flag_groups =
        READS_SHEETS | READS_ROWS | READS_DATA_FILES | WRITES_ONE_FILE | NAMES_ITS_INPUTS,
    .summary = "write a workbook for designers to fill in",
    .usage = "--proto FILE... -o FILE.xlsx [DATA]...",
    .description =
        "Writes a sheet for each table, with a header, drop-downs and bounds. DATA is an\n"
        "exported file, a sheet, or a folder of them; its rows are filled in.",
    .example = "devian workbook --proto game.proto -o Game.xlsx data",
    .run = run_workbook,
};
