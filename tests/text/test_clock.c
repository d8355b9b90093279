/* Timestamps and durations to and from text. */
#include "support/unit.h"
#include "text/clock.h"

#include <stdio.h>
#include <string.h>

typedef struct example {
    const char *text;
    dv_time time;
    const char *printed; /* NULL: the same text */
} example;

static void assert_examples(const example *cases, size_t count,
                            bool (*parse)(const char *, size_t, dv_time *),
                            char *(*format)(char *, dv_time, int)) {
    for (size_t i = 0; i < count; i++) {
        dv_time time;
        char text[DV_TIME_ROOM];
        assert_true(parse(cases[i].text, strlen(cases[i].text), &time));
        assert_int_equal(time.seconds, cases[i].time.seconds);
        assert_int_equal(time.nanos, cases[i].time.nanos);
        *format(text, time, 0) = '\0';
        assert_string_equal(text, cases[i].printed ? cases[i].printed : cases[i].text);
        for (size_t cut = 0; cut < strlen(cases[i].text); cut++)
            assert_false(parse(cases[i].text, cut, &time));
    }
}

TEST(timestamps_parse_and_print) {
    static const example cases[] = {
        {"1970-01-01T00:00:00Z", {0, 0}, NULL},
        {"1969-12-31T23:59:59.500Z", {-1, 500000000}, NULL},
        {"0001-01-01T00:00:00.000001Z", {-62135596800, 1000}, NULL},
        {"9999-12-31T23:59:59.999999999Z", {253402300799, 999999999}, NULL},
        {"2000-02-29t00:00:00.1z", {951782400, 100000000}, "2000-02-29T00:00:00.100Z"},
        {"2026-03-01T09:00:00+09:00", {1772323200, 0}, "2026-03-01T00:00:00Z"},
        {"2026-02-28T18:30:00.000000000000-05:30", {1772323200, 0}, "2026-03-01T00:00:00Z"},
    };
    assert_examples(cases, COUNT(cases), dv_parse_timestamp, dv_format_timestamp);
}

TEST(durations_parse_and_print) {
    static const example cases[] = {
        {"60s", {60, 0}, NULL},
        {"-1.5s", {-1, -500000000}, "-1.500s"},
        {"-0.000001s", {0, -1000}, NULL},
        {"-0s", {0, 0}, "0s"},
        {"315576000000.000000001s", {315576000000, 1}, NULL},
    };
    assert_examples(cases, COUNT(cases), dv_parse_duration, dv_format_duration);
}

TEST(bad_times_are_refused) {
    static const char *const cases[] = {"2026-03-01 00:00:00Z",
                                        "2026-3-1T00:00:00Z",
                                        "2026-13-01T00:00:00Z",
                                        "2026-00-01T00:00:00Z",
                                        "1900-02-29T00:00:00Z",
                                        "2026-04-31T00:00:00Z",
                                        "2026-03-01T24:00:00Z",
                                        "2026-03-01T00:60:00Z",
                                        "2016-12-31T23:59:60Z",
                                        "0000-12-31T00:00:00Z",
                                        "0001-01-01T00:00:00+00:01",
                                        "9999-12-31T23:59:59-00:01",
                                        "2026-03-01T00:00:00.Z",
                                        "2026-03-01T00:00:00.0000000001Z",
                                        "2026-03-01T00:00:00+0900",
                                        "2026-03-01T00:00:00+24:00",
                                        "2026-03-01T00:00:00 09:00",
                                        "2026-03-01T00:00:00Z ",
                                        "s",
                                        "1S",
                                        "+1s",
                                        ".5s",
                                        "1.s",
                                        "1e3s",
                                        "1ms",
                                        "1s ",
                                        "0.0000000001s",
                                        "315576000001s",
                                        "99999999999999999999999s"};
    for (size_t i = 0; i < COUNT(cases); i++) {
        dv_time time;
        assert_false(dv_parse_timestamp(cases[i], strlen(cases[i]), &time));
        assert_false(dv_parse_duration(cases[i], strlen(cases[i]), &time));
    }
    assert_false(dv_timestamp_is_valid((dv_time){0, -1}));
    assert_false(dv_timestamp_is_valid((dv_time){0, 1000000000}));
    assert_false(dv_duration_is_valid((dv_time){1, -1}));
    assert_false(dv_duration_is_valid((dv_time){-1, 1}));
    assert_false(dv_duration_is_valid((dv_time){0, -1000000000}));
    assert_false(dv_duration_is_valid((dv_time){INT64_MIN, 0}));
}

TEST(decimals_can_be_demanded) {
    char text[DV_TIME_ROOM];
    *dv_format_timestamp(text, (dv_time){0, 0}, 3) = '\0';
    assert_string_equal(text, "1970-01-01T00:00:00.000Z");
    *dv_format_duration(text, (dv_time){1, 1000}, 3) = '\0';
    assert_string_equal(text, "1.000001s");
}

static void assert_prints_date(int64_t days, int year, int month, int day) {
    char text[DV_TIME_ROOM];
    char expected[DV_TIME_ROOM];
    *dv_format_timestamp(text, (dv_time){days * 86400 + 86399, 0}, 0) = '\0';
    snprintf(expected, sizeof expected, "%04d-%02d-%02dT23:59:59Z", year, month, day);
    assert_string_equal(text, expected);
}

TEST(the_months_of_all_years_follow_one_another) {
    int64_t next = -719162;
    for (int months = 12; months < 10000 * 12; months++) {
        int year = months / 12;
        int month = months % 12 + 1;
        int last = 31;
        int64_t days;
        assert_true(dv_days_from_date(year, month, 1, &days));
        assert_int_equal(days, next);
        assert_prints_date(days, year, month, 1);
        while (!dv_days_from_date(year, month, last, &days))
            last--;
        assert_prints_date(days, year, month, last);
        next = days + 1;
    }
    assert_int_equal(next * 86400, INT64_C(253402300800));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timestamps_parse_and_print),
        cmocka_unit_test(durations_parse_and_print),
        cmocka_unit_test(bad_times_are_refused),
        cmocka_unit_test(decimals_can_be_demanded),
        cmocka_unit_test(the_months_of_all_years_follow_one_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
