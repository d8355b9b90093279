/* The files of an export, and where they go in its folders. */
#include "output/table_files.h"

#include "output/prune.h"
#include "output/publish.h"
#include "support/path.h"
#include "support/report.h"

typedef struct export_plan {
    publication staged; /* for --temp */
    publication final;
    text_list paths;   /* of all tables, whether they are written, removed or left as they are */
    text_list pruned;  /* domains' folders */
    text_list folders; /* for the closing line, like the rest */
    text_list tables;
    size_t n_rows;
    text_list bad_names; /* the paths that have had a warning */
} export_plan;

table_files *export_add_table(export_content *content, const char *domain, const char *name) {
    table_files *files = alloc(1, sizeof *files);
    *files = (table_files){.domain = domain, .name = name};
    *PUSH(content->tables, content->count) = files;
    return files;
}

void export_content_free(export_content *content) {
    for (size_t i = 0; i < content->count; i++) {
        dv_buffer_free(&content->tables[i]->ndjson);
        dv_buffer_free(&content->tables[i]->asset);
    }
    content->count = 0;
}

static bool same_audience(const char *left, const char *right) {
    return left == right || same_text(left, right);
}

text_list export_audiences(const export_content *content) {
    text_list audiences = {0};
    for (size_t i = 0; i < content->n_targets; i++) {
        const char *audience = content->targets[i].audience;
        size_t known = 0;
        while (known < audiences.count && !same_audience(audiences.items[known], audience))
            known++;
        if (known == audiences.count)
            list_add(&audiences, audience);
    }
    return audiences;
}

static bool target_gets(const export_target *target, const table_files *files) {
    return !files->is_for_one || same_audience(files->audience, target->audience);
}

static const char *domain_folder(const export_options *options, const char *root,
                                 const table_files *files) {
    return options->is_flat ? root : path_join(root, files->domain);
}

static const char *kind_folder(const char *domain_folder, const table_files *files) {
    return files->language ? path_join(domain_folder, "strings") : domain_folder;
}

/* The folders that get the table's ndjson/ and pb64/. */
static text_list folders_of(const export_options *options, const table_files *files) {
    if (files->language && options->strings_dirs.count > 0)
        return options->strings_dirs;
    text_list folders = {0};
    for (size_t i = 0; i < options->out_dirs.count; i++)
        list_add(&folders,
                 kind_folder(domain_folder(options, options->out_dirs.items[i], files), files));
    return folders;
}

static const char *file_path(const char *folder, const table_files *files, bool is_asset) {
    const char *path = path_join(folder, is_asset ? "pb64" : "ndjson");
    if (files->language)
        path = path_join(path, files->language);
    return alloc_format("%s/%s%s", path, files->name, is_asset ? ".asset" : ".json");
}

const char *export_earlier_asset(const export_content *content, const table_files *files) {
    for (size_t i = 0; i < content->n_targets; i++) {
        text_list folders = folders_of(&content->targets[i].options, files);
        for (size_t k = 0; target_gets(&content->targets[i], files) && k < folders.count; k++) {
            const char *path = file_path(folders.items[k], files, true);
            if (os_stat(path).kind == OS_FILE)
                return path;
        }
    }
    return NULL;
}

static void refuse_doubtful_removal(const table_files *files, const char *path) {
    if (files->doubtful_sheet.file && os_stat(path).kind == OS_FILE)
        report_error(&files->doubtful_sheet, DV_ERROR_FORMAT,
                     "the sheet is skipped, but its header may have been misread, so its earlier "
                     "export is not removed: fix the sheet, or delete %s yourself",
                     path);
}

static bool add_new(text_list *list, const char *text) {
    bool is_new = !list_has(list, text);
    if (is_new)
        list_add(list, text);
    return is_new;
}

/* Warns once of a file or folder whose name a game would not find on every system. Windows and
 * macOS keep the old spelling when a name changes only its letter case. */
static void check_name(export_plan *plan, const char *path) {
    const char *name = path_name(path);
    const char *on_disk = path_name(os_real_path(path));
    bool is_device = dv_is_device_name(name);
    bool is_old =
        !same_text(name, on_disk) && same_text_any_case(name, on_disk) && !os_is_link(path);
    if ((!is_device && !is_old) || !add_new(&plan->bad_names, path))
        return;
    report_place place = {.file = path};
    if (is_device)
        report_warning(&place,
                       "Windows keeps this name for a device: rename the table or the domain");
    else
        report_warning(&place,
                       "on the disk this is spelt %s, which a game does not find on every system: "
                       "delete it, and export again",
                       on_disk);
}

static void plan_files(export_plan *plan, publication *into, const char *folder,
                       const table_files *files) {
    refuse_doubtful_removal(files, file_path(folder, files, false));
    const dv_buffer *contents[] = {&files->ndjson, &files->asset};
    for (size_t i = 0; i < DV_COUNT(contents); i++) {
        const char *path = file_path(folder, files, contents[i] == &files->asset);
        list_add(&plan->paths, path);
        if (!files->is_published && contents[i]->data) {
            check_name(plan, path);
            if (files->language)
                check_name(plan, path_folder(path));
        }
        if (!files->is_published)
            publication_add(into, path, contents[i]->data ? contents[i] : NULL);
    }
}

/* Whether both lose their domain's folder, and so would get one file. Letter case does not count,
 * as it does not on every system. */
static bool share_a_file(const export_options *options, const table_files *a,
                         const table_files *b) {
    bool is_flat = options->is_flat || (a->language && options->strings_dirs.count > 0);
    return is_flat && !same_text(a->domain, b->domain) && same_text_any_case(a->name, b->name) &&
           !a->language == !b->language;
}

/* Another domain's table that has rows, and the file that `files` would have. */
static const table_files *find_namesake(const export_content *content, const export_target *target,
                                        const table_files *files) {
    for (size_t i = 0; i < content->count; i++) {
        const table_files *other = content->tables[i];
        if (other->n_rows > 0 && target_gets(target, other) &&
            share_a_file(&target->options, files, other))
            return other;
    }
    return NULL;
}

static void plan_table(export_plan *plan, const export_options *options, const table_files *files) {
    if (options->temp_dir) {
        const char *data = path_join(path_join(options->temp_dir, files->domain), "data");
        plan_files(plan, &plan->staged, kind_folder(data, files), files);
    }
    text_list folders = folders_of(options, files);
    for (size_t i = 0; i < folders.count; i++)
        plan_files(plan, &plan->final, folders.items[i], files);
    for (size_t i = 0; options->prunes && i < options->out_dirs.count; i++)
        add_new(&plan->pruned, domain_folder(options, options->out_dirs.items[i], files));
    if (files->n_rows > 0 && !files->is_published &&
        add_new(&plan->tables, alloc_format("%s.%s", files->domain, files->name)))
        plan->n_rows += files->n_rows;
    for (size_t i = 0; !options->is_flat && files->n_rows > 0 && i < options->out_dirs.count; i++)
        check_name(plan, domain_folder(options, options->out_dirs.items[i], files));
}

static bool plan_target(export_plan *plan, const export_content *content,
                        const export_target *target) {
    const export_options *options = &target->options;
    for (size_t i = 0; i < options->out_dirs.count; i++)
        add_new(&plan->folders, options->out_dirs.items[i]);
    for (size_t i = 0; i < options->strings_dirs.count; i++)
        add_new(&plan->folders, options->strings_dirs.items[i]);
    for (size_t i = 0; i < content->count; i++) {
        const table_files *files = content->tables[i];
        if (!target_gets(target, files))
            continue;
        if (options->out_dirs.count == 0 && !files->language && files->n_rows > 0)
            return report_error(NULL, DV_ERROR_ARGUMENT,
                                "%s is not a string table, so export needs --out DIR too",
                                files->name);
        const table_files *other = find_namesake(content, target, files);
        if (other && files->n_rows > 0)
            return report_error(
                NULL, DV_ERROR_KEY,
                "%s leaves out the domains' folders, so %s.%s and %s.%s would go to "
                "one file; rename one, or export them to different folders",
                options->is_flat ? "--flat" : "--strings-out", files->domain, files->name,
                other->domain, other->name);
        if (!other)
            plan_table(plan, options, files);
    }
    return true;
}

static void plan_pruning(export_plan *plan) {
    file_set kept = {0};
    input_notes read = inputs_noted();
    for (size_t i = 0; i < plan->paths.count; i++)
        file_set_add(&kept, plan->paths.items[i]);
    for (size_t i = 0; i < read.count; i++)
        file_set_add(&kept, read.inputs[i].path);
    text_list stale = {0};
    for (size_t i = 0; i < plan->pruned.count; i++)
        find_stale_files(plan->pruned.items[i], &kept, &stale);
    for (size_t i = 0; i < stale.count; i++)
        publication_add(&plan->final, stale.items[i], NULL);
}

static void report_what_was_written(const export_plan *plan) {
    const publication *done = &plan->final;
    const char *folders = plan->folders.items[0];
    for (size_t i = 1; i < plan->folders.count; i++)
        folders = alloc_format("%s, %s", folders, plan->folders.items[i]);
    report_success("Exported %s (%s) to %s: %s written, %zu unchanged%s.",
                   plural(plan->tables.count, "table"), plural(plan->n_rows, "row"), folders,
                   plural(done->written, "file"), done->unchanged,
                   done->removed.count ? alloc_format(", %zu removed", done->removed.count) : "");
}

bool export_publish(const export_content *contents, size_t count, text_list *paths) {
    export_plan plan = {0};
    bool ok = true;
    for (const export_content *content = contents; content < contents + count; content++)
        for (size_t i = 0; ok && i < content->n_targets; i++)
            ok = plan_target(&plan, content, &content->targets[i]);
    if (plan.pruned.count > 0)
        plan_pruning(&plan);
    ok = report_error_count() == 0 && publish(&plan.staged) && publish(&plan.final);
    const publication *done = &plan.final;
    for (size_t i = 0; i < done->removed.count; i++)
        report_log(NULL, "Removed the earlier export %s", done->removed.items[i]);
    if (ok)
        report_what_was_written(&plan);
    else
        report_failure(done->written || done->removed.count ? "; the export is incomplete"
                                                            : "; nothing was exported");
    *paths = plan.paths;
    return ok;
}
