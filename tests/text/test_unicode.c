/* UTF-8 and byte-order marks. */
#include "support/unit.h"
#include "text/unicode.h"

#include <string.h>

TEST(every_scalar_value_encodes_and_validates) {
    size_t of_length[5] = {0};
    for (uint32_t code_point = 0; code_point <= 0x10FFFF; code_point++) {
        char text[4];
        size_t size = (size_t)(dv_utf8_encode(text, code_point) - text);
        size_t length = dv_utf8_length(text, size);
        of_length[length]++;
        if (length != (code_point >= 0xD800 && code_point <= 0xDFFF ? 0 : size) ||
            (size > 1 && dv_utf8_length(text, size - 1) != 0))
            fail_msg("U+%04X", (unsigned)code_point);
    }
    const size_t expected[] = {0x800, 0x80, 0x780, 0xF000, 0x100000};
    assert_memory_equal(of_length, expected, sizeof expected);
}

TEST(bad_bytes_end_the_valid_prefix_at_any_offset) {
    static const char *const cases[] = {
        "\x80",          "\xC0\x80",         "\xC1\xBF",         "\xC3(",
        "\xE0\x9F\xBF",  "\xED\xA0\x80",     "\xE2\x82(",        "\xF0\x8F\xBF\xBF",
        "\xF0\x9F\x97(", "\xF4\x90\x80\x80", "\xF5\x80\x80\x80", "\xFF"};
    for (size_t i = 0; i < COUNT(cases); i++) {
        for (size_t offset = 2; offset < 20; offset++) {
            char text[] = "\xC3\xA9 and then some more plain text";
            assert_int_equal(dv_utf8_valid_prefix(BYTES(text)), sizeof text - 1);
            for (size_t at = 0; cases[i][at]; at++)
                text[offset + at] = cases[i][at];
            assert_int_equal(dv_utf8_valid_prefix(BYTES(text)), offset);
        }
    }
}

static void assert_converts(const char *text, size_t size, const char *expected) {
    dv_buffer converted = {0};
    assert_true(dv_text_to_utf8(&text, &size, strlen(expected), &converted, NULL));
    assert_int_equal(size, strlen(expected));
    assert_memory_equal(text, expected, size);
    dv_buffer_free(&converted);
}

TEST(marked_text_becomes_utf8) {
    assert_converts(BYTES(""), "");
    assert_converts(BYTES("{}"), "{}");
    assert_converts(BYTES("\xEF\xBB\xBF{}"), "{}");
    assert_converts(BYTES("\xFF\xFE"), "");
    assert_converts(BYTES("\xFF\xFE{\0\x80\xAC\x3D\xD8\xE1\xDD"), "{\xEA\xB2\x80\xF0\x9F\x97\xA1");
    assert_converts(BYTES("\xFE\xFF\0{\xAC\x80\xD8\x3D\xDD\xE1"), "{\xEA\xB2\x80\xF0\x9F\x97\xA1");
}

static void assert_refuses(const char *text, size_t size, dv_error_code code, const char *part) {
    dv_buffer converted = {0};
    dv_error error;
    assert_false(dv_text_to_utf8(&text, &size, 3, &converted, &error));
    assert_int_equal(error.code, code);
    assert_non_null(strstr(error.message, part));
    assert_null(converted.data);
}

TEST(other_encodings_are_named) {
    assert_refuses(BYTES("\xFF\xFE\n\0\x3D\xD8x\0"), DV_ERROR_SYNTAX, "line 2: bad UTF-16: half");
    assert_refuses(BYTES("\xFF\xFE\xE1\xDD"), DV_ERROR_SYNTAX, "line 1: bad UTF-16: half");
    assert_refuses(BYTES("\xFF\xFE{\0}"), DV_ERROR_SYNTAX, "cut off inside a character");
    assert_refuses(BYTES("\xFF\xFE\0\0{\0\0\0"), DV_ERROR_SYNTAX, "UTF-32");
    assert_refuses(BYTES("\0\0\xFE\xFF\0\0\0{"), DV_ERROR_SYNTAX, "UTF-32");
    assert_refuses(BYTES("{\0}\0"), DV_ERROR_SYNTAX, "UTF-16 without a byte-order mark");
    assert_refuses(BYTES("\0{\0}"), DV_ERROR_SYNTAX, "UTF-16 without a byte-order mark");
    assert_refuses(BYTES("\xFF\xFE{\0\x80\xAC"), DV_ERROR_LIMIT, "max_table_bytes");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_scalar_value_encodes_and_validates),
        cmocka_unit_test(bad_bytes_end_the_valid_prefix_at_any_offset),
        cmocka_unit_test(marked_text_becomes_utf8),
        cmocka_unit_test(other_encodings_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
