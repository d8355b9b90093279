/* What export and check share: from the sheets of a call to checked tables. */
#include "cli/pipeline.h"

#include "draft/draft.h"
#include "import/row_reader.h"

/* Gives each sheet without a schema the one that `devian schema` would write. */
static void draft_missing_schemas(project *work, const command_call *call) {
    sheet_list *sheets = &work->sheets;
    bool is_needed = false;
    for (size_t i = 0; i < sheets->count; i++)
        is_needed |= needs_draft(&sheets->sheets[i]);
    if (!is_needed)
        return;
    memory_proto draft = {.name = DRAFT_NAME};
    draft_write(&draft, &(draft_request){
                            .call = call, .set = work->set, .sheets = sheets, .is_for_rows = true});
    dv_schema_set *set = catalog_load(call, &draft);
    dv_buffer_free(&draft.text);
    for (input_sheet *sheet = sheets->sheets; sheet < sheets->sheets + sheets->count; sheet++) {
        if (set && sheet->table)
            sheet->table = catalog_get(set, sheet->table->domain, sheet->table->name);
        else if (set && !sheet->is_broken)
            sheet->table = catalog_get(set, call->domain, sheet->table_name);
        sheet->is_broken |= !sheet->table;
        if (sheet->declared_row && sheet->table)
            sheet->declared_row = sheet->table->row;
    }
    if (set) {
        dv_schema_set_free(work->set);
        work->set = set;
    }
}

/* The one domain of the call's .proto files, or NULL. */
static const char *only_domain(const dv_schema_set *set) {
    const char *domain = NULL;
    for (size_t i = 0; i < set->n_files; i++) {
        if (set->files[i].listed && domain && !same_text(domain, set->files[i].domain))
            return NULL;
        domain = set->files[i].listed ? set->files[i].domain : domain;
    }
    return domain;
}

static table_files *add_files(project *work, const char *domain, const char *name) {
    table_files *files = PUSH(work->files, work->n_files);
    *files = (table_files){.domain = domain, .name = name};
    return files;
}

static void skip_keyless(project *work, const input_sheet *sheet) {
    report_log(NULL, "[Skip] Table export skipped (no primaryKey defined): %s", sheet->name);
    work->n_skipped++;
}

static void read_undeclared(project *work, input_sheet *sheet) {
    if (!sheet->header.has_types || input_sheet_has_key(sheet)) {
        cell_error(sheet, (sheet_cell){0}, DV_ERROR_FIELD, "%s; %s, or start its name with #",
                   catalog_explain(work->set, sheet->table_name, (table_match){0}),
                   sheet->header.has_types
                       ? "give its .proto, or --domain to take the schema from the header"
                       : "give its .proto");
        return;
    }
    skip_keyless(work, sheet);
    /* The name goes into a path, so only one that a table could have had. */
    if (only_domain(work->set) && is_identifier(sheet->table_name))
        add_files(work, only_domain(work->set), sheet->table_name);
}

static imported_table *add_source(project *work, const command_call *call, input_sheet *sheet,
                                  const dv_table_schema *schema) {
    imported_table *imported = table_list_add(&work->tables, schema, &call->options);
    imported->path = sheet->path;
    imported->sheet = sheet;
    return imported;
}

static void read_declared(project *work, const command_call *call, input_sheet *sheet,
                          bool makes_files) {
    table_binding binding = bind_sheet(call, work->set, sheet);
    imported_table *imported = add_source(work, call, sheet, binding.schema);
    table_files *files = add_files(work, binding.schema->domain, binding.schema->name);
    if (binding.has_key) {
        read_rows(call, &binding, imported, files, makes_files);
        work->n_skipped += files->n_rows == 0;
    } else if (!binding.has_errors) {
        skip_keyless(work, sheet);
        imported->has_every_key = true;
        imported_table_index(imported);
    }
}

void project_read(project *work, const command_call *call, const text_list *paths,
                  bool makes_files) {
    *work = (project){.set = catalog_load(call, NULL)};
    if (!work->set)
        return;
    work->sheets = sheet_list_open(call, paths, work->set);
    if (call->domain)
        draft_missing_schemas(work, call);
    for (size_t i = 0; i < work->sheets.count && !report_is_full(); i++) {
        input_sheet *sheet = &work->sheets.sheets[i];
        if (needs_draft(sheet))
            read_undeclared(work, sheet);
        else if (!sheet->is_broken)
            read_declared(work, call, sheet, makes_files);
        else if (sheet->table)
            add_source(work, call, sheet, sheet->table); /* given, though it cannot be read */
        else if (call->domain)
            list_add(&work->tables.known_missing,
                     alloc_format("%s.%s", call->domain, sheet->table_name));
    }
}

void project_free(project *work) {
    for (size_t i = 0; i < work->n_files; i++) {
        dv_buffer_free(&work->files[i].ndjson);
        dv_buffer_free(&work->files[i].asset);
    }
    table_list_free(&work->tables);
    sheet_list_close(&work->sheets);
    dv_schema_set_free(work->set);
}
