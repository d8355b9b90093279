/* What an NDJSON load or save refuses, in which words, and that nothing changes then. */
#include "helpers.h"

#include <math.h>
#include <stdio.h>

/* Each case is some fields of a row, and the message. The row stands between two sound ones. */
static void assert_fields_refused(dv_error_code code, const char *const cases[][2], size_t count) {
    dv_table *table = NEW_TABLE(Everything, NULL);
    for (size_t i = 0; i < count; i++) {
        char message[256];
        dv_buffer row = row_with(cases[i][0]);
        dv_buffer text = new_buffer();
        append(&text, BYTES("{\"id\":3}\n"));
        append(&text, row.data, row.size);
        append(&text, BYTES(LONG_ROW));
        snprintf(message, sizeof message, "line 2: %s", cases[i][1]);
        assert_refused(table, dv_table_load_json, text.data, text.size, code, message);
        snprintf(message, sizeof message, "row 1: %s", cases[i][1]);
        assert_refused(table, load_row, row.data, row.size - 1, code, message);
        dv_buffer_free(&row);
        dv_buffer_free(&text);
    }
    dv_table_free(table);
}

static void assert_texts_refused(dv_table *table, dv_error_code code, const char *const cases[][2],
                                 size_t count) {
    for (size_t i = 0; i < count; i++)
        assert_refused(table, dv_table_load_json, TEXT(cases[i][0]), code, cases[i][1]);
    dv_table_free(table);
}

TEST(a_line_must_be_one_object) {
    static const char *const cases[][2] = {
        {"[{\"id\":1}]", "line 1: expected one JSON object on each line, found an array*"},
        {"{\"id\":1}\n{\n\"id\":2\n}\n", "line 2: *continues on the next line*"},
        {"{\"id\":1,\n\"name\":\"\"}\n", "line 1: *continues on the next line*"},
        {"{\"id\":1}{\"id\":2}", "line 1: *after the row's object*"},
        {"{\"id\":1},\n{\"id\":2}", "line 1: *after the row's object*"},
        {"{\"id\":1}\r{\"id\":2}\r", "line 1: the lines end with only CR; *LF or CRLF*"},
        {"\n\r\n5\n", "line 3: expected one JSON object on each line, found \"5\""},
        {"{\"id\":1}\n\357\273\277{}", "line 2: *found \"\\uFEFF{}\""},
        {"{\"id\":1,\"name\":\"Ax", "line 1: *cut off*"},
    };
    assert_texts_refused(NEW_TABLE(Item, NULL), DV_ERROR_SYNTAX, cases, COUNT(cases));
}

TEST(malformed_json_is_refused) {
    static const char *const cases[][2] = {
        {"\"one_int32\":1,", "invalid JSON at column *"},
        {"\"list_int32\":[1,]", "list_int32[1]: invalid JSON at column *"},
        {"\"list_int32\":[1 2]", "list_int32[0]: invalid JSON at column *"},
        {"one_int32:1", "invalid JSON at column *"},
        {"\"one_string\":'a'", "one_string: invalid JSON at column *"},
        {"\"one_int32\":01", "one_int32: invalid JSON at column *"},
        {"\"one_int32\":+1", "one_int32: invalid JSON at column *"},
        {"\"one_double\":1.", "one_double: invalid JSON at column *"},
        {"\"one_double\":.5", "one_double: invalid JSON at column *"},
        {"\"one_double\":1e", "one_double: invalid JSON at column *"},
        {"\"one_double\":NaN", "one_double: invalid JSON at column *"},
        {"\"list_message\":[{\"a\":[\"],\"]},{\"amount\":-Infinity}]",
         "list_message[1].amount: invalid JSON at column *"},
        {"\"one_bool\":True", "one_bool: invalid JSON at column *"},
        {"\"one_string\":\"\t\"", "one_string: invalid JSON at column *"},
        {"\"one_string\":\"\\x\"", "one_string: invalid JSON at column *"},
        {"\"one_string\":\"\\u12\"", "one_string: invalid JSON at column *"},
        {"\"one_int32\":1/**/", "one_int32: invalid JSON at column *"},
    };
    assert_fields_refused(DV_ERROR_SYNTAX, cases, COUNT(cases));
}

TEST(unknown_and_repeated_keys_are_refused) {
    static const char *const cases[][2] = {
        {"\"one_strng\":\"\"",
         "unknown field \"one_strng\" in Everything (did you mean \"one_string\"?)"},
        {"\"list_message\":[{},{\"amout\":1}]",
         "list_message[1]: unknown field \"amout\" in Reward (did you mean \"amount\"?)"},
        {"\"zzzzzzzz\":null", "unknown field \"zzzzzzzz\" in Everything"},
        {"\"id\":1", "id: repeated key*"},
        {"\"by_bool\":{\"true\":\"1\",\"True\":\"2\"}",
         "by_bool: repeated key: the map has true twice"},
        {"\"one_bool\":true,\"OneBool\":true", "one_bool: repeated key*"},
        {"\"nullable_int32\":null,\"nullable_int32\":1", "nullable_int32: repeated key*"},
        {"\"tree\":{\"value\":1,\"value\":1}", "tree.value: repeated key*"},
        {"\"by_string\":{\"a\":1,\"b\":2,\"a\":1}",
         "by_string: repeated key: the map has \"a\" twice"},
        {"\"as_bool\":true,\"as_string\":\"\"",
         "as_string: \"as_bool\" and \"as_string\" are both set, but oneof choice allows only one"},
        {"\"variant\":{\"i\":1,\"f\":1}", "variant.f: \"i\" and \"f\" are both set*"},
    };
    assert_fields_refused(DV_ERROR_FIELD, cases, COUNT(cases));
}

TEST(a_wrong_type_is_refused) {
    static const char *const cases[][2] = {
        {"\"one_int32\":\"5\"", "one_int32: expected an integer (int32), found the string \"5\""},
        {"\"one_int32\":5.5", "one_int32: expected an integer (int32), found 5.5"},
        {"\"one_int64\":\"5x\"", "one_int64: expected a decimal integer (int64), found \"5x\""},
        {"\"one_int64\":\"\"", "one_int64: expected a decimal integer*"},
        {"\"one_double\":\"NaN\"", "one_double: expected a number*, found the string \"NaN\""},
        {"\"one_bool\":1", "one_bool: expected true or false*, found the number 1"},
        {"\"one_string\":5", "one_string: expected a string, found the number 5"},
        {"\"one_bytes\":\"AA\"", "one_bytes: expected padded base64, found \"AA\""},
        {"\"one_bytes\":\"-_-_\"", "one_bytes: expected padded base64*"},
        {"\"one_enum\":2", "one_enum: expected a name of the enum Rarity, found the number 2*"},
        {"\"one_enum\":\"EPIC\302\240\"",
         "one_enum: unknown Rarity \"EPIC\\u00A0\" (did you mean \"EPIC\"?)"},
        {"\"one_enum\":1.5", "one_enum: expected a name of the enum Rarity, found the number 1.5"},
        {"\"one_enum\":\"RARITY_MYTHIC\"", "one_enum: unknown * (did you mean \"MYTHIC\"?)"},
        {"\"one_enum\":\"2\"", "one_enum: unknown Rarity \"2\"*"},
        {"\"one_message\":\"amount=5\"",
         "one_message: expected an object (Reward), found the string*"},
        {"\"list_int32\":5", "list_int32: expected an array*"},
        {"\"list_int32\":[1,[2]]", "list_int32[1]: expected an integer (int32), found an array"},
        {"\"by_string\":[]", "by_string: expected an object*, found an array"},
        {"\"by_string\":{\"a\":true}", "by_string[\"a\"]: expected an integer*"},
        {"\"by_int32\":{\"x\":\"\"}", "by_int32: expected a decimal integer (int32), found \"x\""},
        {"\"by_bool\":{\"1\":\"1\"}", "by_bool: expected \"true\" or \"false\", found \"1\""},
        {"\"time\":\"2026-02-30T00:00:00Z\"", "time: expected a Timestamp like *"},
        {"\"time\":{\"seconds\":1}", "time: expected a string (Timestamp), found an object"},
        {"\"duration\":\"60\"", "duration: expected a Duration like *, found \"60\""},
        {"\"boxed_int32\":{\"value\":1}",
         "boxed_int32: expected an integer (int32), found an object"},
    };
    assert_fields_refused(DV_ERROR_VALUE, cases, COUNT(cases));
}

TEST(a_value_out_of_range_is_refused) {
    static const char *const cases[][2] = {
        {"\"one_int32\":2147483648", "one_int32: 2147483648 is out of range for int32*"},
        {"\"one_sint32\":-2147483649", "one_sint32: -2147483649 is out of range*"},
        {"\"one_uint32\":-1", "one_uint32: -1 is out of range for uint32*"},
        {"\"one_uint32\":18446744073709551617", "one_uint32: *out of range*"},
        {"\"one_int64\":\"9223372036854775808\"", "one_int64: *out of range for int64*"},
        {"\"one_uint64\":\"18446744073709551616\"", "one_uint64: *out of range for uint64*"},
        {"\"one_int64\":9007199254740992", "one_int64: *write this int64 as a string"},
        {"\"one_int64\":-9007199254740992", "one_int64: *write this int64 as a string"},
        {"\"one_float\":3.5e38", "one_float: 3.5e38 is out of range for float*"},
        {"\"one_double\":1e309", "one_double: 1e309 is out of range for double*"},
        {"\"by_uint32\":{\"-1\":0}", "by_uint32: -1 is out of range*"},
    };
    assert_fields_refused(DV_ERROR_VALUE, cases, COUNT(cases));
}

TEST(null_is_refused_unless_the_field_allows_it) {
    static const char *const cases[][2] = {
        {"\"one_int32\":null", "one_int32: found null, but the field is not nullable*"},
        {"\"maybe_string\":null", "maybe_string: found null, but the field is not nullable*"},
        {"\"one_message\":null", "one_message: found null, but the field is not nullable*"},
        {"\"list_int32\":null", "list_int32: found null, but the field is not nullable*"},
        {"\"time\":null", "time: found null, but the field is not nullable*"},
        {"\"list_int32\":[null]", "list_int32[0]: *found null"},
        {"\"list_boxed\":[null]", "list_boxed[0]: *found null"},
        {"\"by_string\":{\"a\":null}", "by_string[\"a\"]: *found null"},
    };
    static const char *const key[][2] = {{"{\"id\":null}", "line 1: id: *; give it a value"}};
    assert_fields_refused(DV_ERROR_VALUE, cases, COUNT(cases));
    assert_texts_refused(NEW_TABLE(Item, NULL), DV_ERROR_VALUE, key, COUNT(key));
}

TEST(bad_text_is_refused) {
    static const char *const cases[][2] = {
        {"\"one_string\":\"caf\351\"", "one_string: invalid UTF-8 at byte 4 of *"},
        {"\"list_string\":[\"\",\"\355\240\200\"]", "list_string[1]: invalid UTF-8*"},
        {"\"by_string\":{\"\300\200\":1}", "by_string: invalid UTF-8*"},
        {"\"one_string\":\"\\ud83d\"", "one_string: *half of a surrogate pair*"},
        {"\"one_string\":\"a\\u0000\"", "one_string: a string cannot contain a NUL character*"},
        {"\"by_string\":{\"\\u0000\":1}", "by_string: a string cannot contain a NUL character*"},
    };
    assert_fields_refused(DV_ERROR_VALUE, cases, COUNT(cases));
}

TEST(every_row_needs_a_key_of_its_own) {
    static const char *const items[][2] = {
        {"{\"id\":1}\n{\"name\":\"Axe\"}", "line 2: id: the key is missing*"},
        {"{\"id\":1}\n\n{\"id\":2}\n{\"id\":1.0}",
         "line 4: id: duplicate key 1: line 1 already has it"},
    };
    static const char *const words[][2] = {
        {"{\"text\":\"\"}", "line 1: text: the key is empty*"},
    };
    static const char *const stages[][2] = {
        {"{\"world\":\"a\",\"level\":1}", "line 1: hard: the key is missing*"},
        {"{\"world\":\"a\",\"level\":1,\"hard\":true}\n{\"world\":\"a\",\"level\":1,\"hard\":false}"
         "\n{\"world\":\"a\",\"level\":\"1\",\"hard\":true}",
         "line 3: *duplicate key (\"a\", 1, true): line 1 already has it"},
    };
    assert_texts_refused(NEW_TABLE(Item, NULL), DV_ERROR_KEY, items, COUNT(items));
    assert_texts_refused(NEW_TABLE(Word, NULL), DV_ERROR_KEY, words, COUNT(words));
    assert_texts_refused(NEW_TABLE(Stage, NULL), DV_ERROR_KEY, stages, COUNT(stages));
}

TEST(an_error_has_its_line_and_path_apart) {
    static const char text[] =
        "\n\n\n\n\n\n\n\n\n\n\n{\"id\":1,\"rewards\":[{},{},{\"rarity\":\"EPCI\"}]}";
    TB_Item *table = TB_Item_New(NULL);
    dv_error error;
    assert_false(TB_Item_LoadFromJson(table, BYTES(text), DV_LOAD_REPLACE, &error));
    assert_error(&error, DV_ERROR_VALUE,
                 "line 12: rewards[2].rarity: unknown Rarity \"EPCI\" (did you mean \"EPIC\"?)");
    assert_int_equal(error.line, 12);
    assert_string_equal(error.path, "rewards[2].rarity");
    TB_Item_Free(table);
}

/* The row loads, and the wire format keeps it, but JSON has no spelling for it. */
static void assert_not_saved(const Sample_Everything *row, dv_error_code code,
                             const char *message) {
    static save_function *const saves[] = {dv_table_save_json, dv_table_save_asset};
    dv_table *table = NEW_TABLE(Everything, NULL);
    dv_buffer out = {0};
    dv_error error;
    assert_true(dv_table_load_json(table, BYTES("{\"id\":1}"), DV_LOAD_REPLACE, NULL));
    assert_true(dv_table_save_json(table, &out, NULL));
    assert_succeeded(dv_table_load_proto(table, row, &error), &error);
    for (size_t i = 0; i < COUNT(saves); i++) {
        assert_false(saves[i](table, &out, &error));
        assert_error(&error, code, message);
        assert_string_equal(out.data, "{\"id\":1}\n");
        assert_int_equal(dv_table_count(table), 2);
    }
    assert_succeeded(dv_table_save_base64(table, &out, &error) &&
                         dv_table_load_base64(table, out.data, out.size, DV_LOAD_REPLACE, &error),
                     &error);
    assert_false(dv_table_save_json(table, &out, &error));
    assert_error(&error, code, message);
    dv_buffer_free(&out);
    dv_table_free(table);
}

TEST(a_save_refuses_what_json_cannot_hold) {
    const Sample_Everything empty = Sample_Everything_INIT;
    Sample_Everything row = empty;
    row.one_float = NAN;
    assert_not_saved(&row, DV_ERROR_VALUE, "row 2: one_float: NaN cannot be saved*");

    row = empty;
    row.list_double = (double[]){1, -INFINITY};
    row.n_list_double = 2;
    assert_not_saved(&row, DV_ERROR_VALUE, "row 2: list_double[1]: infinity cannot be saved*");

    row = empty;
    row.one_enum = (Sample_Rarity)7;
    assert_not_saved(&row, DV_ERROR_VALUE, "row 2: one_enum: *no name for the number 7");

    dv_timestamp time = dv_timestamp_INIT;
    time.nanos = -1;
    row = empty;
    row.time = &time;
    assert_not_saved(&row, DV_ERROR_VALUE, "row 2: time: invalid Timestamp*");

    dv_duration duration = dv_duration_INIT;
    duration.seconds = 1;
    duration.nanos = -1;
    row = empty;
    row.duration = &duration;
    assert_not_saved(&row, DV_ERROR_VALUE, "row 2: duration: invalid Duration*");
}

TEST(a_save_refuses_unknown_protobuf_fields_at_any_depth) {
    ProtobufCMessageUnknownField unknown = {200, PROTOBUF_C_WIRE_TYPE_VARINT, 1, (uint8_t[]){1}};
    Sample_Everything row = Sample_Everything_INIT;
    Sample_Reward reward = Sample_Reward_INIT;
    dv_timestamp time = dv_timestamp_INIT;
    dv_int32_value boxed = dv_int32_value_INIT;
    ProtobufCMessage *const holders[] = {&row.base, &reward.base, &time.base, &boxed.base};
    row.one_message = &reward;
    row.time = &time;
    row.boxed_int32 = &boxed;
    for (size_t i = 0; i < COUNT(holders); i++) {
        holders[i]->unknown_fields = &unknown;
        holders[i]->n_unknown_fields = 1;
        assert_not_saved(&row, DV_ERROR_FIELD, "row 2: *unknown protobuf field number 200*");
        holders[i]->n_unknown_fields = 0;
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_must_be_one_object),
        cmocka_unit_test(malformed_json_is_refused),
        cmocka_unit_test(unknown_and_repeated_keys_are_refused),
        cmocka_unit_test(a_wrong_type_is_refused),
        cmocka_unit_test(a_value_out_of_range_is_refused),
        cmocka_unit_test(null_is_refused_unless_the_field_allows_it),
        cmocka_unit_test(bad_text_is_refused),
        cmocka_unit_test(every_row_needs_a_key_of_its_own),
        cmocka_unit_test(an_error_has_its_line_and_path_apart),
        cmocka_unit_test(a_save_refuses_what_json_cannot_hold),
        cmocka_unit_test(a_save_refuses_unknown_protobuf_fields_at_any_depth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
