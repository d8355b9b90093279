/* The tools' system calls on POSIX. */
#include "support/os.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

const char *os_error_text(int cause) {
    return strerror(cause);
}

const char *os_typed_path(const char *path) {
    return path;
}

#ifdef __APPLE__
#define st_mtim st_mtimespec
#define st_ctim st_ctimespec
#endif

static uint64_t version_of(const struct stat *status) {
    const uint64_t parts[] = {(uint64_t)status->st_ino,         (uint64_t)status->st_size,
                              (uint64_t)status->st_mtim.tv_sec, (uint64_t)status->st_mtim.tv_nsec,
                              (uint64_t)status->st_ctim.tv_sec, (uint64_t)status->st_ctim.tv_nsec};
    uint64_t version = 1;
    for (size_t i = 0; i < DV_COUNT(parts); i++)
        version = (version + parts[i]) * 0x9E3779B97F4A7C15U;
    return version;
}

os_path_info os_stat(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0)
        return (os_path_info){.kind =
                                  errno == ENOENT || errno == ENOTDIR ? OS_MISSING : OS_UNKNOWN};
    os_path_kind kind = S_ISREG(status.st_mode)   ? OS_FILE
                        : S_ISDIR(status.st_mode) ? OS_FOLDER
                                                  : OS_DEVICE;
    return (os_path_info){kind, (uint64_t)status.st_size, status.st_mode & 0777U,
                          version_of(&status)};
}

bool os_is_link(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

const char *os_read_link(const char *path) {
    char text[4096];
    ssize_t size = readlink(path, text, sizeof text);
    return size > 0 && (size_t)size < sizeof text ? alloc_substring(text, (size_t)size) : NULL;
}

bool os_same_file(const char *left, const char *right) {
    struct stat a;
    struct stat b;
    return stat(left, &a) == 0 && stat(right, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

const char *os_real_path(const char *path) {
    char *resolved = realpath(path, NULL);
    const char *result = resolved ? alloc_string(resolved) : path;
    free(resolved);
    return result;
}

bool os_list_folder(const char *folder, text_list *names) {
    DIR *entries = opendir(folder);
    if (!entries)
        return false;
    for (struct dirent *entry = readdir(entries); entry; entry = readdir(entries))
        if (!same_text(entry->d_name, ".") && !same_text(entry->d_name, ".."))
            list_add(names, alloc_string(entry->d_name));
    closedir(entries);
    return true;
}

bool os_make_folder(const char *folder) {
    return mkdir(folder, 0777) == 0 || errno == EEXIST;
}

bool os_can_change_folder(const char *folder) {
    return access(folder, W_OK | X_OK) == 0;
}

bool os_can_replace_file(const char *path) {
    (void)path;
    return true;
}

FILE *os_open_to_read(const char *path) {
    return fopen(path, "rb");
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

bool os_create_file(const char *path, const dv_buffer *content, const os_path_info *like) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL, 0666);
    if (descriptor < 0)
        return false;
    if (like)
        (void)fchmod(descriptor, (mode_t)like->permissions);
    if (write_and_close(descriptor, content))
        return true;
    int cause = errno;
    unlink(path);
    errno = cause;
    return false;
}

bool os_write_device(const char *path, const dv_buffer *content) {
    int descriptor = open(path, O_WRONLY);
    return descriptor >= 0 && write_and_close(descriptor, content);
}

bool os_sync_file(const char *path) {
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0)
        return false;
    /* Some file systems cannot sync. */
    bool ok = fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return ok;
}

bool os_replace_file(const char *from, const char *to) {
    return rename(from, to) == 0;
}

bool os_remove_file(const char *path) {
    return unlink(path) == 0;
}

char **os_start(char **arguments) {
    /* Past a file size limit, a write should fail as it does on a full disk. */
    (void)signal(SIGXFSZ, SIG_IGN);
    return arguments;
}

void os_sleep(unsigned milliseconds) {
    struct timespec time = {milliseconds / 1000, (long)(milliseconds % 1000) * 1000000};
    (void)nanosleep(&time, NULL);
}

long os_process_id(void) {
    return (long)getpid();
}

bool os_process_has_ended(long id) {
    return (pid_t)id > 0 && kill((pid_t)id, 0) != 0 && errno == ESRCH;
}

static sigset_t signals_blocked_before;

void os_block_interrupts(void) {
    sigset_t interrupts;
    sigemptyset(&interrupts);
    sigaddset(&interrupts, SIGINT);
    sigaddset(&interrupts, SIGTERM);
    sigaddset(&interrupts, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &interrupts, &signals_blocked_before);
}

void os_unblock_interrupts(void) {
    pthread_sigmask(SIG_SETMASK, &signals_blocked_before, NULL);
}

bool os_is_terminal(FILE *stream) {
    return isatty(fileno(stream)) && !same_text(getenv("TERM"), "dumb");
}

const char *os_standard_input_path(void) {
    return "/dev/stdin";
}

bool os_is_standard_output(const char *path) {
    return same_text(path, "/dev/stdout");
}

unsigned os_cpu_count(void) {
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (unsigned)count : 1;
}

struct os_thread {
    pthread_t handle;
    void (*work)(void *context);
    void *context;
};

static void *run_thread(void *argument) {
    const os_thread *thread = argument;
    thread->work(thread->context);
    return NULL;
}

os_thread *os_thread_start(void (*work)(void *context), void *context) {
    os_thread *thread = malloc(sizeof *thread);
    pthread_attr_t attributes;
    bool started = false;
    if (thread && pthread_attr_init(&attributes) == 0) {
        *thread = (os_thread){.work = work, .context = context};
        pthread_attr_setstacksize(&attributes, OS_STACK_BYTES);
        started = pthread_create(&thread->handle, &attributes, run_thread, thread) == 0;
        pthread_attr_destroy(&attributes);
    }
    if (started)
        return thread;
    free(thread);
    return NULL;
}

void os_thread_join(os_thread *thread) {
    pthread_join(thread->handle, NULL);
    free(thread);
}

struct os_lock {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
};

os_lock *os_lock_new(void) {
    os_lock *lock = malloc(sizeof *lock);
    if (lock && pthread_mutex_init(&lock->mutex, NULL) == 0) {
        if (pthread_cond_init(&lock->condition, NULL) == 0)
            return lock;
        pthread_mutex_destroy(&lock->mutex);
    }
    free(lock);
    return NULL;
}

void os_lock_free(os_lock *lock) {
    pthread_cond_destroy(&lock->condition);
    pthread_mutex_destroy(&lock->mutex);
    free(lock);
}

void os_lock_acquire(os_lock *lock) {
    pthread_mutex_lock(&lock->mutex);
}

void os_lock_release(os_lock *lock) {
    pthread_mutex_unlock(&lock->mutex);
}

void os_lock_wait(os_lock *lock) {
    pthread_cond_wait(&lock->condition, &lock->mutex);
}

void os_lock_notify_all(os_lock *lock) {
    pthread_cond_broadcast(&lock->condition);
}
