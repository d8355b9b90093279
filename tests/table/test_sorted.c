/* Sorted look-ups on each type of field. test_model.c follows them through merges. */
#include "Shop.g.h"
#include "formats/helpers.h"

#include <math.h>
#include <stdio.h>

static TB_Level *load_levels(const char *json) {
    TB_Level *table = TB_Level_New(NULL);
    dv_error error;
    assert_succeeded(TB_Level_LoadFromJson(table, TEXT(json), DV_LOAD_REPLACE, &error), &error);
    return table;
}

/* The ids are single digits. */
static void assert_ids(TB_Level_Rows found, const char *expected) {
    char ids[16] = "";
    assert_true(found.count < sizeof ids);
    for (size_t i = 0; i < found.count; i++)
        ids[i] = (char)('0' + found.rows[i]->id);
    assert_string_equal(ids, expected);
}

static int id_of(const Shop_Level *row) {
    return row ? row->id : 0;
}

TEST(rows_ascend_within_the_other_fields_and_ties_keep_load_order) {
    TB_Level *table = load_levels("{\"id\":1,\"shelf\":\"BACK\",\"exp\":50}\n"
                                  "{\"id\":7,\"shelf\":\"BACK\",\"exp\":10}\n"
                                  "{\"id\":3,\"exp\":10}\n"
                                  "{\"id\":4,\"shelf\":\"BACK\",\"exp\":\"18446744073709551615\"}\n"
                                  "{\"id\":5,\"shelf\":\"BACK\",\"exp\":10}\n"
                                  "{\"id\":6,\"shelf\":\"BACK\"}\n");
    assert_ids(TB_Level_All(table), "173456");
    assert_ids(TB_Level_Curve(table, Shop_Shelf_BACK), "67514");
    assert_ids(TB_Level_Curve(table, Shop_Shelf_FRONT), "3");
    assert_ids(TB_Level_Curve(table, Shop_Shelf_CELLAR), "");
    assert_ids(TB_Level_CurveBetween(table, Shop_Shelf_BACK, 10, 50), "751");
    assert_ids(TB_Level_CurveBetween(table, Shop_Shelf_BACK, 11, UINT64_MAX), "14");
    assert_ids(TB_Level_CurveBetween(table, Shop_Shelf_BACK, 50, 10), "");
    assert_int_equal(id_of(TB_Level_CurveAtMost(table, Shop_Shelf_BACK, 49)), 5);
    assert_int_equal(id_of(TB_Level_CurveAtLeast(table, Shop_Shelf_BACK, 1)), 7);
    assert_null(TB_Level_CurveAtMost(table, Shop_Shelf_FRONT, 9));
    assert_null(TB_Level_CurveAtLeast(table, Shop_Shelf_FRONT, 11));
    TB_Level_Clear(table);
    assert_ids(TB_Level_All(table), "");
    assert_ids(TB_Level_Curve(table, Shop_Shelf_BACK), "");
    assert_null(TB_Level_CurveAtMost(table, Shop_Shelf_BACK, 49));
    TB_Level_Free(table);
}

TEST(strings_compare_by_bytes_and_an_unset_optional_is_in_no_result) {
    TB_Level *table =
        load_levels("{\"id\":1,\"name\":\"\xC3\xA9\"}\n{\"id\":2,\"name\":\"a\"}\n"
                    "{\"id\":3}\n{\"id\":4,\"name\":\"Z\"}\n{\"id\":5,\"name\":\"\"}\n"
                    "{\"id\":6,\"name\":\"b\",\"open\":true}\n");
    assert_ids(TB_Level_Names(table, false), "5421");
    assert_ids(TB_Level_Names(table, true), "6");
    assert_ids(TB_Level_NamesBetween(table, false, "A", "z"), "42");
    assert_ids(TB_Level_NamesBetween(table, false, NULL, "z"), "");
    assert_null(TB_Level_NamesAtLeast(table, false, NULL));
    TB_Level_Free(table);
}

TEST(nan_is_in_no_result_and_finds_nothing) {
    static const float rates[] = {0.1F, NAN, 0.0F, -INFINITY, -0.0F, INFINITY};
    TB_Level *table = TB_Level_New(NULL);
    Shop_Level row = Shop_Level_INIT;
    row.has_rate = true;
    for (row.id = 1; row.id <= (int)COUNT(rates); row.id++) {
        row.rate = rates[row.id - 1];
        assert_true(TB_Level_LoadProto(table, &row, NULL));
    }
    assert_ids(TB_Level_Rates(table), "43516");
    assert_ids(TB_Level_RatesBetween(table, 0.0F, 0.1F), "351");
    assert_ids(TB_Level_RatesBetween(table, NAN, 1), "");
    assert_ids(TB_Level_RatesBetween(table, 0, NAN), "");
    assert_null(TB_Level_RatesAtMost(table, NAN));
    assert_null(TB_Level_RatesAtLeast(table, NAN));
    row.id = 2;
    row.rate = -1;
    assert_true(TB_Level_LoadProto(table, &row, NULL));
    row.id = 3;
    row.rate = NAN;
    assert_true(TB_Level_LoadProto(table, &row, NULL));
    assert_ids(TB_Level_Rates(table), "42516");
    TB_Level_Free(table);
}

TEST(times_ascend_to_the_nanosecond) {
    TB_Level *table = load_levels(
        "{\"id\":1,\"opens\":\"1970-01-01T00:00:01.000000001Z\",\"wait\":\"-0.5s\",\"cap\":1}\n"
        "{\"id\":2,\"opens\":\"1970-01-01T00:00:01Z\",\"wait\":\"0.25s\",\"cap\":1}\n"
        "{\"id\":3,\"opens\":\"1969-12-31T23:59:59.5Z\",\"wait\":\"-1.25s\",\"cap\":1}\n"
        "{\"id\":4,\"wait\":\"1s\"}\n");
    dv_timestamp now = dv_timestamp_INIT;
    dv_duration zero = dv_duration_INIT;
    now.seconds = 1;
    assert_ids(TB_Level_Calendar(table), "321");
    assert_int_equal(id_of(TB_Level_CalendarAtMost(table, &now)), 2);
    assert_ids(TB_Level_CalendarBetween(table, &now, TB_Level_At(table, 0)->opens), "21");
    assert_null(TB_Level_CalendarAtMost(table, NULL));
    assert_ids(TB_Level_Waits(table, 1), "312");
    assert_ids(TB_Level_Waits(table, 0), "");
    assert_int_equal(id_of(TB_Level_WaitsAtMost(table, 1, &zero)), 1);
    TB_Level_Free(table);
}

TEST(a_table_without_a_key_keeps_load_order_through_merges) {
    TB_Score *table = TB_Score_New(NULL);
    for (int i = 0; i < 90; i++) {
        char line[48];
        snprintf(line, sizeof line, "{\"points\":%d,\"turn\":%d}", i * 2 % 3 - 1, i);
        assert_true(TB_Score_LoadFromJson(table, TEXT(line), DV_LOAD_MERGE, NULL));
    }
    TB_Score_Rows found = TB_Score_Ranking(table);
    assert_int_equal(found.count, 90);
    for (size_t i = 0; i < found.count; i++) {
        assert_int_equal(found.rows[i]->points, (int)i / 30 - 1);
        assert_true(i % 30 == 0 || found.rows[i]->turn > found.rows[i - 1]->turn);
    }
    TB_Score_Free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_ascend_within_the_other_fields_and_ties_keep_load_order),
        cmocka_unit_test(strings_compare_by_bytes_and_an_unset_optional_is_in_no_result),
        cmocka_unit_test(nan_is_in_no_result_and_finds_nothing),
        cmocka_unit_test(times_ascend_to_the_nanosecond),
        cmocka_unit_test(a_table_without_a_key_keeps_load_order_through_merges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
