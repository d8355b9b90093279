/* Base64, against RFC 4648's examples. */
#include "support/support.h"
#include "support/unit.h"
#include "text/base64.h"

#include <stdlib.h>
#include <string.h>

static void assert_decodes(const char *text, bool skip_spaces, const void *bytes, size_t size) {
    uint8_t *out = malloc(dv_base64_decoded_room(strlen(text)));
    size_t result;
    assert_true(dv_base64_decode(out, text, strlen(text), skip_spaces, &result));
    assert_int_equal(result, size);
    assert_memory_equal(out, bytes, size);
    free(out);
}

TEST(standard_examples_hold_both_ways) {
    static const char *const texts[] = {"",         "Zg==",     "Zm8=",    "Zm9v",
                                        "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"};
    for (size_t size = 0; size < COUNT(texts); size++) {
        char text[16];
        *dv_base64_encode(text, "foobar", size) = '\0';
        assert_string_equal(text, texts[size]);
        assert_int_equal(dv_base64_encoded_size(size), strlen(text));
        assert_decodes(text, false, "foobar", size);
    }
    assert_decodes("+/+/", false, BYTES("\xFB\xFF\xBF"));
}

TEST(random_bytes_come_back) {
    random_source random = {setting_or("DEVIAN_TEST_SEED", 1)};
    uint8_t bytes[300];
    char text[401];
    for (size_t size = 0; size < sizeof bytes; size++) {
        for (size_t i = 0; i < size; i++)
            bytes[i] = (uint8_t)random_below(&random, 256);
        *dv_base64_encode(text, bytes, size) = '\0';
        assert_decodes(text, false, bytes, size);
    }
}

TEST(spaces_are_skipped_on_request) {
    assert_decodes(" Zm\r\n9vY\tg = =\n", true, BYTES("foob"));
    assert_decodes(" \n", true, BYTES(""));
}

TEST(a_fault_gives_its_offset) {
    static const struct {
        const char *text;
        size_t offset;
    } cases[] = {{"Z", 1},        {"Zg", 2},      {"Zg=", 3},   {"Z===", 1},
                 {"====", 0},     {"Zg=v", 3},    {"Zm9v ", 4}, {"Zg==Zg==", 4},
                 {"Zm9vY-Fy", 5}, {"Zm9\xC3", 3}, {"Zm9v=", 4}, {"Zg==\n", 4}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        uint8_t out[16];
        size_t result;
        assert_false(dv_base64_decode(out, cases[i].text, strlen(cases[i].text), false, &result));
        assert_int_equal(result, cases[i].offset);
    }
}

TEST(only_the_alphabet_decodes) {
    size_t accepted = 0;
    for (unsigned byte = 0; byte < 256; byte++) {
        const char text[] = {(char)byte, 'A', 'A', 'A'};
        uint8_t out[6];
        size_t result;
        accepted += dv_base64_decode(out, text, sizeof text, true, &result);
    }
    assert_int_equal(accepted, 64);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(standard_examples_hold_both_ways),
        cmocka_unit_test(random_bytes_come_back),
        cmocka_unit_test(spaces_are_skipped_on_request),
        cmocka_unit_test(a_fault_gives_its_offset),
        cmocka_unit_test(only_the_alphabet_decodes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
