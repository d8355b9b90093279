/* The steps of an export, from its flags to its files. */
#include "cli/export_run.h"

#include "import/missing_sheets.h"
#include "support/inputs.h"

static const command_args *export_at(const command_args *args, size_t index) {
    if (args->n_exports == 0)
        return index == 0 ? args : NULL;
    return index < args->n_exports ? &args->exports[index] : NULL;
}

const char *export_missing_flag(const command_args *args) {
    const command_args *one = NULL;
    for (size_t i = 0; (one = export_at(args, i)) != NULL; i++) {
        const char *project = one->project.path;
        if (one->export_to.out_dirs.count + one->export_to.strings_dirs.count == 0)
            return project ? alloc_format("export needs --out DIR, or \"exports\" in %s", project)
                           : "export needs --out DIR";
        if (one->inputs.count == 0)
            return project ? alloc_format("export needs a sheet, or \"sheets\" in %s", project)
                           : "export needs a sheet";
    }
    return NULL;
}

/* Whether only string tables can be written, and to paths that have no domain in them. */
static bool needs_no_domain(const command_args *args) {
    return args->import.compat && !args->import.domain && args->import.protos.count == 0 &&
           !args->project.path && args->export_to.out_dirs.count == 0 && !args->export_to.temp_dir;
}

static void add_read(export_run *run, const command_args *args) {
    export_read *read = PUSH(run->reads, run->count);
    read->options = args->import;
    read->options.audience = NULL; /* each target has its own */
    if (needs_no_domain(args))
        read->options.domain = "Game";
    for (size_t i = 0; i < args->import.protos.count; i++) /* a pattern may match others later */
        input_note(args->import.protos.items[i], INPUT_SETTINGS);
    read->inputs = find_inputs(&args->inputs, false);
    read->is_whole = args->has_project_inputs || read->inputs.has_folder;
    read->work.project_sheets = args_replaced_sheets(args);
}

static void add_target(export_content *content, const command_args *args) {
    export_target *target = PUSH(content->targets, content->n_targets);
    *target = (export_target){args->export_to, args->import.audience};
    /* The project's "prune" is meant for all its sheets, not for the one that was just named. */
    if (!args->has_project_inputs && args_is_from_project(args, "--prune"))
        target->options.prunes = false;
}

export_run export_run_plan(const command_args *args) {
    export_run run = {0};
    size_t shared = SIZE_MAX;
    const command_args *one = NULL;
    for (size_t i = 0; (one = export_at(args, i)) != NULL; i++) {
        size_t index = one->has_own_read || shared == SIZE_MAX ? run.count : shared;
        if (index == run.count)
            add_read(&run, one);
        if (!one->has_own_read)
            shared = index;
        add_target(&run.reads[index].work.content, one);
    }
    for (export_read *read = run.reads; read < DV_END(run.reads, run.count); read++)
        read->options.audiences = export_audiences(&read->work.content);
    return run;
}

void export_read_check(const export_read *read, table_list *tables) {
    pipeline_check(&read->options, read->work.set, tables);
    if (read->is_whole && read->work.set)
        warn_of_missing_sheets(read->work.set, tables);
}

void export_run_read(export_run *run) {
    for (export_read *read = run->reads; read < DV_END(run->reads, run->count); read++) {
        pipeline_read(&read->work, &read->options, &read->inputs.sheets);
        export_read_check(read, &read->work.tables);
        if (report_error_count() > 0) /* another reading would mostly repeat them */
            break;
    }
}

bool export_run_publish(const export_run *run, text_list *paths) {
    if (report_error_count() > 0) {
        report_failure("; nothing was exported");
        return false;
    }
    export_content *contents = alloc(run->count, sizeof *contents);
    for (size_t i = 0; i < run->count; i++)
        contents[i] = run->reads[i].work.content;
    return export_publish(contents, run->count, paths);
}

void export_run_free(export_run *run) {
    for (size_t i = 0; i < run->count; i++)
        pipeline_free(&run->reads[i].work);
}
