/* All that the runtime asks of an operating system. Paths are UTF-8. */
#ifndef DV_BASE_OS_H
#define DV_BASE_OS_H

#include <devian/error.h>
#include <devian/memory.h>
#include <stdint.h>

/* Files and folders: os.c. */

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

/* The same, with a file's size; 0 where that is not known. */
dv_path_kind dv_os_examine_path(const char *path, uint64_t *size);

/* Appends a whole file or pipe to `out`. More than `max_bytes` is dv_fail_table_size's error,
 * before the memory is taken where the size is known. The error does not name the path. */
bool dv_os_read_file(const char *path, size_t max_bytes, dv_buffer *out, dv_error *error);

typedef struct dv_os_file {
    intptr_t handle;
    uint64_t size; /* 0 where it is not known, as for a pipe */
} dv_os_file;

/* On success the caller closes the file. */
bool dv_os_open_file(const char *path, dv_os_file *file, dv_error *error);
void dv_os_close_file(const dv_os_file *file);

/* dv_os_read_file for a file that is open, and has not been read yet. */
bool dv_os_read_all(const dv_os_file *file, size_t max_bytes, dv_buffer *out, dv_error *error);

/* Reads exactly `size` bytes of a file whose size is known. Threads may share the file. */
bool dv_os_read_at(const dv_os_file *file, uint64_t offset, char *into, size_t size,
                   dv_error *error);

typedef enum dv_file_match { DV_FILE_EXACT, DV_FILE_OTHER_CASE, DV_FILE_ABSENT } dv_file_match;

/* Whether the file `relative` (with forward slashes) is under `root` in exactly that letter case,
 * on any file system. For DV_FILE_OTHER_CASE, `relative` is rewritten to the name found. */
dv_file_match dv_os_match_file(const char *root, char *relative);

/* Memory: os_memory.c. */

#define DV_HUGE_PAGE ((size_t)2 << 20)

/* A huge page that is this full costs far less time than small ones, and wastes little. */
#define DV_LARGE_BLOCK (DV_HUGE_PAGE / 8 * 5)

/* As malloc, for DV_LARGE_BLOCK bytes or more. Asks for huge pages where the system has them: the
 * first use of small pages can cost as much as parsing what goes into them. */
void *dv_os_alloc_large(size_t size);

/* Threads: os_threads.c. */

/* One of several workers. `allocator` is the caller's behind a lock; memory from it may be freed
 * through the caller's own afterwards, and the struct must not be used once the job returns. */
typedef void dv_job(void *context, size_t index, const dv_allocator *allocator);

/* Runs job(context, i, ...) for each i below `count`, starting them in order on up to `threads`
 * threads, the caller's among them, and waits. Cannot fail: fewer threads do the work if need be.
 */
void dv_os_run_jobs(dv_job *job, void *context, size_t count, unsigned threads,
                    const dv_allocator *allocator);

/* The same for jobs that share more: `run` is called once on each thread, and takes its jobs
 * itself. `allocator` is as a job's, and is valid until all workers have returned. */
typedef struct dv_job_queue dv_job_queue;
typedef void dv_worker(void *context, dv_job_queue *queue, const dv_allocator *allocator);
void dv_os_run_workers(dv_worker *run, void *context, size_t count, unsigned threads,
                       const dv_allocator *allocator);

/* Gives the next job's index. False when none is left. */
bool dv_jobs_take(dv_job_queue *queue, size_t *index);

/* Drops the jobs that no worker has taken yet. */
void dv_jobs_cancel(dv_job_queue *queue);

/* A step of each job that runs alone, and in the jobs' order: begin waits until the job before has
 * ended its turn. If one job takes a turn, then every job that was taken must. */
void dv_jobs_begin_turn(dv_job_queue *queue, size_t index);
void dv_jobs_end_turn(dv_job_queue *queue);

#endif
