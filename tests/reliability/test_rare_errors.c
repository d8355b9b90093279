/* Refusals that no ordinary file meets. */
#include "world.h"

#include "base/memory.h"
#include "base/simd.h"

#include <devian/dialect.h>

static void assert_fields_refused(dv_table *table, const char *fields, dv_error_code code,
                                  const char *message) {
    dv_buffer row = row_with(fields);
    assert_refused(table, dv_table_load_json, row.data, row.size, code, message);
    dv_buffer_free(&row);
}

TEST(dff_text_as_an_element_or_a_maps_value) {
    dv_table *table = NEW_TABLE(Everything, &(dv_options){.allow_dff_text = true});
    assert_loads(table, dv_table_load_json,
                 BYTES("{\"id\":1,\"list_enum\":[\" epic \",\"RARE\"],"
                       "\"by_int64\":{\"1\":\"amount=2\"}}"),
                 "{\"id\":1,\"list_enum\":[\"EPIC\",\"RARE\"],"
                 "\"by_int64\":{\"1\":{\"amount\":2}}}\n");
    assert_fields_refused(table, "\"list_message\":[\"-\"]", DV_ERROR_VALUE,
                          "line 1: list_message[0]: \"-\" means unset, but a value is needed here");
    dv_table_free(table);
}

TEST(broken_dff_text) {
    dv_options options = {.allow_dff_text = true, .allow_unknown_fields = true, .max_depth = 2};
    dv_table *table = NEW_TABLE(Everything, &options);
    assert_true(dv_table_load_json(table, BYTES("{\"id\":1}"), DV_LOAD_REPLACE, NULL));
    assert_fields_refused(table, "\"time\":\"2026-03-01 09:30:15.\"", DV_ERROR_VALUE, "*: time: *");
    assert_fields_refused(table, "\"time\":\"2026-03-01T09:30:15+09:\"", DV_ERROR_VALUE, "*time:*");
    assert_fields_refused(table, "\"duration\":\"1.s\"", DV_ERROR_VALUE, "*: duration: *");
    assert_fields_refused(table, "\"time\":\"2026-03-01 09:\"", DV_ERROR_VALUE, "*: time: *");
    assert_fields_refused(table, "\"tree\":\"other.part\"", DV_ERROR_SYNTAX, "*found no =*");
    assert_fields_refused(table, "\"by_sfixed64\":\"1=i:2\"", DV_ERROR_LIMIT, "*max_depth*");
    dv_table_free(table);
}

TEST(base64_in_a_broken_encoding) {
    dv_table *table = NEW_TABLE(Item, NULL);
    assert_refused(table, dv_table_load_base64, BYTES("\xFF\xFEx\0y"), DV_ERROR_SYNTAX, "*UTF-16*");
    dv_table_free(table);
}

TEST(infinity_is_named_when_it_is_out_of_range) {
    dv_table *table = dv_table_new(&Realm_TB_Gear_schema, NULL);
    assert_true(dv_table_load_json(table, BYTES("{\"id\":1}"), DV_LOAD_REPLACE, NULL));
    assert_refused(table, load_row, BYTES("\x29\0\0\0\0\0\0\xF0\x7F"), DV_ERROR_RULE,
                   "row 1: weight: infinity is above the maximum of 1000");
    assert_refused(table, load_row, BYTES("\x29\0\0\0\0\0\0\xF0\xFF"), DV_ERROR_RULE,
                   "row 1: weight: -infinity is below the minimum of 0");
    dv_table_free(table);
}

TEST(a_path_from_the_data_stays_under_its_root) {
    static const char *const icons[] = {"../../a", "a/../../../b", "..\\\\a", "C:a"};
    dv_table *table = dv_table_new(&Realm_TB_Beast_schema, &(dv_options){.asset_root = "."});
    assert_true(dv_table_load_json(table, BYTES("{\"name\":\"a\"}"), DV_LOAD_REPLACE, NULL));
    dv_buffer row = new_buffer();
    for (size_t i = 0; i < COUNT(icons); i++) {
        row.size = 0;
        assert_true(dv_buffer_format(&row, "{\"name\":\"b\",\"icon\":\"%s\"}", icons[i]));
        assert_refused(table, dv_table_load_json, row.data, row.size, DV_ERROR_RULE,
                       "*must stay inside the asset root*");
    }
    row.size = 0;
    append(&row, BYTES("{\"name\":\"b\",\"icon\":\""));
    append_times(&row, BYTES("a/"), 50000);
    append(&row, BYTES("\"}"));
    assert_refused(table, dv_table_load_json, row.data, row.size, DV_ERROR_RULE, "*no file *");
    dv_buffer_free(&row);
    dv_table_free(table);
}

TEST(a_long_path_is_cut_at_a_character_and_leaves_room_for_the_reason) {
    dv_table *table = NEW_TABLE(Item, NULL);
    dv_buffer path = new_buffer();
    append_times(&path, BYTES("\xEB\xB6\x88/"), 400);
    for (size_t shift = 0; shift < 4; shift++) {
        dv_error error;
        append(&path, BYTES("x"));
        assert_false(dv_table_load_file(table, path.data, DV_LOAD_REPLACE, &error));
        assert_error(&error, DV_ERROR_IO, "...*x: cannot read *");
        assert_true(dv_is_utf8(TEXT(error.message)));
    }
    dv_buffer_free(&path);
    dv_table_free(table);
}

/* Rows can be smaller in memory than in a file, but no save writes what a load would refuse. */
TEST(a_save_is_held_to_the_limits_of_a_load) {
    char text[2001] = {0};
    Sample_Line line = Sample_Line_INIT;
    line.text = memset(text, '\x01', sizeof text - 1);
    dv_table *table = NEW_TABLE(Line, &(dv_options){.max_table_bytes = 8192});
    dv_table *narrow = NEW_TABLE(Everything, &(dv_options){.max_row_bytes = 40});
    dv_buffer out = {0};
    dv_error error;
    assert_true(dv_table_load_proto(table, &line, NULL));
    assert_false(dv_table_save_json(table, &out, &error));
    assert_error(&error, DV_ERROR_LIMIT, "*max_table_bytes*");
    assert_true(dv_table_load_json(narrow, BYTES("{\"id\":1,\"list_int32\":[-1,-1,-1,-1]}"),
                                   DV_LOAD_REPLACE, NULL));
    assert_false(dv_table_save_base64(narrow, &out, &error));
    assert_error(&error, DV_ERROR_LIMIT, "row 1: *max_row_bytes*");
    assert_null(out.data);
    dv_table_free(narrow);
    dv_table_free(table);
}

TEST(options_past_their_greatest_values_are_taken_as_those) {
    dv_options options = {.max_depth = 50000, .threads = 50000};
    dv_table *table = NEW_TABLE(Everything, &options);
    dv_buffer row = new_buffer();
    append(&row, BYTES("{\"id\":1,\"tree\":"));
    append_times(&row, BYTES("{\"next\":"), 2000);
    assert_refused(table, dv_table_load_json, row.data, row.size, DV_ERROR_LIMIT,
                   "*the limit of 1000 (max_depth)");
    dv_buffer_free(&row);
    dv_table_free(table);
}

TEST(a_dialect_refuses_what_it_cannot_spell) {
    dv_table *tiers = NEW_TABLE(Tier, NULL);
    dv_table *trades =
        dv_table_new(&Realm_TB_Trade_schema, &(dv_options){.dialect = DV_DIALECT_HYVE});
    dv_hyve_output object = {0};
    dv_buffer out = {0};
    dv_error error;
    assert_true(load_row(tiers, BYTES("\x08\x07"), DV_LOAD_REPLACE, NULL));
    assert_false(dv_hyve_write_table(tiers, DV_HYVE_SCOPE, &object, &error));
    assert_error(&error, DV_ERROR_VALUE, "*rarity: *7*");
    assert_true(load_row(trades, BYTES("\x32\x02\x01\x07"), DV_LOAD_REPLACE, NULL));
    assert_false(dv_table_save_json(trades, &out, &error));
    assert_error(&error, DV_ERROR_VALUE, "row 1: elements*7*");
    assert_true(!out.data && !object.allocated.data);
    dv_table_free(trades);
    dv_table_free(tiers);
}

TEST(a_cut_stream_fails_alike_on_two_threads) {
    dv_table *table = NEW_TABLE(Line, &(dv_options){.threads = 2});
    dv_buffer stream = new_buffer();
    append(&stream, BYTES("\x02{}\xFF\xFF\x7F"));
    append_times(&stream, BYTES(FORTY), 10000);
    assert_refused(table, load_binary, stream.data, stream.size, DV_ERROR_FORMAT, "row 2: *cut*");
    dv_buffer_free(&stream);
    dv_table_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dff_text_as_an_element_or_a_maps_value),
        cmocka_unit_test(broken_dff_text),
        cmocka_unit_test(base64_in_a_broken_encoding),
        cmocka_unit_test(infinity_is_named_when_it_is_out_of_range),
        cmocka_unit_test(a_path_from_the_data_stays_under_its_root),
        cmocka_unit_test(a_long_path_is_cut_at_a_character_and_leaves_room_for_the_reason),
        cmocka_unit_test(a_save_is_held_to_the_limits_of_a_load),
        cmocka_unit_test(options_past_their_greatest_values_are_taken_as_those),
        cmocka_unit_test(a_dialect_refuses_what_it_cannot_spell),
        cmocka_unit_test(a_cut_stream_fails_alike_on_two_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
