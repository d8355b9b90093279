/* Files and folders: a few primitives for Win32 and for POSIX, then what is built on them. */
#ifndef _WIN32
#undef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#undef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
#endif

#include "base/os.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

enum { READ_STEP = 1 << 16, MAX_READ = 1 << 30 };

/* A name being looked for in a folder, and the best entry so far. */
typedef struct name_search {
    const char *name;
    size_t size;
    dv_file_match match;
    char found_name[DV_PATH_CAPACITY];
} name_search;

static void offer_entry(name_search *search, const char *entry);

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <wchar.h>
#include <windows.h>

bool dv_os_wide_path(const char *path, wchar_t wide[DV_PATH_CAPACITY]) {
    /* Windows takes a path longer than this only if it is complete and starts with the mark. */
    enum { SHORT_PATH = MAX_PATH - 13 };
    static const wchar_t mark[] = L"\\\\?\\UNC";
    wchar_t full[DV_PATH_CAPACITY - DV_COUNT(mark)];
    if (MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, DV_PATH_CAPACITY) <= 0)
        return false;
    DWORD length = GetFullPathNameW(wide, DV_COUNT(full), full, NULL);
    if (length <= SHORT_PATH || length >= DV_COUNT(full))
        return true;
    /* C:\a becomes \\?\C:\a, and \\server\a becomes \\?\UNC\server\a. */
    bool is_marked = wcsncmp(full, mark, 4) == 0;
    bool is_share = full[0] == L'\\' && !is_marked;
    size_t mark_size = is_marked ? 0 : is_share ? 7 : 4;
    wmemcpy(wide, mark, mark_size);
    wmemcpy(wide + mark_size, full + is_share, length + 1 - is_share);
    return true;
}

static bool last_call_found_nothing(void) {
    DWORD code = GetLastError();
    return code == ERROR_FILE_NOT_FOUND || code == ERROR_PATH_NOT_FOUND ||
           code == ERROR_INVALID_NAME;
}

static bool fail_system(dv_error *error) {
    DWORD code = GetLastError();
    const char *cause = NULL;
    if (last_call_found_nothing())
        cause = "No such file or directory";
    else if (code == ERROR_ACCESS_DENIED)
        cause = "Permission denied";
    else if (code == ERROR_SHARING_VIOLATION || code == ERROR_LOCK_VIOLATION)
        cause = "another program has locked it";
    else if (code == ERROR_NO_UNICODE_TRANSLATION)
        cause = "its path is not UTF-8";
    if (cause)
        return dv_fail(error, DV_ERROR_IO, "cannot read the file: %s", cause);
    return dv_fail(error, DV_ERROR_IO, "cannot read the file: Windows error %lu", code);
}

dv_path_kind dv_os_examine_path(const char *path, uint64_t *size) {
    wchar_t wide[DV_PATH_CAPACITY];
    WIN32_FILE_ATTRIBUTE_DATA status;
    *size = 0;
    if (!dv_os_wide_path(path, wide) || !GetFileAttributesExW(wide, GetFileExInfoStandard, &status))
        return last_call_found_nothing() ? DV_PATH_MISSING : DV_PATH_UNKNOWN;
    *size = (uint64_t)status.nFileSizeHigh << 32 | status.nFileSizeLow;
    return status.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? DV_PATH_FOLDER : DV_PATH_FILE;
}

void *dv_os_open_to_read(const char *path) {
    HANDLE file = INVALID_HANDLE_VALUE;
    wchar_t wide[DV_PATH_CAPACITY];
    /* Sharing lets us read a workbook that is open in Excel, and lets an export replace a file
     * while a game reads it. */
    if (strcmp(path, "/dev/stdin") == 0)
        DuplicateHandle(GetCurrentProcess(), GetStdHandle(STD_INPUT_HANDLE), GetCurrentProcess(),
                        &file, 0, FALSE, DUPLICATE_SAME_ACCESS);
    else if (dv_os_wide_path(path, wide))
        file =
            CreateFileW(wide, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                        NULL, OPEN_EXISTING, FILE_FLAG_SEQUENTIAL_SCAN, NULL);
    return file ? file : INVALID_HANDLE_VALUE;
}

static bool open_file(const char *path, dv_os_file *file) {
    HANDLE handle = dv_os_open_to_read(path);
    if (handle == INVALID_HANDLE_VALUE)
        return false;
    LARGE_INTEGER length;
    bool known = GetFileType(handle) == FILE_TYPE_DISK && GetFileSizeEx(handle, &length);
    *file = (dv_os_file){(intptr_t)handle, known ? (uint64_t)length.QuadPart : 0};
    return true;
}

/* Reads at *offset; or, for NULL, where the last such read ended. */
static bool read_some(const dv_os_file *file, const uint64_t *offset, char *into, size_t room,
                      size_t *got) {
    OVERLAPPED position = {0};
    position.Offset = offset ? (DWORD)*offset : 0;
    position.OffsetHigh = offset ? (DWORD)(*offset >> 32) : 0;
    DWORD count = 0;
    bool ok =
        ReadFile((HANDLE)file->handle, into, (DWORD)room, &count, offset ? &position : NULL) ||
        GetLastError() == ERROR_BROKEN_PIPE || GetLastError() == ERROR_HANDLE_EOF;
    *got = count;
    return ok;
}

void dv_os_close_file(const dv_os_file *file) {
    CloseHandle((HANDLE)file->handle);
}

/* Offers the entries that may be the last part of `path`. Windows looks them up by name. */
static void list_candidates(char *path, name_search *search) {
    wchar_t wide[DV_PATH_CAPACITY];
    WIN32_FIND_DATAW found;
    HANDLE listing =
        dv_os_wide_path(path, wide) ? FindFirstFileW(wide, &found) : INVALID_HANDLE_VALUE;
    if (listing == INVALID_HANDLE_VALUE)
        return;
    do {
        char entry[MAX_PATH * 3];
        if (WideCharToMultiByte(CP_UTF8, 0, found.cFileName, -1, entry, sizeof entry, NULL, NULL))
            offer_entry(search, entry);
    } while (FindNextFileW(listing, &found));
    FindClose(listing);
}

#else

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* Not strerror, which follows the locale and need not be safe in threads. */
static bool fail_system(dv_error *error) {
    static const struct {
        int code;
        const char *text;
    } causes[] = {{ENOENT, "No such file or directory"},
                  {ENOTDIR, "Not a directory"},
                  {EACCES, "Permission denied"},
                  {EPERM, "Operation not permitted"},
                  {ELOOP, "Too many levels of symbolic links"},
                  {ENAMETOOLONG, "File name too long"},
                  {EMFILE, "Too many open files"},
                  {ENFILE, "Too many open files in system"},
                  {EIO, "Input/output error"}};
    int code = errno;
    for (size_t i = 0; i < DV_COUNT(causes); i++)
        if (causes[i].code == code)
            return dv_fail(error, DV_ERROR_IO, "cannot read the file: %s", causes[i].text);
    return dv_fail(error, DV_ERROR_IO, "cannot read the file: errno %d", code);
}

dv_path_kind dv_os_examine_path(const char *path, uint64_t *size) {
    struct stat status;
    *size = 0;
    if (stat(path, &status) == 0) {
        *size = S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
        return S_ISDIR(status.st_mode) ? DV_PATH_FOLDER : DV_PATH_FILE;
    }
    bool missing = (errno == ENOENT || errno == ENOTDIR) && lstat(path, &status) != 0;
    return missing ? DV_PATH_MISSING : DV_PATH_UNKNOWN;
}

static bool open_file(const char *path, dv_os_file *file) {
    int descriptor;
    do
        descriptor = open(path, O_RDONLY | O_CLOEXEC);
    while (descriptor < 0 && errno == EINTR);
    if (descriptor < 0)
        return false;
    struct stat status;
    bool known = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    *file = (dv_os_file){descriptor, known ? (uint64_t)status.st_size : 0};
    return true;
}

/* Reads at *offset; or, for NULL, where the last such read ended. */
static bool read_some(const dv_os_file *file, const uint64_t *offset, char *into, size_t room,
                      size_t *got) {
    int descriptor = (int)file->handle;
    ssize_t count;
    do
        count =
            offset ? pread(descriptor, into, room, (off_t)*offset) : read(descriptor, into, room);
    while (count < 0 && errno == EINTR);
    *got = count < 0 ? 0 : (size_t)count;
    return count >= 0;
}

void dv_os_close_file(const dv_os_file *file) {
    close((int)file->handle);
}

/* Offers the entries that may be the last part of `path`: all that its folder holds. */
static void list_candidates(char *path, name_search *search) {
    char *name = path + strlen(path) - search->size;
    char first = *name;
    *name = '\0';
    DIR *folder = opendir(path);
    *name = first;
    if (!folder)
        return;
    for (struct dirent *entry; search->match != DV_FILE_EXACT && (entry = readdir(folder));)
        offer_entry(search, entry->d_name);
    closedir(folder);
}

#endif

dv_path_kind dv_os_path_kind(const char *path) {
    uint64_t size;
    return dv_os_examine_path(path, &size);
}

bool dv_os_open_file(const char *path, dv_os_file *file, dv_error *error) {
    *file = (dv_os_file){0};
    if (dv_os_path_kind(path) == DV_PATH_FOLDER)
        return dv_fail(error, DV_ERROR_IO, "cannot read the file: it is a folder");
    return open_file(path, file) || fail_system(error);
}

bool dv_os_read_at(const dv_os_file *file, uint64_t offset, char *into, size_t size,
                   dv_error *error) {
    for (size_t got = 0; size > 0; offset += got, into += got, size -= got) {
        if (!read_some(file, &offset, into, size < MAX_READ ? size : MAX_READ, &got))
            return fail_system(error);
        if (got == 0)
            return dv_fail(error, DV_ERROR_IO,
                           "cannot read the file: it became shorter while it was being read");
    }
    return true;
}

static bool read_to_end(const dv_os_file *file, size_t max_bytes, dv_buffer *out, dv_error *error) {
    for (size_t left = max_bytes;;) {
        /* A full buffer grows only once there proves to be more. */
        char spare[512];
        size_t room = out->capacity - out->size - 1;
        size_t got;
        if (!read_some(file, NULL, room ? out->data + out->size : spare,
                       room ? (room < MAX_READ ? room : MAX_READ) : sizeof spare, &got))
            return fail_system(error);
        if (got == 0)
            return true;
        if (got > left)
            return dv_fail_table_size(error, max_bytes);
        if (!room) {
            if (!dv_buffer_reserve(out, left < READ_STEP ? left : READ_STEP))
                return dv_fail_memory(error);
            memcpy(out->data + out->size, spare, got);
        }
        out->size += got;
        left -= got;
    }
}

bool dv_os_read_all(const dv_os_file *file, size_t max_bytes, dv_buffer *out, dv_error *error) {
    if (file->size > max_bytes)
        return dv_fail_table_size(error, max_bytes);
    if (!dv_buffer_reserve(out, (size_t)file->size))
        return dv_fail_memory(error);
    size_t start = out->size;
    bool ok = read_to_end(file, max_bytes, out, error);
    if (!ok)
        out->size = start;
    out->data[out->size] = '\0';
    return ok;
}

bool dv_os_read_file(const char *path, size_t max_bytes, dv_buffer *out, dv_error *error) {
    dv_os_file file;
    if (!dv_os_open_file(path, &file, error))
        return false;
    bool ok = dv_os_read_all(&file, max_bytes, out, error);
    dv_os_close_file(&file);
    return ok;
}

/* Writes the character at `text` in its other case, and returns its length; or returns 0. Knows
 * ASCII and the basic Latin-1, Greek and Cyrillic letters, whose cases are equally long. */
static size_t other_case(const char *text, char other[2]) {
    static const struct {
        unsigned first, last, to_lower;
    } capitals[] = {{'A', 'Z', 32},     {0xC0, 0xD6, 32},   {0xD8, 0xDE, 32},  {0x391, 0x3A1, 32},
                    {0x3A3, 0x3AB, 32}, {0x400, 0x40F, 80}, {0x410, 0x42F, 32}};
    unsigned code = (unsigned char)text[0];
    if ((code & 0xE0) == 0xC0 && code >= 0xC2 && (text[1] & 0xC0) == 0x80)
        code = (code & 0x1F) << 6 | ((unsigned char)text[1] & 0x3FU);
    else if (code >= 0x80)
        return 0;
    for (size_t i = 0; i < DV_COUNT(capitals); i++) {
        unsigned first = capitals[i].first, last = capitals[i].last, step = capitals[i].to_lower;
        bool upper = code >= first && code <= last;
        if (!upper && (code < first + step || code > last + step))
            continue;
        code = upper ? code + step : code - step;
        other[0] = (char)(code < 0x80 ? code : 0xC0 | code >> 6);
        other[1] = (char)(0x80 | (code & 0x3F));
        return code < 0x80 ? 1 : 2;
    }
    return 0;
}

static void offer_entry(name_search *search, const char *entry) {
    if (search->match == DV_FILE_EXACT || strlen(entry) != search->size)
        return;
    bool exact = true;
    for (size_t i = 0; i < search->size;) {
        char other[2];
        size_t length = other_case(search->name + i, other);
        if (length && memcmp(entry + i, other, length) == 0) {
            exact = false;
            i += length;
        } else if (entry[i] == search->name[i]) {
            i++;
        } else {
            return;
        }
    }
    /* The least of several names, so that the order of a listing does not show. */
    if (exact || search->match == DV_FILE_ABSENT || strcmp(entry, search->found_name) < 0) {
        search->match = exact ? DV_FILE_EXACT : DV_FILE_OTHER_CASE;
        memcpy(search->found_name, entry, search->size + 1);
    }
}

/* Whether `name`, the last part of `path`, is also found with one letter's case changed. If not,
 * its folder tells cases apart. ASCII is tried first: some file systems fold nothing else. */
static bool answers_to_other_case(char *path, char *name) {
    for (size_t length = 1; length <= 2; length++) {
        for (char *letter = name; *letter; letter++) {
            char other[2], original[2];
            if (other_case(letter, other) != length)
                continue;
            memcpy(original, letter, length);
            memcpy(letter, other, length);
            bool found = dv_os_path_kind(path) != DV_PATH_MISSING;
            memcpy(letter, original, length);
            return found;
        }
    }
    return false;
}

/* Matches `name`, the last part of `path`, and rewrites it to the name found. */
static dv_file_match match_last_part(char *path, char *name) {
    if (dv_os_path_kind(path) != DV_PATH_MISSING && !answers_to_other_case(path, name))
        return DV_FILE_EXACT;
    name_search search = {.name = name, .size = strlen(name), .match = DV_FILE_ABSENT};
    list_candidates(path, &search);
    if (search.match == DV_FILE_OTHER_CASE)
        memcpy(name, search.found_name, search.size);
    return search.match;
}

dv_file_match dv_os_match_file(const char *root, char *relative) {
    char path[DV_PATH_CAPACITY];
    root = *root ? root : ".";
    size_t root_size = strlen(root), size = strlen(relative);
    if (root_size + size + 2 > sizeof path)
        return DV_FILE_ABSENT;
    char *below_root = path + root_size + 1;
    memcpy(path, root, root_size + 1);
    path[root_size] = '/';
    memcpy(below_root, relative, size + 1);

    for (char *name = below_root; name;) {
        char *slash = strchr(name, '/');
        if (slash)
            *slash = '\0';
        if (*name && match_last_part(path, name) == DV_FILE_ABSENT)
            return DV_FILE_ABSENT;
        if (slash)
            *slash = '/';
        name = slash ? slash + 1 : NULL;
    }
    if (dv_os_path_kind(path) != DV_PATH_FILE)
        return DV_FILE_ABSENT;
    if (strcmp(relative, below_root) == 0)
        return DV_FILE_EXACT;
    memcpy(relative, below_root, size + 1);
    return DV_FILE_OTHER_CASE;
}
