/* What an NDJSON load takes, and how a save spells it. */
#include "helpers.h"

/* Each case is some fields of a row, and how they are saved; NULL: as they were. A row with others
 * after it can take a faster path than one alone, so both are tried. */
static void assert_fields_load(const dv_options *options, const char *const cases[][2],
                               size_t count) {
    dv_table *table = NEW_TABLE(Everything, options);
    for (size_t i = 0; i < count; i++) {
        dv_buffer row = row_with(cases[i][0]);
        dv_buffer saved = row_with(cases[i][1] ? cases[i][1] : cases[i][0]);
        assert_loads(table, dv_table_load_json, row.data, row.size, saved.data);
        assert_loads(table, load_row, row.data, row.size - 1, saved.data);
        append(&row, BYTES(LONG_ROW));
        append(&saved, BYTES(LONG_ROW));
        assert_loads(table, dv_table_load_json, row.data, row.size, saved.data);
        dv_buffer_free(&row);
        dv_buffer_free(&saved);
    }
    dv_table_free(table);
}

TEST(set_fields_are_written_even_when_zero) {
    static const char *const cases[][2] = {
        {"", NULL},
        {"\"one_int32\":0,\"one_int64\":\"0\",\"one_double\":0,\"one_bool\":false", NULL},
        {"\"one_string\":\"\",\"one_bytes\":\"\",\"one_enum\":\"COMMON\",\"one_message\":{}", NULL},
        {"\"list_int32\":[],\"list_message\":[],\"by_string\":{}", NULL},
        {"\"as_bool\":false", NULL},
        {"\"as_string\":\"\"", NULL},
        {"\"variant\":{\"i\":0},\"boxed_int32\":0,\"boxed_string\":\"\"", NULL},
    };
    assert_fields_load(NULL, cases, COUNT(cases));
}

TEST(numbers_have_one_spelling) {
    static const char *const cases[][2] = {
        {"\"one_int32\":-2147483648,\"one_uint32\":4294967295", NULL},
        {"\"one_int64\":\"-9223372036854775808\",\"one_uint64\":\"18446744073709551615\"", NULL},
        {"\"list_int32\":[5.0,1e3,-0,120E-1]", "\"list_int32\":[5,1000,0,12]"},
        {"\"list_int64\":[9007199254740991,-9007199254740991,5.0]",
         "\"list_int64\":[\"9007199254740991\",\"-9007199254740991\",\"5\"]"},
        {"\"list_double\":[1,0.05,100000000000000000000,1e+21,1e-7,5e-324]", NULL},
        {"\"list_double\":[1.50,1E2,-0.0,1e-999,0.1000000000000000055511151231257827]",
         "\"list_double\":[1.5,100,0,0,0.1]"},
        {"\"list_float\":[0.1,0.10000000149,16777217,3.4028235e38]",
         "\"list_float\":[0.1,0.1,16777216,3.4028235e+38]"},
    };
    assert_fields_load(NULL, cases, COUNT(cases));
}

TEST(strings_are_escaped_as_javascript_does) {
    static const char *const cases[][2] = {
        {"\"one_string\":\"\\\"\\\\\\b\\f\\n\\r\\t\\u0001\\u001f\"", NULL},
        {"\"one_string\":\"\\/\\u0041\\u007f\\u2028\\uD83D\\uDDE1\"",
         "\"one_string\":\"/A\177\342\200\250\360\237\227\241\""},
        {"\"one_string\":\"\\\\u0000\"", NULL},
        {"\"list_bytes\":[\"AA==\",\"AAA=\",\"+/+/\"]", NULL},
    };
    assert_fields_load(NULL, cases, COUNT(cases));
}

TEST(keys_and_enum_names_match_loosely) {
    static const char *const cases[][2] = {
        {"\"OneInt32\":1,\"ONE_BOOL\":true", "\"one_int32\":1,\"one_bool\":true"},
        {"\"Other \\\"name\\\"\":\"a\"", NULL},
        {"\"renamed\":\"a\"", "\"Other \\\"name\\\"\":\"a\""},
        {"\"one\\u005fint32\":1", "\"one_int32\":1"},
        {"\"list_enum\":[\"epic\",\"Mythic\",\"CURSED\"]",
         "\"list_enum\":[\"EPIC\",\"MYTHIC\",\"CURSED\"]"},
    };
    assert_fields_load(NULL, cases, COUNT(cases));
}

TEST(nested_keys_follow_numbers_and_map_keys_ascend) {
    static const char *const cases[][2] = {
        {"\"one_message\":{\"rarity\":\"RARE\",\"note\":\"n\",\"amount\":1}",
         "\"one_message\":{\"amount\":1,\"note\":\"n\",\"rarity\":\"RARE\"}"},
        {"\"by_int32\":{\"10\":\"\",\"9\":\"\",\"-1\":\"\"}",
         "\"by_int32\":{\"-1\":\"\",\"9\":\"\",\"10\":\"\"}"},
        {"\"by_uint64\":{\"18446744073709551615\":\"1\",\"1\":2}",
         "\"by_uint64\":{\"1\":\"2\",\"18446744073709551615\":\"1\"}"},
        {"\"by_bool\":{\"true\":\"1\",\"false\":\"0\"}",
         "\"by_bool\":{\"false\":\"0\",\"true\":\"1\"}"},
        {"\"by_bool\":{\"True\":\"1\",\"False\":\"0\"}",
         "\"by_bool\":{\"false\":\"0\",\"true\":\"1\"}"},
        {"\"by_string\":{\"\303\251\":1,\"a\":2,\"B\":3,\"\":4}",
         "\"by_string\":{\"\":4,\"B\":3,\"a\":2,\"\303\251\":1}"},
    };
    assert_fields_load(NULL, cases, COUNT(cases));
}

TEST(well_known_types_are_single_values) {
    static const char *const cases[][2] = {
        {"\"time\":\"2026-03-01T09:00:00.5+09:00\"", "\"time\":\"2026-03-01T00:00:00.500Z\""},
        {"\"list_time\":[\"0001-01-01T00:00:00Z\",\"9999-12-31T23:59:59.999999999Z\"]", NULL},
        {"\"duration\":\"-1.5s\"", "\"duration\":\"-1.500s\""},
        {"\"duration\":\"60s\"", NULL},
        {"\"boxed_int64\":\"5\",\"boxed_bool\":false,\"boxed_bytes\":\"AQ==\"", NULL},
        {"\"list_variant\":[{\"i\":10},{\"f\":3.5},{\"s\":\"text\"}]", NULL},
        {"\"nullable_int32\":null,\"boxed_int32\":null", ""},
    };
    assert_fields_load(NULL, cases, COUNT(cases));
}

TEST(each_relaxation_takes_its_form) {
    static const char *const cases[][2] = {
        {"\"extra\":[{\"a\":null}],\"one_message\":{\"extra\":1}", "\"one_message\":{}"},
        {"\"one_enum\":2", "\"one_enum\":\"EPIC\""},
        {"\"one_string\":null,\"list_int32\":null,\"as_bool\":true,\"as_int64\":null",
         "\"as_bool\":true"},
        {"\"one_message\":\"amount=5; rarity=rare\",\"list_int32\":\"1,2\"",
         "\"one_message\":{\"amount\":5,\"rarity\":\"RARE\"},\"list_int32\":[1,2]"},
    };
    assert_fields_load(&(dv_options){.allow_unknown_fields = true}, &cases[0], 1);
    assert_fields_load(&(dv_options){.allow_enum_numbers = true}, &cases[1], 1);
    assert_fields_load(&(dv_options){.allow_null = true}, &cases[2], 1);
    assert_fields_load(&(dv_options){.allow_dff_text = true}, &cases[3], 1);
}

TEST(layout_and_encoding_may_vary) {
    static const char rows[] = "{\"name\":\"Axe\",\"id\":2}\n{\"id\":1}\n";
    static const char *const cases[] = {
        "{\"id\":2,\"name\":\"Axe\"}\n{\"id\":1}",
        "\357\273\277{\"name\":\"Axe\",\"id\":2}\r\n{\"id\":1}\r\n",
        "\n \t\r\n { \"name\" : \"Axe\" ,\t\"id\" : 2 } \n\n{\"id\":1}\n\n ",
    };
    dv_table *table = NEW_TABLE(Item, NULL);
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_loads(table, dv_table_load_json, TEXT(cases[i]), rows);
    for (size_t high = 0; high < 2; high++) {
        char wide[2 * sizeof rows] = {0};
        wide[high] = (char)0xFE;
        wide[1 - high] = (char)0xFF;
        for (size_t i = 0; rows[i]; i++)
            wide[2 * i + 3 - high] = rows[i];
        assert_loads(table, dv_table_load_json, wide, sizeof wide, rows);
    }
    assert_loads(table, dv_table_load_json, BYTES(""), "");
    dv_table_free(table);
}

TEST(defaults_show_in_memory_but_are_not_saved) {
    TB_Legacy *table = TB_Legacy_New(NULL);
    assert_loads(TB_Legacy_AsContainer(table), dv_table_load_json,
                 BYTES("{\"id\":1,\"enabled\":true}\n{\"id\":2,\"enabled\":true,\"title\":"
                       "\"untitled\",\"mode\":\"QUICK\"}"),
                 "{\"id\":\"1\",\"enabled\":true}\n{\"id\":\"2\",\"enabled\":true,\"title\":"
                 "\"untitled\",\"mode\":\"FAST\"}\n");
    assert_int_equal(TB_Legacy_Get(table, 1)->lives, -3);
    assert_string_equal(TB_Legacy_Get(table, 1)->title, "untitled");
    TB_Legacy_Free(table);
}

TEST(a_merge_overwrites_in_place_and_appends) {
    TB_Item *items = TB_Item_New(NULL);
    dv_table *table = TB_Item_AsContainer(items);
    Sample_Item row = Sample_Item_INIT;
    assert_true(TB_Item_LoadFromJson(items, BYTES("{\"id\":3,\"name\":\"Axe\"}\n{\"id\":1}"),
                                     DV_LOAD_MERGE, NULL));
    assert_true(TB_Item_LoadFromJson(items, BYTES("{\"id\":2}\n{\"id\":3,\"tags\":[]}"),
                                     DV_LOAD_MERGE, NULL));
    row.id = 1;
    row.drop_rate = 0.5;
    assert_true(TB_Item_LoadProto(items, &row, NULL));
    row.id = 0;
    assert_true(TB_Item_LoadProto(items, &row, NULL));
    assert_saves_as(table, "{\"id\":3,\"tags\":[]}\n{\"id\":1,\"drop_rate\":0.5}\n{\"id\":2}\n{"
                           "\"id\":0,\"drop_rate\":0.5}\n");
    assert_loads(table, dv_table_load_json, BYTES("{\"id\":7}"), "{\"id\":7}\n");
    assert_null(TB_Item_Get(items, 3));
    TB_Item_Free(items);
}

TEST(a_table_without_a_key_appends_all) {
    dv_table *table = NEW_TABLE(Line, NULL);
    assert_loads(table, dv_table_load_json, BYTES("{}\n{}"), "{}\n{}\n");
    assert_true(dv_table_load_json(table, BYTES("{}"), DV_LOAD_MERGE, NULL));
    assert_saves_as(table, "{}\n{}\n{}\n");
    dv_table_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(set_fields_are_written_even_when_zero),
        cmocka_unit_test(numbers_have_one_spelling),
        cmocka_unit_test(strings_are_escaped_as_javascript_does),
        cmocka_unit_test(keys_and_enum_names_match_loosely),
        cmocka_unit_test(nested_keys_follow_numbers_and_map_keys_ascend),
        cmocka_unit_test(well_known_types_are_single_values),
        cmocka_unit_test(each_relaxation_takes_its_form),
        cmocka_unit_test(layout_and_encoding_may_vary),
        cmocka_unit_test(defaults_show_in_memory_but_are_not_saved),
        cmocka_unit_test(a_merge_overwrites_in_place_and_appends),
        cmocka_unit_test(a_table_without_a_key_appends_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
