/* Each vector function against its meaning, byte by byte. This runs with the portable twin too. */
#include "base/simd.h"
#include "support/support.h"
#include "support/unit.h"
#include "text/base64.h"
#include "text/unicode.h"
#include "json/writer.h"

#include <jansson.h>
#include <stdlib.h>

TEST(specials_are_found_at_every_place) {
    for (unsigned place = 0; place < 2 * DV_VECTOR_BYTES; place++) {
        for (unsigned byte = 0; byte < 256; byte++) {
            char text[2 * DV_VECTOR_BYTES];
            memset(text, byte % 2 ? '#' : '\xA2', sizeof text);
            text[place] = (char)byte;
            bool is_special = byte < ' ' || byte == '"' || byte == '\\';
            unsigned wanted = is_special ? place : sizeof text;
            assert_int_equal(dv_find_special_in_two(text), wanted);
            assert_int_equal(dv_find_special(text),
                             wanted < DV_VECTOR_BYTES ? wanted : DV_VECTOR_BYTES);
        }
    }
}

TEST(the_lowest_bit_is_found) {
    for (unsigned bit = 0; bit < 64; bit++)
        assert_int_equal(dv_lowest_bit(UINT64_MAX << bit), bit);
}

TEST(utf8_is_judged_as_the_scalar_code_judges_it) {
    static const unsigned char edges[] = {0x00, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0,
                                          0xBF, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xED,
                                          0xEF, 0xF0, 0xF3, 0xF4, 0xF5, 0xFF};
    random_source random = {3};
    size_t valid = 0;
    size_t count = COUNT(edges) * COUNT(edges) * COUNT(edges) * COUNT(edges);
    for (size_t sequence = 0; sequence < count; sequence++) {
        size_t size = 32 + random_below(&random, 70);
        char *text = memset(malloc(size), 'a', size);
        size_t at =
            sequence % 3 ? random_below(&random, size) : size - 1 - random_below(&random, 4);
        for (size_t rest = sequence, i = 0; i < 4 && at + i < size; rest /= COUNT(edges), i++)
            text[at + i] = (char)edges[rest % COUNT(edges)];
        bool is_valid = dv_utf8_valid_prefix(text, size) == size;
        assert_int_equal(dv_is_utf8(text, size), is_valid);
        valid += is_valid;
        free(text);
    }
    assert_in_range(valid, 500, count / 2);
}

TEST(a_padded_string_is_judged_without_its_padding) {
    static const char *const pieces[] = {"a", "\xC3\xA9", "\xEA\xB2\x80", "\xF0\x9F\x98\x80"};
    random_source random = {5};
    size_t valid = 0;
    for (size_t round = 0; round < 20000; round++) {
        char text[140];
        for (size_t at = 0; at < sizeof text - 4;) {
            const char *piece = pieces[random_below(&random, COUNT(pieces))];
            memcpy(text + at, piece, strlen(piece) + 1);
            at += strlen(piece);
        }
        text[random_below(&random, 130)] = (char)(round % 2 ? random_below(&random, 256) : 0);
        size_t size = round % 101;
        bool is_valid = dv_utf8_valid_prefix(text, size) == size && !memchr(text, 0, size);
        assert_int_equal(dv_is_padded_c_string(text, size), is_valid);
        valid += is_valid;
    }
    assert_in_range(valid, 2000, 18000);
}

TEST(base64_is_judged_alike_at_every_place) {
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t place = 0; place < 64; place++) {
        for (int byte = 0; byte < 256; byte++) {
            char text[2 * 64];
            char again[sizeof text];
            uint8_t bytes[sizeof text];
            size_t result;
            for (size_t i = 0; i < sizeof text; i++)
                text[i] = alphabet[i % 64];
            text[place] = (char)byte;
            bool is_letter = byte != 0 && strchr(alphabet, byte);
            assert_int_equal(dv_base64_decode(bytes, text, sizeof text, false, &result), is_letter);
            if (is_letter) {
                assert_ptr_equal(dv_base64_encode(again, bytes, result), again + sizeof again);
                assert_memory_equal(again, text, sizeof text);
            } else if (byte != '=') {
                assert_int_equal(result, place);
            }
        }
    }
}

TEST(strings_of_every_length_are_escaped_so_that_jansson_reads_them_back) {
    random_source random = {4};
    for (size_t round = 0; round < 3000; round++) {
        size_t size = round % 70;
        char *text = malloc(size + !size);
        for (size_t i = 0; i < size; i++)
            text[i] = (char)(random_below(&random, 20) ? 'a' + i % 26 : random_below(&random, 128));
        dv_buffer out = {0};
        assert_true(dv_json_append_string(&out, text, size));
        json_t *back = json_loadb(out.data, out.size, JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL);
        assert_non_null(back);
        assert_int_equal(json_string_length(back), size);
        assert_memory_equal(json_string_value(back), text, size);
        json_decref(back);
        dv_buffer_free(&out);
        free(text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(specials_are_found_at_every_place),
        cmocka_unit_test(the_lowest_bit_is_found),
        cmocka_unit_test(utf8_is_judged_as_the_scalar_code_judges_it),
        cmocka_unit_test(a_padded_string_is_judged_without_its_padding),
        cmocka_unit_test(base64_is_judged_alike_at_every_place),
        cmocka_unit_test(strings_of_every_length_are_escaped_so_that_jansson_reads_them_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
