/* All that the runtime asks of an operating system. Paths are UTF-8. */
#ifndef DV_BASE_OS_H
#define DV_BASE_OS_H

#include <devian/error.h>
#include <devian/memory.h>

enum { DV_PATH_CAPACITY = 4096 };

#ifdef _WIN32
/* The path as Windows's wide functions take it, also past 260 characters. On failure, these two
 * leave the cause in GetLastError(). */
bool dv_os_wide_path(const char *path, wchar_t wide[DV_PATH_CAPACITY]);

/* A HANDLE that the caller closes, or INVALID_HANDLE_VALUE. "/dev/stdin" is standard input. */
void *dv_os_open_to_read(const char *path);
#endif

typedef enum dv_path_kind {
    DV_PATH_MISSING,
    DV_PATH_FILE,
    DV_PATH_FOLDER,
    DV_PATH_UNKNOWN /* the system would not say: no permission, a link that leads nowhere, ... */
} dv_path_kind;

dv_path_kind dv_os_path_kind(const char *path);

/* Appends a whole file or pipe to `out`. More than `max_bytes` is dv_fail_table_size's error,
 * before the memory is taken where the size is known. The error does not name the path. */
bool dv_os_read_file(const char *path, size_t max_bytes, dv_buffer *out, dv_error *error);

typedef enum dv_file_match { DV_FILE_EXACT, DV_FILE_OTHER_CASE, DV_FILE_ABSENT } dv_file_match;

/* Whether the file `relative` (with forward slashes) is under `root` in exactly that letter case,
 * on any file system. For DV_FILE_OTHER_CASE, `relative` is rewritten to the name found. */
dv_file_match dv_os_match_file(const char *root, char *relative);

/* One of several workers. `allocator` is the caller's behind a lock; memory from it may be freed
 * through the caller's own afterwards, and the struct must not be used once the job returns. */
typedef void dv_job(void *context, size_t index, const dv_allocator *allocator);

/* Runs job(context, i, ...) for each i below `count`, starting them in order on up to `threads`
 * threads, the caller's among them, and waits. Cannot fail: fewer threads do the work if need be.
 */
void dv_os_run_jobs(dv_job *job, void *context, size_t count, unsigned threads,
                    const dv_allocator *allocator);

#endif
