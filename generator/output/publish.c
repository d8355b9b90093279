/* Replaces files atomically, all of them or none as far as a file system allows. */
#include "output/publish.h"

#include "core/os.h"
#include "support/report.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Hidden, and ending as Unity and the loaders expect of a file that is to be ignored. */
#define DRAFT_PREFIX ".devian-"
#define DRAFT_ENDING ".tmp"

/* Syncs that wait side by side share the disk's commits. */
enum { SYNC_THREADS = 16 };

typedef struct file_change {
    const char *path;
    const dv_buffer *content;
    const char *target; /* `path` with links followed */
    const char *draft;  /* written and not yet renamed */
    bool is_removed;
    int sync_error;
} file_change;

void publication_add(publication *plan, const char *path, const dv_buffer *content) {
    *PUSH(plan->changes, plan->n_changes) = (file_change){.path = path, .content = content};
}

static bool fail(const char *path, const char *action) {
    return report_error(&(report_place){.file = path}, DV_ERROR_IO, "cannot %s: %s", action,
                        strerror(errno));
}

static bool make_folders(const char *folder) {
    char *path = keep_format("%s/", folder);
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        struct stat status;
        *slash = '\0';
        bool exists = stat(path, &status) == 0;
        if (exists && !S_ISDIR(status.st_mode)) {
            errno = ENOTDIR;
            return fail(path, "write into it");
        }
        if (!exists && mkdir(path, 0777) != 0 && errno != EEXIST)
            return fail(path, "create the folder");
        *slash = '/';
    }
    return true;
}

/* Removes what a killed run left: drafts whose process is gone, or whose number is now ours. */
static void sweep_drafts(const char *folder) {
    DIR *entries = opendir(folder);
    if (!entries)
        return;
    for (struct dirent *entry = readdir(entries); entry; entry = readdir(entries)) {
        const char *name = entry->d_name;
        if (strncmp(name, DRAFT_PREFIX, strlen(DRAFT_PREFIX)) != 0 ||
            !ends_with(name, DRAFT_ENDING))
            continue;
        pid_t owner = (pid_t)strtol(name + strlen(DRAFT_PREFIX), NULL, 10);
        if (owner > 0 && (owner == getpid() || (kill(owner, 0) != 0 && errno == ESRCH)))
            unlink(path_join(folder, name));
    }
    closedir(entries);
}

static bool file_holds(const char *path, const struct stat *status, const dv_buffer *content) {
    FILE *file = (uintmax_t)status->st_size == content->size ? fopen(path, "rb") : NULL;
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

/* Closes the descriptor. On failure errno has the cause. */
static bool write_and_close(int descriptor, const dv_buffer *content) {
    size_t done = 0;
    while (done < content->size) {
        ssize_t size = write(descriptor, content->data + done, content->size - done);
        if (size < 0 && errno != EINTR)
            break;
        done += size > 0 ? (size_t)size : 0;
    }
    bool is_whole = done == content->size;
    int cause = errno;
    bool is_closed = close(descriptor) == 0;
    if (!is_whole)
        errno = cause;
    return is_whole && is_closed;
}

static bool write_draft(file_change *change, size_t number, const struct stat *replaced) {
    const char *name = keep_format(DRAFT_PREFIX "%ld-%zu" DRAFT_ENDING, (long)getpid(), number);
    const char *draft = path_join(path_folder(change->target), name);
    int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL, 0666);
    if (descriptor < 0)
        return fail(change->path, "write");
    change->draft = draft;
    if (replaced)
        (void)fchmod(descriptor, replaced->st_mode & 0777);
    return write_and_close(descriptor, change->content) || fail(change->path, "write");
}

/* Does all that can fail for lack of room or of permission, and changes no published file. */
static bool prepare(publication *plan, file_change *change) {
    struct stat status;
    bool exists = stat(change->target, &status) == 0;
    if (exists && S_ISDIR(status.st_mode)) {
        errno = EISDIR;
        return fail(change->path, change->content ? "write" : "remove");
    }
    if (!change->content) {
        change->is_removed = exists || (errno != ENOENT && errno != ENOTDIR);
        return !change->is_removed || access(path_folder(change->path), W_OK | X_OK) == 0 ||
               fail(change->path, "remove");
    }
    if (exists && file_holds(change->target, &status, change->content)) {
        plan->unchanged++;
        return true;
    }
    return make_folders(path_folder(change->target)) &&
           write_draft(change, (size_t)(change - plan->changes), exists ? &status : NULL);
}

static void sync_draft(void *changes, size_t index, const dv_allocator *allocator) {
    (void)allocator;
    file_change *change = (file_change *)changes + index;
    if (!change->draft)
        return;
    int descriptor = open(change->draft, O_RDONLY);
    if (descriptor < 0 || (fsync(descriptor) != 0 && errno != EINVAL && errno != ENOTSUP))
        change->sync_error = errno;
    if (descriptor >= 0)
        close(descriptor);
}

/* Some file systems tell of a full disk only here. */
static bool sync_drafts(publication *plan) {
    dv_os_run_jobs(sync_draft, plan->changes, plan->n_changes, SYNC_THREADS, &(dv_allocator){0});
    for (size_t i = 0; i < plan->n_changes; i++) {
        errno = plan->changes[i].sync_error;
        if (errno)
            return fail(plan->changes[i].path, "write");
    }
    return true;
}

static bool commit(publication *plan, file_change *change) {
    if (change->draft) {
        if (rename(change->draft, change->target) != 0)
            return fail(change->path, "replace");
        change->draft = NULL;
        plan->written++;
    } else if (change->is_removed) {
        if (unlink(change->path) != 0)
            return errno == ENOENT || fail(change->path, "remove");
        list_add(&plan->removed, change->path);
    }
    return true;
}

static void find_targets(publication *plan) {
    text_list swept = {0};
    for (size_t i = 0; i < plan->n_changes; i++) {
        file_change *change = &plan->changes[i];
        char *resolved = realpath(change->path, NULL);
        change->target = resolved ? keep_text(resolved) : change->path;
        free(resolved);
        const char *folder = path_folder(change->target);
        if (!list_has(&swept, folder)) {
            list_add(&swept, folder);
            sweep_drafts(folder);
        }
    }
}

bool publish(publication *plan) {
    /* An interrupt waits, so that it leaves neither drafts nor a mix of two exports. */
    sigset_t interrupts;
    sigset_t before;
    sigemptyset(&interrupts);
    sigaddset(&interrupts, SIGINT);
    sigaddset(&interrupts, SIGTERM);
    sigaddset(&interrupts, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &interrupts, &before);

    find_targets(plan);
    bool ok = true;
    for (size_t i = 0; ok && i < plan->n_changes; i++)
        ok = prepare(plan, &plan->changes[i]);
    ok = ok && sync_drafts(plan);
    for (size_t i = 0; ok && i < plan->n_changes; i++)
        ok = commit(plan, &plan->changes[i]);
    for (size_t i = 0; i < plan->n_changes; i++)
        if (plan->changes[i].draft)
            unlink(plan->changes[i].draft);

    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ok;
}

bool publish_result(const char *path, const dv_buffer *content, const char *what) {
    if (!path || same_text(path, "-") || same_text(path, "/dev/stdout")) {
        /* main finds a failure, when it flushes. */
        if (content->size)
            (void)fwrite(content->data, 1, content->size, stdout);
        return true;
    }
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        int descriptor = open(path, O_WRONLY); /* a pipe or a device must not be renamed over */
        return (descriptor >= 0 && write_and_close(descriptor, content)) || fail(path, "write");
    }
    publication plan = {0};
    publication_add(&plan, path, content);
    if (!publish(&plan))
        return false;
    report_success(plan.written ? "Wrote %s: %s." : "%s is up to date: %s.", path, what);
    return true;
}
