/* The stages from sheets to checked tables, in order, for every subcommand that reads rows. */
#include "cli/pipeline.h"

#include "draft/draft.h"
#include "import/data_inputs.h"
#include "import/layout/split_sheets.h"
#include "import/missing_sheets.h"
#include "import/strings/detection.h"
#include "import/strings/string_reader.h"
#include "output/export_rows.h"
#include "output/skip_log.h"
#include "output/string_files.h"
#include "sql/sql.h"

/* A guess never removes an earlier export. */
static void note_doubt(table_files *files, const input_sheet *sheet) {
    if (sheet->is_doubtful)
        files->doubtful_sheet = cell_place(sheet, NULL);
}

static const char *schema_advice(const import_options *options, const input_sheet *sheet) {
    if (sheet->header.has_types)
        return "give its .proto, or --domain to take the schema from the header";
    return options->protos.count > 0 ? "add a message for it to a .proto"
                                     : "give its .proto (`devian init` writes one)";
}

static void read_undeclared(pipeline *work, const import_options *options, input_sheet *sheet) {
    if (!sheet->header.has_types || input_sheet_has_key(sheet)) {
        cell_error(sheet, (sheet_cell){0}, DV_ERROR_FIELD, "%s; %s, or start its name with #%s",
                   catalog_explain(work->set, sheet->table_name, (table_match){0}),
                   schema_advice(options, sheet), string_sheet_advice(sheet));
        return;
    }
    log_keyless_sheet(sheet);
    /* The name goes into a path, so only one that a table could have had. */
    if (catalog_only_domain(work->set) && is_identifier(sheet->table_name))
        note_doubt(
            export_add_table(&work->content, catalog_only_domain(work->set), sheet->table_name),
            sheet);
}

static imported_table *add_table(pipeline *work, const import_options *options, input_sheet *sheet,
                                 const dv_table_schema *schema) {
    imported_table *imported = table_list_add(&work->tables, schema, &options->runtime);
    imported->path = sheet->path;
    imported->sheet = sheet;
    return imported;
}

static void read_declared(pipeline *work, const import_options *options, input_sheet *sheet,
                          size_t n_parts) {
    table_binding binding = bind_sheets(options, work->set, sheet, n_parts);
    imported_table *imported = add_table(work, options, sheet, binding.schema);
    imported->options = binding.options;
    size_t first_files = work->content.count;
    if (binding.has_key) {
        size_t errors = report_error_count();
        export_rows(options, &binding, imported, &work->content);
        log_empty_keys(imported, report_error_count() > errors);
    } else if (!binding.has_errors) {
        export_add_table(&work->content, binding.schema->domain, binding.schema->name);
        for (size_t i = 0; i < n_parts; i++)
            log_keyless_sheet(&sheet[i]);
        imported->has_every_key = true;
        imported_table_index(imported);
    }
    for (size_t i = first_files; imported->store.count == 0 && i < work->content.count; i++)
        note_doubt(work->content.tables[i], sheet);
}

static void read_strings(pipeline *work, const import_options *options, input_sheet *sheet,
                         size_t n_parts) {
    size_t first = work->tables.count;
    read_string_sheets(options, sheet, n_parts, &work->tables);
    const imported_table *imported = work->tables.tables[first];
    if (options->compat && imported->has_every_key && imported->store.count == 0)
        report_log(NULL, "[Skip] Table export skipped (no valid PK rows): %s", sheet->name);
    for (size_t i = first; i < work->tables.count && report_error_count() == 0; i++)
        export_language(options, work->tables.tables[i], &work->content);
}

/* An audience's view can have errors that the whole schema has not. */
static void check_views(const pipeline *work) {
    text_list audiences = export_audiences(&work->content);
    for (size_t i = 0; i < audiences.count; i++)
        if (audiences.items[i])
            dv_schema_set_free(catalog_view(work->set, audiences.items[i], &work->draft));
}

void pipeline_read(pipeline *work, const import_options *options, const text_list *paths) {
    work->set = work->lent_set ? work->lent_set : catalog_load(options, NULL);
    if (!work->set)
        return;
    work->sheets = sheet_list_open(options, paths, work->set);
    if (options->domain)
        work->draft = draft_missing_schemas(options, &work->sheets, &work->set);
    work->tables.set = work->set;
    work->view =
        options->audience ? catalog_view(work->set, options->audience, &work->draft) : work->set;
    if (!work->lent_set)
        check_views(work);
    for (size_t i = 0, n_parts; i < work->sheets.count && !report_is_full(); i += n_parts) {
        input_sheet *sheet = &work->sheets.sheets[i];
        n_parts = sheet->declared_row ? sheet_list_parts(&work->sheets, i) : 1;
        if (work->wants_table && !work->wants_table(work->context, work, sheet->table_name))
            continue;
        if (needs_draft(sheet))
            read_undeclared(work, options, sheet);
        else if (dv_holds_texts(sheet->declared_row))
            read_strings(work, options, sheet, n_parts);
        else if (!sheet->is_broken || n_parts > 1)
            read_declared(work, options, sheet, n_parts);
        else if (sheet->table)
            add_table(work, options, sheet, sheet->table); /* given, though it cannot be read */
        else if (options->domain)
            list_add(&work->tables.known_missing,
                     alloc_format("%s.%s", options->domain, sheet->table_name));
    }
    warn_of_missing_parts(options, work->set, &work->sheets, paths, &work->project_sheets);
}

bool pipeline_read_data(pipeline *work, const import_options *options, const input_files *inputs) {
    for (size_t i = 0; i < inputs->named_data.count && !report_is_full(); i++)
        if (!load_named_file(options, work->view, &work->tables, inputs->named_data.items[i]))
            return false;
    for (size_t i = 0; i < inputs->found_data.count && !report_is_full(); i++)
        load_found_file(options, work->view, &work->tables, inputs->found_data.items[i]);
    if (work->tables.count == 0 && inputs->found_data.count > 0 && report_error_count() == 0)
        report_error(NULL, DV_ERROR_IO, "found no file for any table in the schema");
    return true;
}

void pipeline_check(const import_options *options, const dv_schema_set *set, table_list *tables) {
    /* A row that was refused would fail checks that are right. */
    bool has_all_rows = report_error_count() == 0;
    table_list_check_refs(tables);
    if (has_all_rows)
        sql_run_checks(&(sql_input){options, set, tables});
}

void pipeline_free(pipeline *work) {
    export_content_free(&work->content);
    table_list_free(&work->tables);
    sheet_list_close(&work->sheets);
    if (work->view != work->set)
        dv_schema_set_free(work->view);
    if (!work->lent_set)
        dv_schema_set_free(work->set);
    dv_buffer_free(&work->draft.text);
}
