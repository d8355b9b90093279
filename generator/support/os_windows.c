/* The tools' system calls on Windows. */
#include "support/os.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <shellapi.h>
#include <stdlib.h>
#include <string.h>

#define SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

typedef wchar_t wide_path[DV_PATH_CAPACITY];

/* Sets errno from the last call's error, and returns false. */
static bool fail(void) {
    static const struct {
        DWORD code;
        int cause;
    } causes[] = {{ERROR_FILE_NOT_FOUND, ENOENT},
                  {ERROR_PATH_NOT_FOUND, ENOENT},
                  {ERROR_INVALID_NAME, ENOENT},
                  {ERROR_BAD_PATHNAME, ENOENT},
                  {ERROR_INVALID_DRIVE, ENOENT},
                  {ERROR_BAD_NETPATH, ENOENT},
                  {ERROR_BAD_NET_NAME, ENOENT},
                  {ERROR_DIRECTORY, ENOTDIR},
                  {ERROR_ACCESS_DENIED, EACCES},
                  {ERROR_WRITE_PROTECT, EROFS},
                  {ERROR_SHARING_VIOLATION, EBUSY},
                  {ERROR_LOCK_VIOLATION, EBUSY},
                  {ERROR_USER_MAPPED_FILE, EBUSY},
                  {ERROR_FILE_EXISTS, EEXIST},
                  {ERROR_ALREADY_EXISTS, EEXIST},
                  {ERROR_DISK_FULL, ENOSPC},
                  {ERROR_HANDLE_DISK_FULL, ENOSPC},
                  {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
                  {ERROR_INSUFFICIENT_BUFFER, ENAMETOOLONG},
                  {ERROR_NO_UNICODE_TRANSLATION, EILSEQ}};
    DWORD code = GetLastError();
    errno = EIO;
    for (size_t i = 0; i < DV_COUNT(causes); i++)
        if (causes[i].code == code)
            errno = causes[i].cause;
    return false;
}

const char *os_error_text(int cause) {
    return cause == EBUSY ? "another program has the file open; close it there and try again"
                          : strerror(cause);
}

/* From malloc(). */
static char *to_utf8(const wchar_t *wide) {
    int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *text = calloc((size_t)size + 1, 1);
    need_memory(text);
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, size, NULL, NULL);
    return text;
}

static const char *alloc_utf8(const wchar_t *wide) {
    char *text = to_utf8(wide);
    const char *copy = alloc_string(text);
    free(text);
    return copy;
}

/* Opens a file or a folder, and shuts no other program out. NULL on failure. */
static HANDLE open_path(const char *path, DWORD access, DWORD creation) {
    wide_path wide;
    HANDLE file = dv_os_wide_path(path, wide) ? CreateFileW(wide, access, SHARE_ALL, NULL, creation,
                                                            FILE_FLAG_BACKUP_SEMANTICS, NULL)
                                              : INVALID_HANDLE_VALUE;
    return file != INVALID_HANDLE_VALUE || fail() ? file : NULL;
}

const char *os_typed_path(const char *path) {
    char *copy = alloc_string(path);
    for (char *slash = strchr(copy, '\\'); slash; slash = strchr(slash, '\\'))
        *slash = '/';
    /* "my sheets\" arrives with a quote in place of its backslash. No name can hold a quote. */
    if (ends_with(copy, "\""))
        copy[strlen(copy) - 1] = '/';
    return copy;
}

static os_path_kind describe(const char *path, BY_HANDLE_FILE_INFORMATION *facts) {
    *facts = (BY_HANDLE_FILE_INFORMATION){0};
    if (same_text(path, os_standard_input_path()))
        return OS_DEVICE;
    HANDLE file = open_path(path, 0, OPEN_EXISTING);
    if (!file)
        return errno == ENOENT || errno == ENOTDIR ? OS_MISSING : OS_UNKNOWN;
    bool on_disk = GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, facts);
    CloseHandle(file);
    if (!on_disk)
        return OS_DEVICE;
    return facts->dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? OS_FOLDER : OS_FILE;
}

static uint64_t join_halves(DWORD high, DWORD low) {
    return (uint64_t)high << 32 | low;
}

os_path_info os_stat(const char *path) {
    BY_HANDLE_FILE_INFORMATION facts;
    os_path_info info = {.kind = describe(path, &facts)};
    info.size = join_halves(facts.nFileSizeHigh, facts.nFileSizeLow);
    const uint64_t mix = 0x9E3779B97F4A7C15U;
    uint64_t index = join_halves(facts.nFileIndexHigh, facts.nFileIndexLow);
    uint64_t time =
        join_halves(facts.ftLastWriteTime.dwHighDateTime, facts.ftLastWriteTime.dwLowDateTime);
    info.version = (index * mix + info.size) * mix + time;
    return info;
}

bool os_is_link(const char *path) {
    wide_path wide;
    WIN32_FIND_DATAW found;
    HANDLE search =
        dv_os_wide_path(path, wide) ? FindFirstFileW(wide, &found) : INVALID_HANDLE_VALUE;
    if (search == INVALID_HANDLE_VALUE)
        return false;
    FindClose(search);
    /* A OneDrive folder is a reparse point too, but does not stand for another name. */
    return found.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT &&
           IsReparseTagNameSurrogate(found.dwReserved0);
}

/* Windows tells where a link leads only if something is there. */
const char *os_read_link(const char *path) {
    const char *target = os_is_link(path) ? os_real_path(path) : path;
    return target == path ? NULL : target;
}

bool os_same_file(const char *left, const char *right) {
    BY_HANDLE_FILE_INFORMATION a;
    BY_HANDLE_FILE_INFORMATION b;
    os_path_kind kind = describe(left, &a);
    if ((kind != OS_FILE && kind != OS_FOLDER) || describe(right, &b) != kind)
        return false;
    uint64_t index = join_halves(a.nFileIndexHigh, a.nFileIndexLow);
    if (index == 0 || index == UINT64_MAX) /* some network drives do not number their files */
        return same_text(os_real_path(left), os_real_path(right));
    return a.dwVolumeSerialNumber == b.dwVolumeSerialNumber &&
           index == join_halves(b.nFileIndexHigh, b.nFileIndexLow);
}

const char *os_real_path(const char *path) {
    HANDLE file = open_path(path, 0, OPEN_EXISTING);
    if (!file)
        return path;
    wide_path wide;
    wide_path real;
    DWORD length = GetFinalPathNameByHandleW(file, real, DV_PATH_CAPACITY, 0);
    CloseHandle(file);
    if (length == 0 && dv_os_wide_path(path, wide)) /* some virtual drives cannot say */
        length = GetFullPathNameW(wide, DV_PATH_CAPACITY, real, NULL);
    if (length == 0 || length >= DV_PATH_CAPACITY)
        return path;
    const char *text = os_typed_path(alloc_utf8(real));
    if (starts_with_any_case(text, "//?/UNC/"))
        return alloc_format("//%s", text + strlen("//?/UNC/"));
    return starts_with_any_case(text, "//?/") ? text + strlen("//?/") : text;
}

bool os_list_folder(const char *folder, text_list *names) {
    wide_path wide;
    WIN32_FIND_DATAW found;
    HANDLE search =
        dv_os_wide_path(alloc_format("%s%s*", folder, ends_with(folder, "/") ? "" : "/"), wide)
            ? FindFirstFileW(wide, &found)
            : INVALID_HANDLE_VALUE;
    if (search == INVALID_HANDLE_VALUE) /* the root of an empty drive lists nothing at all */
        return GetLastError() == ERROR_FILE_NOT_FOUND || fail();
    do {
        const char *name = alloc_utf8(found.cFileName);
        if (!same_text(name, ".") && !same_text(name, ".."))
            list_add(names, name);
    } while (FindNextFileW(search, &found));
    bool ok = GetLastError() == ERROR_NO_MORE_FILES || fail();
    FindClose(search);
    return ok;
}

bool os_make_folder(const char *folder) {
    wide_path wide;
    return (dv_os_wide_path(folder, wide) && CreateDirectoryW(wide, NULL)) ||
           GetLastError() == ERROR_ALREADY_EXISTS || fail();
}

static bool can_open(const char *path, DWORD access) {
    HANDLE file = open_path(path, access, OPEN_EXISTING);
    return file && CloseHandle(file);
}

bool os_can_change_folder(const char *folder) {
    return can_open(folder, FILE_ADD_FILE) || errno == EBUSY;
}

bool os_can_replace_file(const char *path) {
    enum { TRIES = 20, PAUSE_MILLISECONDS = 100 };
    for (int i = 0; i < TRIES; i++) {
        if (can_open(path, DELETE) || errno != EBUSY)
            return true;
        Sleep(PAUSE_MILLISECONDS);
    }
    return false;
}

FILE *os_open_to_read(const char *path) {
    HANDLE file = dv_os_open_to_read(path);
    if (file == INVALID_HANDLE_VALUE) {
        fail();
        return NULL;
    }
    int descriptor = _open_osfhandle((intptr_t)file, _O_RDONLY | _O_BINARY);
    FILE *stream = descriptor < 0 ? NULL : _fdopen(descriptor, "rb");
    if (descriptor < 0)
        CloseHandle(file);
    else if (!stream)
        _close(descriptor);
    return stream;
}

static bool write_and_close(HANDLE file, const dv_buffer *content) {
    enum { STEP = 1 << 24 };
    bool ok = true;
    DWORD written = 0;
    for (size_t done = 0; ok && done < content->size; done += written) {
        DWORD size = content->size - done < STEP ? (DWORD)(content->size - done) : STEP;
        ok = WriteFile(file, content->data + done, size, &written, NULL) || fail();
    }
    return (CloseHandle(file) || fail()) && ok;
}

/* A new file takes its permissions from its folder. */
bool os_create_file(const char *path, const dv_buffer *content, const os_path_info *like) {
    (void)like;
    HANDLE file = open_path(path, GENERIC_WRITE, CREATE_NEW);
    if (!file || write_and_close(file, content))
        return file != NULL;
    int cause = errno;
    os_remove_file(path);
    errno = cause;
    return false;
}

bool os_write_device(const char *path, const dv_buffer *content) {
    if (os_stat(path).kind == OS_FOLDER) {
        errno = EISDIR;
        return false;
    }
    HANDLE file = open_path(path, GENERIC_WRITE, OPEN_EXISTING);
    return file && write_and_close(file, content);
}

bool os_sync_file(const char *path) {
    HANDLE file = open_path(path, GENERIC_WRITE, OPEN_EXISTING);
    if (!file)
        return errno == EBUSY; /* a virus scanner is reading it; the content is written */
    /* Some file systems cannot sync. */
    bool ok = FlushFileBuffers(file) || GetLastError() == ERROR_INVALID_FUNCTION ||
              GetLastError() == ERROR_NOT_SUPPORTED || fail();
    CloseHandle(file);
    return ok;
}

static bool move_file(const char *from, const char *to) {
    wide_path wide_from;
    wide_path wide_to;
    return (dv_os_wide_path(from, wide_from) && dv_os_wide_path(to, wide_to) &&
            MoveFileExW(wide_from, wide_to, MOVEFILE_REPLACE_EXISTING)) ||
           fail();
}

bool os_replace_file(const char *from, const char *to) {
    if (!os_can_replace_file(from) || !os_can_replace_file(to))
        return false;
    if (move_file(from, to))
        return true;
    if (os_stat(to).kind != OS_FILE)
        return false;
    /* Windows does not rename over a file that is open or read-only, but does move it away. Its
     * readers keep the old content. The name ends as `from` does, so it is tidied up alike. */
    static unsigned count;
    const char *old = alloc_format("%s.%u.tmp", from, count++);
    if (!move_file(to, old))
        return false;
    bool ok = move_file(from, to);
    int cause = errno;
    (void)(ok ? os_remove_file(old) : move_file(old, to));
    errno = cause;
    return ok;
}

bool os_remove_file(const char *path) {
    wide_path wide;
    if (!dv_os_wide_path(path, wide))
        return fail();
    DWORD attributes = GetFileAttributesW(wide);
    if (attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_READONLY)
        SetFileAttributesW(wide, attributes & ~(DWORD)FILE_ATTRIBUTE_READONLY);
    return DeleteFileW(wide) || fail();
}

/* The console outlives us, so its code page is put back. */
static UINT earlier_code_page;

static void restore_console(void) {
    (void)fflush(NULL);
    SetConsoleOutputCP(earlier_code_page);
}

/* Held while interrupts must wait. */
static SRWLOCK interrupts = SRWLOCK_INIT;

/* Runs on a thread of its own, and keeps the lock: Windows ends the process when it returns. */
static BOOL WINAPI on_interrupt(DWORD event) {
    (void)event;
    AcquireSRWLockExclusive(&interrupts);
    SetConsoleOutputCP(earlier_code_page);
    return FALSE;
}

char **os_start(char **arguments) {
    (void)_setmode(_fileno(stdin), _O_BINARY);
    (void)_setmode(_fileno(stdout), _O_BINARY);
    (void)_setmode(_fileno(stderr), _O_BINARY);
    (void)setvbuf(stderr, NULL, _IONBF, 0);
    earlier_code_page = GetConsoleOutputCP();
    if (earlier_code_page != CP_UTF8 && SetConsoleOutputCP(CP_UTF8))
        (void)atexit(restore_console);
    SetConsoleCtrlHandler(on_interrupt, TRUE);

    int count = 0;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    arguments = calloc((size_t)count + 1, sizeof *arguments);
    need_memory(wide && arguments);
    for (int i = 0; i < count; i++)
        arguments[i] = to_utf8(wide[i]);
    LocalFree(wide);
    return arguments;
}

void os_sleep(unsigned milliseconds) {
    Sleep(milliseconds);
}

long os_process_id(void) {
    return (long)GetCurrentProcessId();
}

bool os_process_has_ended(long id) {
    HANDLE process = OpenProcess(SYNCHRONIZE, FALSE, (DWORD)id);
    if (!process)
        return id > 0 && GetLastError() == ERROR_INVALID_PARAMETER;
    bool has_ended = WaitForSingleObject(process, 0) == WAIT_OBJECT_0;
    CloseHandle(process);
    return has_ended;
}

void os_block_interrupts(void) {
    AcquireSRWLockExclusive(&interrupts);
}

void os_unblock_interrupts(void) {
    ReleaseSRWLockExclusive(&interrupts);
}

bool os_is_terminal(FILE *stream) {
    HANDLE console = (HANDLE)_get_osfhandle(_fileno(stream));
    DWORD mode = 0;
    return GetConsoleMode(console, &mode) &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

const char *os_standard_input_path(void) {
    return "/dev/stdin";
}

bool os_is_standard_output(const char *path) {
    return same_text(path, "/dev/stdout");
}

unsigned os_cpu_count(void) {
    DWORD count = GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
    return count > 0 ? count : 1;
}

struct os_thread {
    HANDLE handle;
    void (*work)(void *context);
    void *context;
};

static unsigned __stdcall run_thread(void *argument) {
    const os_thread *thread = argument;
    thread->work(thread->context);
    return 0;
}

os_thread *os_thread_start(void (*work)(void *context), void *context) {
    os_thread *thread = malloc(sizeof *thread);
    if (!thread)
        return NULL;
    *thread = (os_thread){.work = work, .context = context};
    thread->handle = (HANDLE)_beginthreadex(NULL, OS_STACK_BYTES, run_thread, thread,
                                            STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    if (thread->handle)
        return thread;
    free(thread);
    return NULL;
}

void os_thread_join(os_thread *thread) {
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
    free(thread);
}

struct os_lock {
    SRWLOCK mutex;
    CONDITION_VARIABLE condition;
};

/* Both members start as zeros. */
os_lock *os_lock_new(void) {
    return calloc(1, sizeof(os_lock));
}

void os_lock_free(os_lock *lock) {
    free(lock);
}

void os_lock_acquire(os_lock *lock) {
    AcquireSRWLockExclusive(&lock->mutex);
}

void os_lock_release(os_lock *lock) {
    ReleaseSRWLockExclusive(&lock->mutex);
}

void os_lock_wait(os_lock *lock) {
    SleepConditionVariableSRW(&lock->condition, &lock->mutex, INFINITE, 0);
}

void os_lock_notify_all(os_lock *lock) {
    WakeAllConditionVariable(&lock->condition);
}
