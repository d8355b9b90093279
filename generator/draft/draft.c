/* The .proto that four-row headers describe: what goes into it, and its first lines. */
#include "draft/drafter.h"

#include "draft/proto_text.h"
#include "internal_api.h"

#include <string.h>

bool needs_draft(const input_sheet *sheet) {
    return !sheet->table && !sheet->is_broken;
}

void draft_import(drafter *d, const char *file) {
    if (!list_has(&d->imports, file))
        list_add(&d->imports, file);
}

const input_sheet *draft_find_sheet(const drafter *d, const char *name) {
    const sheet_list *list = d->request.sheets;
    for (size_t i = 0; i < list->count; i++)
        if (!list->sheets[i].table && same_text(list->sheets[i].table_name, name))
            return &list->sheets[i];
    return NULL;
}

bool is_declared_enum(const drafter *d, const char *name) {
    const dv_schema_type *type = draft_declared_type(d, name);
    return type && type->enumeration && same_text(type->file->domain, d->request.options->domain);
}

const char *draft_message_name(const drafter *d, const input_sheet *sheet) {
    const char *name = sheet->table_name;
    bool is_taken = list_has(&d->enums, name) || is_declared_enum(d, name) ||
                    same_text(name, "Tables") || same_text(name, "devian") ||
                    same_text(name, "google");
    return is_taken ? alloc_format("%sRow", name) : name;
}

/* Whether a sheet makes a table, or an enum, of exactly this name. */
static bool is_made(const sheet_list *list, const char *name, bool is_enum) {
    for (const input_sheet *sheet = list->sheets; sheet < DV_END(list->sheets, list->count);
         sheet++) {
        if (!is_enum && same_text(sheet->table_name, name))
            return true;
        for (size_t i = 0; is_enum && i < sheet->header.n_columns; i++)
            if (same_text(sheet->columns[i].gen, name))
                return true;
    }
    return false;
}

const dv_schema_type *draft_earlier_type(drafter *d, const char *name, bool is_enum) {
    const dv_schema_set *set = d->request.earlier_set;
    const char *loose = loose_name(name);
    const dv_schema_type *found = NULL;
    for (size_t i = 0; set && i < set->n_types; i++) {
        const dv_schema_type *type = &set->types[i];
        const char *earlier = type->table ? type->table->name : type_local_name(type);
        if (type->file != d->request.earlier || is_enum != (type->enumeration != NULL))
            continue;
        if (same_text(earlier, name) || (!found && same_text(loose_name(earlier), loose) &&
                                         !is_made(d->request.sheets, earlier, is_enum)))
            found = type;
    }
    if (found)
        list_add(d->request.kept_types, found->full_name);
    return found;
}

static void check_can_draft(const drafter *d, input_sheet *sheet) {
    const char *name = sheet->table_name;
    if (!sheet->header.has_types)
        cell_error(sheet, (sheet_cell){0}, DV_ERROR_FIELD,
                   "%s, and the header has no row of types under its names; run `devian init` to "
                   "write a .proto from the cells, or add the types, give its .proto, or start the "
                   "sheet's name with #",
                   catalog_explain(d->request.set, name, (table_match){0}));
    else if (!is_identifier(name))
        cell_error(sheet, (sheet_cell){0}, DV_ERROR_FIELD,
                   "%s cannot be a table's name: use only letters, digits and underscores, and do "
                   "not start with a digit; rename the sheet (any text may follow an @), or start "
                   "its name with #",
                   dv_quote(name, strlen(name)).text);
    else
        return;
    sheet->is_broken = true;
}

/* The package of the file that is replaced or of the domain's other files, else a new one. */
static const char *choose_package(const draft_request *request) {
    const char *domain = request->options->domain;
    if (request->earlier && *request->earlier->package)
        return request->earlier->package;
    for (size_t i = 0; i < request->set->n_files; i++) {
        const dv_schema_file *file = &request->set->files[i];
        if (*file->package && same_text(file->domain, domain))
            return file->package;
    }
    const char *package = loose_name(domain);
    if (same_text(package, "devian")) /* the options' own */
        return "devian_tables";
    return is_identifier(package) ? package : domain;
}

/* Whether this column is the one to make its gen: enum. */
static bool claim_enum(drafter *d, input_sheet *sheet, sheet_column *column) {
    if (is_declared_enum(d, column->gen))
        return false;
    sheet_cell options = header_cell(sheet, column, SHEET_OPTIONS_ROW);
    if (!is_identifier(column->gen))
        return cell_error(sheet, options, DV_ERROR_VALUE,
                          "gen:%s: an enum's name may have only letters, digits and underscores",
                          column->gen);
    if (list_has(&d->enums, column->gen))
        return cell_error(sheet, options, DV_ERROR_VALUE, "another column makes the enum %s too",
                          column->gen);
    list_add(&d->enums, column->gen);
    return true;
}

/* Those that were found by their header, or that only the replaced file declares. */
static text_list list_string_tables(const draft_request *request) {
    text_list names = {0};
    for (size_t i = 0; i < request->sheets->count; i++) {
        const input_sheet *sheet = &request->sheets->sheets[i];
        const dv_schema_file *file = catalog_strings_file(request->set, sheet->table);
        if ((sheet->is_detected || (file && file == request->replaced)) &&
            !list_has(&names, sheet->table->name))
            list_add(&names, sheet->table->name);
    }
    return names;
}

drafter draft_start(const draft_request *request) {
    drafter d = {.request = *request,
                 .package = choose_package(request),
                 .strings = list_string_tables(request)};
    draft_import(&d, "devian/options.proto");
    return d;
}

void draft_enums(drafter *d, input_sheet *sheet) {
    for (size_t i = 0; i < sheet->header.n_columns; i++)
        if (sheet->columns[i].gen && claim_enum(d, sheet, &sheet->columns[i]))
            draft_enum(d, sheet, i);
}

void draft_finish(drafter *d, memory_proto *draft) {
    const draft_request *request = &d->request;
    proto_line(draft, NULL, "syntax = \"proto3\";");
    proto_line(draft, NULL, "package %s;", d->package);
    proto_line(draft, NULL, "%s", "");
    list_sort(&d->imports);
    for (size_t i = 0; i < d->imports.count; i++)
        proto_line(draft, NULL, "import %s;", proto_string(d->imports.items[i]));
    proto_line(draft, NULL, "%s", "");
    proto_line(draft, NULL, "option (devian.file).domain = %s;",
               proto_string(request->options->domain));
    for (size_t i = 0; i < d->strings.count; i++)
        proto_line(draft, NULL, "option (devian.file).strings = %s;",
                   proto_string(d->strings.items[i]));
    /* In an export, --timezone may differ from what the domain's other files say. */
    const char *zone = request->is_for_rows ? NULL : request->options->runtime.time_zone;
    if (!zone && request->earlier && !same_text(request->earlier->time_zone, DEFAULT_TIME_ZONE))
        zone = request->earlier->time_zone;
    if (zone)
        proto_line(draft, NULL, "option (devian.file).timezone = %s;", proto_string(zone));
    append(&draft->text, d->body.text.data ? d->body.text.data : "");
    for (size_t i = 0; i < d->body.n_lines; i++)
        *PUSH(draft->origins, draft->n_lines) = d->body.origins[i];
    dv_buffer_free(&d->body.text);
}

void draft_write(memory_proto *draft, const draft_request *request) {
    drafter d = draft_start(request);
    sheet_list *list = request->sheets;
    for (size_t i = 0; i < list->count; i++) {
        input_sheet *sheet = &list->sheets[i];
        if (needs_draft(sheet))
            check_can_draft(&d, sheet);
        if (needs_draft(sheet))
            draft_enums(&d, sheet);
    }
    for (size_t i = 0; i < list->count; i++)
        if (needs_draft(&list->sheets[i]))
            draft_message(&d, &list->sheets[i]);
    proto_line(draft, NULL, DRAFT_MARK " from the sheets' headers: change those,");
    proto_line(draft, NULL, "// and run it again. Keep this file, as it remembers the numbers.");
    draft_finish(&d, draft);
}

memory_proto draft_missing_schemas(const import_options *options, sheet_list *sheets,
                                   dv_schema_set **schemas) {
    bool is_needed = false;
    for (size_t i = 0; i < sheets->count; i++)
        is_needed |= needs_draft(&sheets->sheets[i]);
    if (!is_needed)
        return (memory_proto){0};
    memory_proto draft = {.name = DRAFT_NAME};
    draft_write(&draft,
                &(draft_request){
                    .options = options, .set = *schemas, .sheets = sheets, .is_for_rows = true});
    dv_schema_set *set = catalog_load(options, &draft);
    for (input_sheet *sheet = sheets->sheets; sheet < DV_END(sheets->sheets, sheets->count);
         sheet++) {
        if (set && sheet->table)
            sheet->table = catalog_get(set, sheet->table->domain, sheet->table->name);
        else if (set && !sheet->is_broken)
            sheet->table = catalog_get(set, options->domain, sheet->table_name);
        sheet->is_broken |= !sheet->table;
        if (sheet->declared_row && sheet->table)
            sheet->declared_row = sheet->table->row;
    }
    if (set) {
        dv_schema_set_free(*schemas);
        *schemas = set;
    }
    return draft;
}
