/* Numbers to and from text, against known values and the C library. */
#include "support/support.h"
#include "support/unit.h"
#include "text/number.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct spelling {
    char text[DV_NUMBER_ROOM + 1];
} spelling;

static spelling spell(double value, bool is_float) {
    spelling result;
    *(is_float ? dv_format_float(result.text, (float)value)
               : dv_format_double(result.text, value)) = '\0';
    return result;
}

static uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static double from_bits(uint64_t bits, bool is_float) {
    uint32_t narrow_bits = (uint32_t)bits;
    float narrow;
    double wide;
    memcpy(&narrow, &narrow_bits, sizeof narrow);
    memcpy(&wide, &bits, sizeof wide);
    return is_float ? narrow : wide;
}

static double library_parse(const char *text, bool is_float) {
    return is_float ? strtof(text, NULL) : strtod(text, NULL);
}

static dv_number_status parse(const char *text, bool is_float, double *value) {
    float narrow = 0;
    if (!is_float)
        return dv_parse_double(text, strlen(text), value);
    dv_number_status status = dv_parse_float(text, strlen(text), &narrow);
    *value = narrow;
    return status;
}

static void assert_parses_as_library(const char *text) {
    for (int is_float = 0; is_float < 2; is_float++) {
        double value = 0;
        double expected = library_parse(text, is_float);
        bool overflows = expected > DBL_MAX || expected < -DBL_MAX;
        assert_int_equal(parse(text, is_float, &value),
                         overflows ? DV_NUMBER_OVERFLOW : DV_NUMBER_OK);
        if (!overflows && bits_of(value) != bits_of(expected))
            fail_msg("%.60s gave %a, not %a", text, value, expected);
    }
}

TEST(integers_print_as_printf_does) {
    random_source random = {setting_or("DEVIAN_TEST_SEED", 1)};
    uint64_t power = 1;
    for (unsigned i = 0; i < 20000; i++) {
        uint64_t value = i < 60 ? power + i % 3 - 1 : random_next(&random) >> i % 64;
        if (i == 60 || i == 61)
            value = i == 60 ? UINT64_MAX : UINT64_C(1) << 63;
        power *= i % 3 == 2 ? 10 : 1;
        char text[DV_NUMBER_ROOM + 1];
        char expected[32];
        *dv_format_uint64(text, value) = '\0';
        snprintf(expected, sizeof expected, "%" PRIu64, value);
        assert_string_equal(text, expected);
        *dv_format_int64(text, (int64_t)(0 - value)) = '\0';
        snprintf(expected, sizeof expected, "%" PRId64, (int64_t)(0 - value));
        assert_string_equal(text, expected);
    }
}

TEST(integers_parse_in_any_spelling) {
    static const struct {
        const char *text;
        dv_number_status status;
        uint64_t magnitude;
    } cases[] = {
        {"0", DV_NUMBER_OK, 0},
        {"-0.000", DV_NUMBER_OK, 0},
        {"0e99999999999999999999999", DV_NUMBER_OK, 0},
        {"+5", DV_NUMBER_OK, 5},
        {"-5.0", DV_NUMBER_OK, 5},
        {"5.", DV_NUMBER_OK, 5},
        {"1E+3", DV_NUMBER_OK, 1000},
        {"1200e-2", DV_NUMBER_OK, 12},
        {".0105e4", DV_NUMBER_OK, 105},
        {"10.5e1", DV_NUMBER_OK, 105},
        {"000000000000000000000000007", DV_NUMBER_OK, 7},
        {"18446744073709551615", DV_NUMBER_OK, UINT64_MAX},
        {"1.8446744073709551615e19", DV_NUMBER_OK, UINT64_MAX},
        {"18446744073709551616", DV_NUMBER_OVERFLOW, 0},
        {"2e19", DV_NUMBER_OVERFLOW, 0},
        {"1e99999999999999999999999", DV_NUMBER_OVERFLOW, 0},
        {"5.5", DV_NUMBER_FRACTION, 0},
        {"5.000000000000000000000000001", DV_NUMBER_FRACTION, 0},
        {"1e-99999999999999999999999", DV_NUMBER_FRACTION, 0},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        dv_integer value;
        assert_int_equal(dv_parse_integer(cases[i].text, strlen(cases[i].text), &value),
                         cases[i].status);
        if (cases[i].status == DV_NUMBER_OK) {
            assert_int_equal(value.magnitude, cases[i].magnitude);
            assert_int_equal(value.negative, cases[i].text[0] == '-');
        }
    }
}

TEST(malformed_numbers_are_refused) {
    static const char *const cases[] = {"",    "-",     ".",  "+.",    "e5",  "1e",  "1e+",
                                        "--1", " 1",    "1 ", "1.2.3", "1,5", "0x1", "nan",
                                        "inf", "1e1.5", "1f", "1_0",   ".e1"};
    for (size_t i = 0; i < COUNT(cases); i++) {
        dv_integer integer;
        double value;
        assert_int_equal(dv_parse_integer(cases[i], strlen(cases[i]), &integer),
                         DV_NUMBER_MALFORMED);
        assert_int_equal(parse(cases[i], false, &value), DV_NUMBER_MALFORMED);
        assert_int_equal(parse(cases[i], true, &value), DV_NUMBER_MALFORMED);
    }
}

TEST(hard_decimals_round_correctly) {
    static const char *const cases[] = {
        "-0",
        "1e23",
        "9007199254740993",
        "9007199254740993.000000000000000000000000000001",
        "16777217",
        "16777217.000000001",
        "7.038531e-26",
        "1.00000005960464477539062500000001",
        "2.2250738585072011e-308",
        "2.4703282292062327e-324",
        "2.4703282292062328e-324",
        "1.7976931348623158e308",
        "1.7976931348623159e308",
        "3.4028235677973366e38",
        "3.4028235677973367e38",
        "1e-99999999999999999999",
        "-1e99999999999999999999",
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_parses_as_library(cases[i]);
}

TEST(digits_may_run_to_any_length) {
    static char text[20100];
    snprintf(text, sizeof text, "9007199254740993.%020000d", 0);
    assert_parses_as_library(text);
    snprintf(text, sizeof text, "9007199254740993.%020000d", 1);
    assert_parses_as_library(text);
    /* Not every C library takes such exponents. */
    for (int is_float = 0; is_float < 2; is_float++) {
        double value = 0;
        snprintf(text, sizeof text, "0.%020000de20000", 15);
        assert_true(parse(text, is_float, &value) == DV_NUMBER_OK && value == 15);
        snprintf(text, sizeof text, "15%020000de-20001", 0);
        assert_true(parse(text, is_float, &value) == DV_NUMBER_OK && value == 1.5);
    }
}

TEST(random_decimals_parse_as_the_library_does) {
    random_source random = {setting_or("DEVIAN_TEST_SEED", 1)};
    for (uint64_t i = setting_or("DEVIAN_TEST_NUMBERS", 20000); i > 0; i--) {
        char text[80];
        uint64_t whole = random_next(&random) >> i % 64;
        uint64_t part = random_next(&random) >> (63 - i % 23);
        int exponent = i % 3 ? 0 : (int)random_below(&random, 700) - 350;
        snprintf(text, sizeof text, "%" PRIu64 ".%" PRIu64 "e%d", whole, part, exponent);
        assert_parses_as_library(text);

        /* As near as a double gets to halfway between two floats: rounding twice would err. */
        uint64_t bits = 0x3F800000 + random_next(&random) % 0x08000000;
        snprintf(text, sizeof text, "%.15e",
                 (from_bits(bits, true) + from_bits(bits + 1, true)) / 2);
        assert_parses_as_library(text);
    }
}

TEST(known_values_print_as_javascript_does) {
    static const char *const doubles[] = {"0",
                                          "1",
                                          "-1.5",
                                          "0.05",
                                          "0.0001",
                                          "0.000001",
                                          "1e-7",
                                          "-1.5e-7",
                                          "123456.789",
                                          "99999999999.9999",
                                          "0.30000000000000004",
                                          "100000000000000000000",
                                          "1e+21",
                                          "1e+23",
                                          "123456789012345680000",
                                          "9007199254740992",
                                          "5e-324",
                                          "2.2250738585072014e-308",
                                          "1.7976931348623157e+308",
                                          "5.960464477539063e-8",
                                          "2.9802322387695312e-8"};
    static const char *const floats[] = {
        "0.1",   "-2.2",          "999.987",       "1024.125",    "131071.99",   "16777216",
        "1e-45", "1.1754944e-38", "3.4028235e+38", "10000000000", "7.038531e-26"};
    for (size_t i = 0; i < COUNT(doubles); i++)
        assert_string_equal(spell(strtod(doubles[i], NULL), false).text, doubles[i]);
    for (size_t i = 0; i < COUNT(floats); i++)
        assert_string_equal(spell(strtof(floats[i], NULL), true).text, floats[i]);
    assert_string_equal(spell(-0.0, false).text, "0");
    assert_string_equal(spell(-0.0, true).text, "0");
}

/* The nearest decimal of `count` digits that reads back to `value`, by trying printf's and the one
 * above it, which at a power of two may be the only one. */
static bool find_digits(double value, bool is_float, int count, uint64_t *digits) {
    char text[48];
    snprintf(text, sizeof text, "%.*e", count - 1, value);
    long exponent = strtol(strchr(text, 'e') + 1, NULL, 10) - (count - 1);
    *digits = 0;
    for (const char *at = text; *at != 'e'; at++)
        *digits = *at == '.' ? *digits : *digits * 10 + (uint64_t)(*at - '0');
    for (int step = 0; step < 2; step++, ++*digits) {
        snprintf(text, sizeof text, "%" PRIu64 "e%ld", *digits, exponent);
        if (bits_of(library_parse(text, is_float)) == bits_of(value))
            return true;
    }
    return false;
}

static uint64_t significant_digits(const char *text, int *count) {
    char digits[DV_NUMBER_ROOM] = "";
    *count = 0;
    for (; *text && *text != 'e'; text++) {
        if (*text != '.' && (*count > 0 || *text != '0'))
            digits[(*count)++] = *text;
    }
    while (*count > 0 && digits[*count - 1] == '0')
        digits[--*count] = '\0';
    return strtoull(digits, NULL, 10);
}

static void assert_shortest(double value, bool is_float) {
    spelling result = spell(value, is_float);
    int count;
    uint64_t digits = significant_digits(result.text, &count);
    uint64_t expected = 0;
    bool is_nearest = bits_of(library_parse(result.text, is_float)) == bits_of(value) &&
                      find_digits(value, is_float, count, &expected) && digits == expected;
    if (!is_nearest || (count > 1 && find_digits(value, is_float, count - 1, &expected)))
        fail_msg("%a printed as %s", value, result.text);
}

static void assert_shortest_at_a_power(double value, bool is_float) {
    double back = 0;
    assert_int_equal(parse(spell(value, is_float).text, is_float, &back), DV_NUMBER_OK);
    if (bits_of(back) != bits_of(value))
        fail_msg("%a came back as %a", value, back);
#ifndef __MINGW32__ /* whose strtod errs just below a power of two, and so cannot be the judge */
    assert_shortest(value, is_float);
#endif
}

TEST(powers_of_two_and_their_neighbours_print_shortest) {
    for (uint64_t step = 0; step < 3; step++) {
        for (uint64_t exponent = 1; exponent < 255; exponent++)
            assert_shortest_at_a_power(from_bits((exponent << 23) + step - 1, true), true);
        for (uint64_t exponent = 1; exponent < 2047; exponent++)
            assert_shortest_at_a_power(from_bits((exponent << 52) + step - 1, false), false);
    }
}

TEST(random_values_print_shortest) {
    random_source random = {setting_or("DEVIAN_TEST_SEED", 1)};
    for (uint64_t i = setting_or("DEVIAN_TEST_NUMBERS", 20000); i > 0; i--) {
        bool is_float = i % 2;
        uint64_t bits = random_next(&random);
        uint64_t greatest = is_float ? 0x7F7FFFFF : UINT64_C(0x7FEFFFFFFFFFFFFF);
        char text[48];
        assert_shortest(from_bits(bits % greatest + 1, is_float), is_float);
        snprintf(text, sizeof text, "%" PRIu64 "e-%d", (bits >> (10 + i % 53)) + 1, (int)(i % 7));
        assert_shortest(library_parse(text, is_float), is_float);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers_print_as_printf_does),
        cmocka_unit_test(integers_parse_in_any_spelling),
        cmocka_unit_test(malformed_numbers_are_refused),
        cmocka_unit_test(hard_decimals_round_correctly),
        cmocka_unit_test(digits_may_run_to_any_length),
        cmocka_unit_test(random_decimals_parse_as_the_library_does),
        cmocka_unit_test(known_values_print_as_javascript_does),
        cmocka_unit_test(powers_of_two_and_their_neighbours_print_shortest),
        cmocka_unit_test(random_values_print_shortest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
