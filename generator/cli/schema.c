/* devian schema: a .proto from the sheets' headers. */
#include "draft/draft.h"
#include "import/input_files.h"
#include "output/publish.h"
#include "support/os.h"

static const dv_schema_file *find_file(const dv_schema_set *set, const char *path) {
    for (size_t i = 0; path && i < set->n_files; i++)
        if (os_same_file(set->files[i].path, path))
            return &set->files[i];
    return NULL;
}

static bool has_earlier_output(const command_call *call) {
    if (!call->output || os_is_standard_output(call->output))
        return false;
    os_path_info info = os_stat(call->output);
    return info.kind == OS_FILE && info.size > 0;
}

static dv_schema_set *load_earlier(const command_call *call) {
    command_call with_output = *call;
    with_output.protos = (text_list){0};
    for (size_t i = 0; i < call->protos.count; i++)
        list_add(&with_output.protos, call->protos.items[i]);
    list_add(&with_output.protos, call->output);
    dv_schema_set *set = catalog_load(&with_output, NULL);
    if (!set)
        report_log(NULL,
                   "%s must load, as its numbers are to be kept. Give the files that it imports "
                   "with --proto, or mend it: `reserved N;` can take the place of a field.",
                   call->output);
    return set;
}

/* A table that only the replaced file declares is drafted again; one of a --proto is left to it. */
static size_t choose_sheets(const draft_request *request) {
    const dv_schema_set *set = request->set;
    size_t count = 0;
    for (size_t i = 0; i < request->sheets->count; i++) {
        input_sheet *sheet = &request->sheets->sheets[i];
        for (const dv_schema_type *type = set->types; type < set->types + set->n_types; type++) {
            if (!sheet->table || type->message != sheet->table->row)
                continue;
            if (type->file == request->replaced)
                sheet->table = NULL;
            else
                report_log(NULL, "%s is left out, since %s declares it", sheet->table_name,
                           type->file->path);
        }
        count += needs_draft(sheet);
    }
    return count;
}

static void warn_of_dropped_types(const draft_request *request, const dv_schema_set *written) {
    const dv_schema_set *set = request->earlier_set;
    for (size_t i = 0; set && i < set->n_types; i++) {
        bool is_kept = set->types[i].file != request->earlier;
        for (size_t k = 0; !is_kept && k < written->n_types; k++)
            is_kept = same_text(written->types[k].full_name, set->types[i].full_name);
        if (!is_kept)
            report_warning(&(report_place){.file = request->call->output},
                           "%s is removed, and its numbers forgotten: no sheet makes it any more",
                           type_local_name(&set->types[i]));
    }
}

/* Loads the draft before it is written, so that it is one that the plugin takes. */
static void write_schema(const draft_request *request) {
    size_t n_tables = choose_sheets(request);
    memory_proto draft = {.name = request->replaced ? request->replaced->name : DRAFT_NAME};
    draft_write(&draft, request);
    dv_schema_set *written = catalog_load(request->call, &draft);
    if (written && report_error_count() == 0) {
        if (n_tables == 0)
            report_warning(NULL, "no sheet gives a table");
        warn_of_dropped_types(request, written);
        publish_result(request->call->output, &draft.text, plural(n_tables, "table"));
    }
    dv_schema_set_free(written);
    dv_buffer_free(&draft.text);
}

static exit_status run_schema(const command_call *given) {
    if (!given->domain)
        return call_refuse(given, "schema needs --domain NAME");
    if (given->inputs.count == 0)
        return call_refuse(given, "schema needs a sheet");
    if (given->output && sheet_path_is_sheet(given->output))
        return call_refuse(given, "-o names the .proto to write, not a sheet");
    command_call call = *given;
    call.protos = (text_list){0};
    for (size_t i = 0; i < given->protos.count; i++)
        if (!call.output || !os_same_file(call.output, given->protos.items[i]))
            list_add(&call.protos, given->protos.items[i]);

    dv_schema_set *set = catalog_load(&call, NULL);
    dv_schema_set *earlier = set && has_earlier_output(&call) ? load_earlier(&call) : NULL;
    if (set && report_error_count() == 0) {
        input_files inputs = find_inputs(&call, false);
        sheet_list sheets = sheet_list_open(&call, &inputs.sheets, set);
        write_schema(&(draft_request){.call = &call,
                                      .set = set,
                                      .sheets = &sheets,
                                      .replaced = find_file(set, call.output),
                                      .earlier_set = earlier,
                                      .earlier = earlier ? find_file(earlier, call.output) : NULL});
        sheet_list_close(&sheets);
    }
    dv_schema_set_free(earlier);
    dv_schema_set_free(set);
    if (report_error_count() == 0)
        return STATUS_OK;
    report_failure("; no schema was written");
    return STATUS_BAD_DATA;
}

const subcommand schema_command = {
    .name = "schema",
    .bit = IN_SCHEMA,
    .summary = "write a .proto from the sheets' headers",
    .usage = "[--proto FILE]... [-I DIR]... --domain NAME [-o FILE] SHEET...",
    .description =
        "Writes a message for each sheet that has a four-row header: names, types, options and\n"
        "comments. --proto gives the enums and classes that the headers use. If FILE exists, its\n"
        "fields and enum values keep their numbers, so that old binary data still loads.",
    .example = "devian schema --domain Game -o game.proto Items.xlsx Drops.csv",
    .run = run_schema,
};
