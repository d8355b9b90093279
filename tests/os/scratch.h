/* Files and folders for the tests of base/os.c, made in the working folder under UTF-8 names. */
#ifndef DV_TESTS_OS_SCRATCH_H
#define DV_TESTS_OS_SCRATCH_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdio.h>
#include <string.h>

#include "base/os.h"

#ifdef _WIN32
#include <direct.h>
#pragma push_macro("TEXT") /* the tests have their own */
#include <windows.h>
#pragma pop_macro("TEXT")

static inline void make_folder(const char *path) {
    wchar_t wide[256];
    MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, 256);
    _wmkdir(wide);
}

static inline FILE *create_file(const char *path) {
    wchar_t wide[256];
    MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, 256);
    return _wfopen(wide, L"wb");
}
#else
#include <sys/stat.h>

static inline void make_folder(const char *path) {
    mkdir(path, 0777);
}

static inline FILE *create_file(const char *path) {
    return fopen(path, "wb");
}
#endif

static inline void make_file(const char *path, const char *content) {
    FILE *file = create_file(path);
    assert_non_null(file);
    fputs(content, file);
    assert_int_equal(fclose(file), 0);
}

static inline void expect_match(const char *root, const char *given, dv_file_match match,
                                const char *spelling) {
    char relative[256];
    snprintf(relative, sizeof relative, "%s", given);
    assert_int_equal(dv_os_match_file(root, relative), match);
    assert_string_equal(relative, spelling);
}

#endif
