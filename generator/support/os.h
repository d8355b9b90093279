/* All that the tools ask of an operating system: os.c has it for POSIX, and os_windows.c for
 * Windows. Paths are UTF-8, with forward slashes. A function that fails leaves the cause in errno.
 * Strings come from alloc(), so what returns them is for the main thread. */
#ifndef DV_SUPPORT_OS_H
#define DV_SUPPORT_OS_H

#include "support/text.h"

#include <stdio.h>

DV_BEGIN_DECLS

/* An errno value in words. */
const char *os_error_text(int cause);

/* Files and folders. */

/* A path as a user typed it, with forward slashes where the system takes backslashes too. */
const char *os_typed_path(const char *path);

typedef enum os_path_kind {
    OS_MISSING, /* also a link that leads nowhere */
    OS_FILE,
    OS_FOLDER,
    OS_DEVICE, /* or a pipe */
    OS_UNKNOWN /* the system would not say, as for lack of permission */
} os_path_kind;

typedef struct os_path_info {
    os_path_kind kind;
    uint64_t size;
    unsigned permissions;
    uint64_t version; /* changes when the file is written or replaced; 0 if it is missing */
} os_path_info;

/* Follows links. */
os_path_info os_stat(const char *path);
bool os_is_link(const char *path);

/* What a link holds, which may lead nowhere. NULL if `path` is no link. */
const char *os_read_link(const char *path);

/* Whether both paths exist and lead to one file. */
bool os_same_file(const char *left, const char *right);

/* The absolute path with links followed; `path` itself if it leads nowhere. */
const char *os_real_path(const char *path);

/* Adds the names in a folder, without . and .., in no particular order. */
bool os_list_folder(const char *folder, text_list *names);

/* True also if it exists. Its parent must exist. */
bool os_make_folder(const char *folder);

/* Whether we may add and remove files in it. */
bool os_can_change_folder(const char *folder);

/* False if another program has the file open, and the system will not let it be replaced or
 * removed. Waits a moment, since virus scanners and editors open each new file briefly. */
bool os_can_replace_file(const char *path);

/* Opens a file to read its bytes; the caller closes it. NULL on failure. */
FILE *os_open_to_read(const char *path);

/* Writes a file that must not exist yet, with the permissions of `like` unless that is NULL. A
 * failure leaves no file. */
bool os_create_file(const char *path, const dv_buffer *content, const os_path_info *like);

bool os_write_device(const char *path, const dv_buffer *content);

/* Waits until the file's content is on the disk. For any thread. */
bool os_sync_file(const char *path);

/* Renames in one step, over any file at `to`. */
bool os_replace_file(const char *from, const char *to);
bool os_remove_file(const char *path);

/* The process and its terminal. */

/* Called first in main. Returns the arguments in UTF-8; from now on the standard streams pass bytes
 * unchanged. */
char **os_start(char **arguments);

void os_sleep(unsigned milliseconds);

long os_process_id(void);
bool os_process_has_ended(long id);

/* Between these two, Ctrl+C and other requests to stop wait. They do not nest. */
void os_block_interrupts(void);
void os_unblock_interrupts(void);

/* Whether the stream is a terminal that understands escape codes. */
bool os_is_terminal(FILE *stream);

/* A path that reads standard input, and whether a path names standard output. */
const char *os_standard_input_path(void);
bool os_is_standard_output(const char *path);

/* Threads. */

/* At least 1. */
unsigned os_cpu_count(void);

/* As on Linux with glibc. The default is 128 KiB with musl, and 512 KiB on macOS. */
enum { OS_STACK_BYTES = 8 << 20 };

typedef struct os_thread os_thread;

/* NULL if there can be no more threads. Joining waits for the thread, and frees it. */
os_thread *os_thread_start(void (*work)(void *context), void *context);
void os_thread_join(os_thread *thread);

/* A mutex with one condition variable. */
typedef struct os_lock os_lock;

/* NULL if out of memory. */
os_lock *os_lock_new(void);
void os_lock_free(os_lock *lock);
void os_lock_acquire(os_lock *lock);
void os_lock_release(os_lock *lock);

/* Releases the lock until another thread notifies, or sooner: check the condition in a loop. */
void os_lock_wait(os_lock *lock);
void os_lock_notify_all(os_lock *lock);

DV_END_DECLS

#endif
