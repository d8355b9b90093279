/* Reading files, and matching their names, on the real file system. */
#include "scratch.h"

#include "base/memory.h"

static int make_tree(void **state) {
    (void)state;
    make_folder("files");
    make_folder("files/아이콘");
    make_folder("files/Icons");
    make_file("files/아이콘/검.png", "a\r\nb\x1a!");
    make_file("files/Icons/Épée.png", "");
    make_file("files/Icons/Меч", "");
    return 0;
}

static void tells_files_from_folders(void **state) {
    (void)state;
    assert_int_equal(dv_os_path_kind("files/아이콘"), DV_PATH_FOLDER);
    assert_int_equal(dv_os_path_kind("files/아이콘/검.png"), DV_PATH_FILE);
    assert_int_equal(dv_os_path_kind("files/none"), DV_PATH_MISSING);
    assert_int_equal(dv_os_path_kind("files/아이콘/검.png/below"), DV_PATH_MISSING);
}

static void appends_a_files_bytes(void **state) {
    (void)state;
    dv_buffer buffer = {0};
    assert_true(dv_os_read_file("files/Icons/Épée.png", 0, &buffer, NULL));
    assert_string_equal(buffer.data, "");
    assert_true(dv_os_read_file("files/아이콘/검.png", 6, &buffer, NULL));
    assert_true(dv_os_read_file("files/아이콘/검.png", 6, &buffer, NULL));
    assert_string_equal(buffer.data, "a\r\nb\x1a!a\r\nb\x1a!");
    dv_buffer_free(&buffer);
}

static void refuses_with_the_cause(void **state) {
    (void)state;
    dv_buffer buffer = {0};
    dv_error error;
    assert_false(dv_os_read_file("files/아이콘/검.png", 5, &buffer, &error));
    assert_int_equal(error.code, DV_ERROR_LIMIT);
    assert_false(dv_os_read_file("files/none", 5, &buffer, &error));
    assert_int_equal(error.code, DV_ERROR_IO);
    assert_string_equal(error.reason, "cannot read the file: No such file or directory");
    assert_false(dv_os_read_file("files", 5, &buffer, &error));
    assert_string_equal(error.reason, "cannot read the file: it is a folder");
    assert_null(buffer.data);
}

static void matches_letter_case(void **state) {
    (void)state;
    expect_match("files", "Icons/Épée.png", DV_FILE_EXACT, "Icons/Épée.png");
    expect_match("files/", "./아이콘//검.png", DV_FILE_EXACT, "./아이콘//검.png");
    expect_match("", "files/Icons/Меч", DV_FILE_EXACT, "files/Icons/Меч");
    expect_match("files", "icons/éPÉe.PNG", DV_FILE_OTHER_CASE, "Icons/Épée.png");
    expect_match("files", "Icons/мЕЧ", DV_FILE_OTHER_CASE, "Icons/Меч");
    expect_match("files", "icons/Epee.png", DV_FILE_ABSENT, "icons/Epee.png");
    expect_match("files", "Icons/*.png", DV_FILE_ABSENT, "Icons/*.png");
    expect_match("files", "Icons", DV_FILE_ABSENT, "Icons");
    expect_match("files", "", DV_FILE_ABSENT, "");
    expect_match("none", "Icons/Меч", DV_FILE_ABSENT, "Icons/Меч");
}

#ifndef _WIN32
#include <unistd.h>

static void a_broken_link_is_not_a_missing_file(void **state) {
    (void)state;
    unlink("files/link");
    assert_int_equal(symlink("nowhere", "files/link"), 0);
    assert_int_equal(dv_os_path_kind("files/link"), DV_PATH_UNKNOWN);
    expect_match("files", "link", DV_FILE_ABSENT, "link");
}

static void reads_what_has_no_size(void **state) {
    (void)state;
#ifdef __EMSCRIPTEN__
    skip(); /* its pipes have no path */
#endif
    char sent[3000], path[32];
    for (size_t i = 0; i < sizeof sent; i++)
        sent[i] = (char)('a' + i % 23);
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], sent, sizeof sent), sizeof sent);
    close(ends[1]);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);

    dv_buffer buffer = {0};
    dv_error error;
    assert_true(dv_os_read_file(path, sizeof sent, &buffer, &error));
    assert_false(dv_os_read_file("/dev/zero", 200000, &buffer, &error));
    assert_int_equal(error.code, DV_ERROR_LIMIT);
    assert_int_equal(buffer.size, sizeof sent);
    assert_memory_equal(buffer.data, sent, sizeof sent);
    dv_buffer_free(&buffer);
    close(ends[0]);
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tells_files_from_folders),
        cmocka_unit_test(appends_a_files_bytes),
        cmocka_unit_test(refuses_with_the_cause),
        cmocka_unit_test(matches_letter_case),
#ifndef _WIN32
        cmocka_unit_test(a_broken_link_is_not_a_missing_file),
        cmocka_unit_test(reads_what_has_no_size),
#endif
    };
    return cmocka_run_group_tests(tests, make_tree, NULL);
}
