/* devian init: a .proto and a project file for sheets that have only a row of names. */
#include "cli/flags.h"
#include "cli/project.h"
#include "draft/infer/infer.h"
#include "import/input_files.h"
#include "output/publish.h"
#include "sheet/book.h"
#include "support/os.h"
#include "support/path.h"

#define DEFAULT_DOMAIN "Game"

static void check_is_new(const char *path) {
    if (os_stat(path).kind != OS_MISSING || os_is_link(path))
        report_error(&(report_place){.file = path}, DV_ERROR_IO,
                     "this file exists, and init does not overwrite it; edit it, or move it away "
                     "to start again");
}

/* The project is shared, so a path within the current folder loses that folder's name. */
static const char *project_path(const char *path) {
    const char *here = alloc_format("%s/", os_real_path("."));
    return strncmp(path, here, strlen(here)) == 0 && path[strlen(here)] ? path + strlen(here)
                                                                        : path;
}

/* The path itself; or, for a folder that holds a file which is left out, all else in it. */
static void add_sheets(text_list *sheets, const char *path, const text_list *files,
                       const text_list *left_out) {
    const char *start = path_join(path, "");
    size_t size = strlen(start);
    bool is_whole = true;
    for (size_t i = 0; i < left_out->count; i++)
        is_whole &= strncmp(left_out->items[i], start, size) != 0;
    if (is_whole) {
        if (!list_has(left_out, path) && !list_has(sheets, path))
            list_add(sheets, path);
        return;
    }
    for (size_t i = 0; i < files->count; i++) {
        const char *file = files->items[i];
        if (strncmp(file, start, size) == 0)
            add_sheets(sheets, alloc_substring(file, size + strcspn(file + size, "/")), files,
                       left_out);
    }
}

static void append_string(dv_buffer *json, const char *text) {
    if (dv_utf8_valid_prefix(text, strlen(text)) < strlen(text))
        report_error(&(report_place){.file = text}, DV_ERROR_IO,
                     PROJECT_FILE_NAME " cannot hold this name, which is not UTF-8; rename it");
    else
        need_memory(dv_json_append_string(json, text, strlen(text)));
}

static void append_paths(dv_buffer *json, const char *key, const text_list *paths) {
    bool has_lines = paths->count > 2;
    need_memory(dv_buffer_format(json, "  \"%s\": [", key));
    for (size_t i = 0; i < paths->count; i++) {
        append(json, i ? "," : "");
        append(json, has_lines ? "\n    " : i ? " " : "");
        append_string(json, project_path(paths->items[i]));
    }
    append(json, has_lines ? "\n  ],\n" : "],\n");
}

static void append_limit(dv_buffer *json, const command_args *args, const char *name,
                         size_t value) {
    const flag_info *flag = flag_find(name);
    if (args->origins[flag - all_flags])
        need_memory(dv_buffer_format(json, "  \"%s\": %zu,\n", flag_key(flag), value));
}

/* It keeps the flags without which the sheets could not be read. */
static void write_project(dv_buffer *json, const command_args *args, const char *proto,
                          const text_list *sheets) {
    const import_options *options = &args->import;
    text_list protos = {0};
    list_add(&protos, proto);
    for (size_t i = 0; i < options->protos.count; i++)
        list_add(&protos, options->protos.items[i]);
    append(json, "{\n");
    append_paths(json, "proto", &protos);
    if (options->import_dirs.count)
        append_paths(json, "proto-path", &options->import_dirs);
    append_paths(json, "sheets", sheets);
    if (options->encoding) {
        append(json, "  \"encoding\": ");
        append_string(json, options->encoding);
        append(json, ",\n");
    }
    append_limit(json, args, "--max-depth", options->runtime.max_depth);
    append_limit(json, args, "--max-row-bytes", options->runtime.max_row_bytes);
    append_limit(json, args, "--max-table-bytes", options->runtime.max_table_bytes);
    append(json, "  \"exports\": [{\"out\": \"data\"}]\n}\n");
}

static void start_project(const command_args *args, const char *proto) {
    input_files files = find_inputs(&args->inputs, false);
    inferred_schema schema = infer_schema(&args->import, &files.sheets);
    if (report_error_count() == 0 && schema.n_tables == 0)
        report_error(NULL, DV_ERROR_KEY, "found no sheet that has a key and needs a schema");
    text_list sheets = {0};
    for (size_t i = 0; i < args->inputs.count; i++)
        if (!sheet_path_is_lock_file(args->inputs.items[i]))
            add_sheets(&sheets, args->inputs.items[i], &files.sheets, &schema.left_out);
    dv_buffer project = {0};
    write_project(&project, args, proto, &sheets);
    publication plan = {0};
    publication_add(&plan, proto, &schema.text);
    publication_add(&plan, PROJECT_FILE_NAME, &project);
    if (report_error_count() == 0 && publish(&plan))
        report_success("Wrote %s and " PROJECT_FILE_NAME ": %s (%s)%s.", proto,
                       plural(schema.n_tables, "table"), plural(schema.n_rows, "row"),
                       schema.n_doubts ? alloc_format(", %s marked \"Unsure\"",
                                                      plural(schema.n_doubts, "comment"))
                                       : "");
    dv_buffer_free(&project);
    dv_buffer_free(&schema.text);
}

static exit_status run_init(command_args *args) {
    if (args->inputs.count == 0)
        return usage_error(args, "init needs a sheet, or a folder of them");
    if (!args->import.domain)
        args->import.domain = DEFAULT_DOMAIN;
    char *proto = alloc_format("%s.proto", args->import.domain);
    for (char *letter = proto; *letter; letter++)
        *letter = (char)dv_to_lower(*letter);
    check_is_new(proto);
    check_is_new(PROJECT_FILE_NAME);
    if (report_error_count() == 0)
        start_project(args, proto);
    if (report_error_count() == 0)
        return STATUS_OK;
    report_failure("; nothing was written");
    return STATUS_BAD_DATA;
}

const subcommand init_command = {
    .name = "init",
    .flag_groups = READS_SHEETS | NO_PROJECT,
    .summary = "start a project from sheets that have a row of names",
    .usage = "[--domain NAME] SHEET...",
    .description =
        "Writes <domain>.proto and devian.json in the current folder, and overwrites neither.\n"
        "The domain is Game unless you name one. Types, keys and references are inferred from\n"
        "all cells; read the comments marked \"Unsure\", and edit the .proto from then on.\n"
        "Next, run `devian export`.",
    .example = "devian init --domain Game sheets",
    .run = run_init,
};
