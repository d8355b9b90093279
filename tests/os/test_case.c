/* Matching names where the file system ignores case, and the cost where it does not. The linker
 * sends the runtime's stat and opendir here. Every name on disk is in lower case. */
#include "scratch.h"

#include <dirent.h>

static bool ignore_case;
static int listings;

int __real_stat64(const char *path, void *status);
DIR *__real_opendir(const char *path);

static const char *on_disk(const char *path, char folded[256]) {
    snprintf(folded, 256, "%s", path);
    for (char *c = folded; ignore_case && *c; c++)
        if (*c >= 'A' && *c <= 'Z')
            *c = (char)(*c + 32);
    return folded;
}

int __wrap_stat64(const char *path, void *status) {
    char folded[256];
    return __real_stat64(on_disk(path, folded), status);
}

DIR *__wrap_opendir(const char *path) {
    char folded[256];
    listings++;
    return __real_opendir(on_disk(path, folded));
}

static int make_tree(void **state) {
    (void)state;
    make_folder("case");
    make_folder("case/icons");
    make_folder("case/icons/무기");
    make_file("case/icons/무기/axe.png", "");
    return 0;
}

static void lists_nothing_for_a_file_that_is_there(void **state) {
    (void)state;
    ignore_case = false;
    listings = 0;
    expect_match("case", "icons/무기/axe.png", DV_FILE_EXACT, "icons/무기/axe.png");
    assert_int_equal(listings, 0);
    expect_match("case", "icons/무기/Axe.png", DV_FILE_OTHER_CASE, "icons/무기/axe.png");
    assert_int_equal(listings, 1);
}

static void sees_through_a_file_system_that_ignores_case(void **state) {
    (void)state;
    ignore_case = true;
    assert_int_equal(dv_os_path_kind("case/ICONS"), DV_PATH_FOLDER);
    expect_match("CASE", "icons/무기/axe.png", DV_FILE_EXACT, "icons/무기/axe.png");
    expect_match("case", "Icons/무기/axe.png", DV_FILE_OTHER_CASE, "icons/무기/axe.png");
    expect_match("case", "icons/무기/axe.PNG", DV_FILE_OTHER_CASE, "icons/무기/axe.png");
    expect_match("case", "icons/무기/bow.png", DV_FILE_ABSENT, "icons/무기/bow.png");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_nothing_for_a_file_that_is_there),
        cmocka_unit_test(sees_through_a_file_system_that_ignores_case),
    };
    return cmocka_run_group_tests(tests, make_tree, NULL);
}
