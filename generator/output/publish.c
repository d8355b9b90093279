/* Replaces files atomically, all of them or none as far as a file system allows. */
#include "output/publish.h"

#include "internal_api.h"
#include "output/targets.h"
#include "sheet/book.h"
#include "support/path.h"
#include "support/report.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Hidden, and ending as Unity and the loaders expect of a file that is to be ignored. */
#define TEMP_PREFIX ".devian-"
#define TEMP_ENDING ".tmp"

/* Syncs that wait side by side share the disk's commits. */
enum { SYNC_THREADS = 16 };

typedef struct file_change {
    const char *path;
    const dv_buffer *content;
    const char *target;    /* `path` with links followed */
    const char *full_path; /* of `target` */
    bool is_repeated;      /* another change does the same */
    const char *temp_file; /* written and not yet renamed */
    bool is_removed;
    int sync_error;
} file_change;

void publication_add(publication *plan, const char *path, const dv_buffer *content) {
    *PUSH(plan->changes, plan->n_changes) = (file_change){.path = path, .content = content};
}

static bool fail(const char *path, const char *action) {
    return report_error(&(report_place){.file = path}, DV_ERROR_IO, "cannot %s: %s", action,
                        os_error_text(errno));
}

static bool make_folders(const char *folder) {
    os_path_kind kind = os_stat(folder).kind;
    if (kind == OS_FOLDER)
        return true;
    if (kind == OS_FILE || kind == OS_DEVICE) {
        errno = ENOTDIR;
        return fail(folder, "write into it");
    }
    const char *parent = path_folder(folder);
    if (!same_text(parent, folder) && !make_folders(parent))
        return false;
    return os_make_folder(folder) || fail(folder, "create the folder");
}

/* Removes what a killed export left: files whose process has ended, or had the id that is now ours.
 */
static void remove_stale_temp_files(const char *folder) {
    text_list names = {0};
    (void)os_list_folder(folder, &names);
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        if (strncmp(name, TEMP_PREFIX, strlen(TEMP_PREFIX)) != 0 || !ends_with(name, TEMP_ENDING))
            continue;
        long owner = strtol(name + strlen(TEMP_PREFIX), NULL, 10);
        if (owner == os_process_id() || os_process_has_ended(owner))
            os_remove_file(path_join(folder, name));
    }
}

static bool file_holds(const char *path, uint64_t file_size, const dv_buffer *content) {
    FILE *file = file_size == content->size ? os_open_to_read(path) : NULL;
    if (!file)
        return false;
    char chunk[1 << 16];
    size_t compared = 0;
    while (compared < content->size) {
        size_t size = fread(chunk, 1, sizeof chunk, file);
        if (size == 0 || size > content->size - compared ||
            memcmp(chunk, content->data + compared, size) != 0)
            break;
        compared += size;
    }
    (void)fclose(file);
    return compared == content->size;
}

static const char *temp_path(const char *target, size_t number) {
    return path_join(path_folder(target),
                     alloc_format(TEMP_PREFIX "%ld-%zu" TEMP_ENDING, os_process_id(), number));
}

const char *publish_scratch_path(const char *path) {
    return make_folders(path_folder(path)) ? temp_path(path, 0) : NULL;
}

static bool write_temp_file(file_change *change, size_t number, const os_path_info *replaced) {
    const char *temp_file = temp_path(change->target, number);
    if (!os_create_file(temp_file, change->content, replaced))
        return fail(change->path, "write");
    change->temp_file = temp_file;
    return true;
}

/* Does all that can fail for lack of room or of permission, and changes no published file. */
static bool prepare(publication *plan, file_change *change) {
    if (change->is_repeated) {
        plan->unchanged++;
        return true;
    }
    os_path_info old = os_stat(change->target);
    bool exists = old.kind != OS_MISSING && old.kind != OS_UNKNOWN;
    if (old.kind == OS_FOLDER) {
        errno = EISDIR;
        return fail(change->path, change->content ? "write" : "remove");
    }
    if (!change->content) {
        change->is_removed = old.kind != OS_MISSING;
        return !change->is_removed ||
               (os_can_change_folder(path_folder(change->path)) &&
                os_can_replace_file(change->path)) ||
               fail(change->path, "remove");
    }
    if (exists && file_holds(change->target, old.size, change->content)) {
        plan->unchanged++;
        return true;
    }
    if (exists && !os_can_replace_file(change->target))
        return fail(change->path, "replace");
    return make_folders(path_folder(change->target)) &&
           write_temp_file(change, (size_t)(change - plan->changes), exists ? &old : NULL);
}

static void sync_temp_file(void *changes, size_t index, const dv_allocator *allocator) {
    (void)allocator;
    file_change *change = (file_change *)changes + index;
    if (change->temp_file && !os_sync_file(change->temp_file))
        change->sync_error = errno;
}

/* Some file systems report a full disk only here. */
static bool sync_temp_files(publication *plan) {
    dv_os_run_jobs(sync_temp_file, plan->changes, plan->n_changes, SYNC_THREADS,
                   &(dv_allocator){0});
    for (size_t i = 0; i < plan->n_changes; i++) {
        errno = plan->changes[i].sync_error;
        if (errno)
            return fail(plan->changes[i].path, "write");
    }
    return true;
}

static bool commit(publication *plan, file_change *change) {
    if (change->temp_file) {
        if (!os_replace_file(change->temp_file, change->target))
            return fail(change->path, "replace");
        change->temp_file = NULL;
        plan->written++;
    } else if (change->is_removed) {
        if (!os_remove_file(change->path))
            return errno == ENOENT || fail(change->path, "remove");
        list_add(&plan->removed, change->path);
    }
    return true;
}

static bool find_targets(publication *plan) {
    file_set inputs = {0};
    input_notes read = inputs_noted();
    for (size_t i = 0; i < read.count; i++)
        if (!plan->is_schema || !ends_with(read.inputs[i].path, ".proto"))
            file_set_add(&inputs, read.inputs[i].path);
    for (file_change *change = plan->changes; change < DV_END(plan->changes, plan->n_changes);
         change++) {
        change->target = target_of(change->path);
        errno = ELOOP;
        if (!change->target)
            return fail(change->path, "write");
        change->full_path = target_full_path(change->target);
        const char *input = file_set_find(&inputs, change->target);
        report_place place = {.file = change->path};
        if (input)
            return report_error(&place, DV_ERROR_IO,
                                "this command reads %s, and does not overwrite its input; write "
                                "to another file",
                                same_text(input, change->path) ? "this file" : input);
        /* By the file's real name: Windows also opens it with a dot or a space at the end. */
        bool is_proto =
            !plan->is_schema && sheet_span_ends(sheet_span(change->full_path), ".proto");
        if ((is_proto || sheet_path_is_sheet(change->full_path)) &&
            os_stat(change->target).kind == OS_FILE)
            return report_error(&place, DV_ERROR_IO,
                                "this command does not overwrite %s; write to another file",
                                is_proto ? "a .proto" : "a sheet");
    }
    return true;
}

static int compare_targets(const void *left, const void *right) {
    const char *first = (*(file_change *const *)left)->full_path;
    const char *second = (*(file_change *const *)right)->full_path;
    int order = compare_any_case(first, second);
    return order ? order : strcmp(first, second);
}

static bool same_content(const dv_buffer *a, const dv_buffer *b) {
    return a == b || (a && b && a->size == b->size && memcmp(a->data, b->data, a->size) == 0);
}

/* As when ITEM.json is pruned beside a new Item.json. */
static bool removes_a_file(const file_change *change) {
    return !change->content && os_stat(change->target).kind == OS_FILE;
}

/* Two paths may lead to one file. On some systems, so do two that differ in letter case. */
static bool find_repeats(publication *plan) {
    file_change **sorted = alloc(plan->n_changes, sizeof *sorted);
    for (size_t i = 0; i < plan->n_changes; i++)
        sorted[i] = &plan->changes[i];
    sort(sorted, plan->n_changes, sizeof *sorted, compare_targets);
    for (size_t i = 1; i < plan->n_changes; i++) {
        bool is_same = same_text(sorted[i - 1]->full_path, sorted[i]->full_path);
        if (!is_same && (removes_a_file(sorted[i - 1]) || removes_a_file(sorted[i]) ||
                         !same_text_any_case(sorted[i - 1]->full_path, sorted[i]->full_path)))
            continue;
        if (!same_content(sorted[i - 1]->content, sorted[i]->content))
            return report_error(&(report_place){.file = sorted[i]->path}, DV_ERROR_IO,
                                "two exports or tables would give this file different content; "
                                "give each a folder of its own, for --temp too");
        sorted[i]->is_repeated = is_same && sorted[i]->content;
    }
    return true;
}

static void clean_folders(const publication *plan) {
    text_list cleaned = {0};
    for (size_t i = 0; i < plan->n_changes; i++) {
        const char *folder = path_folder(plan->changes[i].target);
        if (!list_has(&cleaned, folder)) {
            list_add(&cleaned, folder);
            remove_stale_temp_files(folder);
        }
    }
}

bool publish(publication *plan) {
    if (!find_targets(plan) || !find_repeats(plan))
        return false;
    /* An interrupt waits, so that it leaves neither temporary files nor a mix of two exports. */
    os_block_interrupts();
    clean_folders(plan);
    bool ok = true;
    for (size_t i = 0; ok && i < plan->n_changes; i++)
        ok = prepare(plan, &plan->changes[i]);
    ok = ok && sync_temp_files(plan);
    for (size_t i = 0; ok && i < plan->n_changes; i++)
        ok = commit(plan, &plan->changes[i]);
    for (size_t i = 0; i < plan->n_changes; i++)
        if (plan->changes[i].temp_file)
            os_remove_file(plan->changes[i].temp_file);

    os_unblock_interrupts();
    return ok;
}

static bool publish_one(publication plan, const char *path, const dv_buffer *content,
                        const char *what) {
    if (!path || same_text(path, "-") || os_is_standard_output(path)) {
        /* main finds a failure, when it flushes. */
        if (content->size)
            (void)fwrite(content->data, 1, content->size, stdout);
        return true;
    }
    os_path_kind kind = os_stat(path).kind;
    if (kind == OS_DEVICE || kind == OS_FOLDER) /* must not be renamed over */
        return os_write_device(path, content) || fail(path, "write");
    publication_add(&plan, path, content);
    if (!publish(&plan))
        return false;
    report_success(plan.written ? "Wrote %s: %s." : "%s is up to date: %s.", path, what);
    return true;
}

bool publish_result(const char *path, const dv_buffer *content, const char *what) {
    return publish_one((publication){0}, path, content, what);
}

bool publish_schema(const char *path, const dv_buffer *content, const char *what) {
    return publish_one((publication){.is_schema = true}, path, content, what);
}
