/* The files of an export, and where they go in its folders. */
#include "output/table_files.h"

#include "output/publish.h"
#include "support/os.h"
#include "support/path.h"
#include "support/report.h"

table_files *export_add_table(export_content *content, const char *domain, const char *name) {
    table_files *files = PUSH(content->tables, content->count);
    *files = (table_files){.domain = domain, .name = name};
    return files;
}

void export_content_free(export_content *content) {
    for (size_t i = 0; i < content->count; i++) {
        dv_buffer_free(&content->tables[i].ndjson);
        dv_buffer_free(&content->tables[i].asset);
    }
}

static void plan_file(publication *plan, const char *domain_folder, const char *name,
                      const dv_buffer *content) {
    publication_add(plan, path_join(domain_folder, name), content->data ? content : NULL);
}

static void refuse_doubtful_removal(const table_files *files, const char *path) {
    if (files->doubtful_sheet.file && os_stat(path).kind == OS_FILE)
        report_error(&files->doubtful_sheet, DV_ERROR_FORMAT,
                     "the sheet is skipped, but its header may have been misread, so its earlier "
                     "export is not removed: fix the sheet, or delete %s yourself",
                     path);
}

/* `inner` lies between the domain's folder and ndjson/ and pb64/. */
static void plan_folder(publication *plan, const export_content *content, const char *root,
                        const char *inner) {
    for (const table_files *files = content->tables; files < content->tables + content->count;
         files++) {
        const char *folder = path_join(root, alloc_format("%s%s", files->domain, inner));
        refuse_doubtful_removal(files,
                                path_join(folder, alloc_format("ndjson/%s.json", files->name)));
        plan_file(plan, folder, alloc_format("ndjson/%s.json", files->name), &files->ndjson);
        plan_file(plan, folder, alloc_format("pb64/%s.asset", files->name), &files->asset);
    }
}

static void report_what_was_written(const export_options *options, const export_content *content,
                                    const publication *plan) {
    size_t n_tables = 0;
    size_t n_rows = 0;
    for (size_t i = 0; i < content->count; i++) {
        n_tables += content->tables[i].n_rows > 0;
        n_rows += content->tables[i].n_rows;
    }
    const char *folders = options->out_dirs.items[0];
    for (size_t i = 1; i < options->out_dirs.count; i++)
        folders = alloc_format("%s, %s", folders, options->out_dirs.items[i]);
    report_success("Exported %s (%s) to %s: %s written, %zu unchanged%s.",
                   plural(n_tables, "table"), plural(n_rows, "row"), folders,
                   plural(plan->written, "file"), plan->unchanged,
                   plan->removed.count ? alloc_format(", %zu removed", plan->removed.count) : "");
}

bool export_publish(const export_options *options, const export_content *content) {
    publication staged = {0};
    if (options->temp_dir)
        plan_folder(&staged, content, options->temp_dir, "/data");
    publication plan = {0};
    for (size_t i = 0; i < options->out_dirs.count; i++)
        plan_folder(&plan, content, options->out_dirs.items[i], "");
    bool ok = report_error_count() == 0 && publish(&staged) && publish(&plan);
    for (size_t i = 0; i < plan.removed.count; i++)
        report_log(NULL, "Removed the earlier export %s", plan.removed.items[i]);
    if (ok)
        report_what_was_written(options, content, &plan);
    else
        report_failure(plan.written || plan.removed.count ? "; the export is incomplete"
                                                          : "; nothing was exported");
    return ok;
}
