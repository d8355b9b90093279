/* Protobuf rows that other writers, or damage, produce. */
#include "helpers.h"

/* Tags of Everything. Each is a literal of its own, so that a letter may follow it. */
#define ONE_INT32 "\x10"
#define ONE_UINT32 "\x18"
#define ONE_SINT32 "\x20"
#define ONE_BOOL "\x70"
#define ONE_STRING "\x7A"
#define NOTHING "\x9A\x01"
#define LIST_INT32 "\xCA\x01"
#define LIST_INT32_UNPACKED "\xC8\x01"
#define LIST_FLOAT "\x9A\x02"
#define LIST_BOOL "\xAA\x02"
#define BY_SINT32 "\xEA\x02"
#define BY_SFIXED32 "\xFA\x02"
#define AS_STRING "\xBA\x03"
#define AS_INT64 "\xC0\x03"
#define AS_MESSAGE "\xEA\x03"
#define BOXED_STRING "\xCA\x04"
#define TREE "\xF2\x04"

#define MINUS_ONE "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x01"

typedef struct accepted {
    const char *row;
    size_t size;
    const char *fields; /* of the row, after its key */
} accepted;

static void assert_accepted(const accepted *cases, size_t count) {
    dv_table *table = NEW_TABLE(Everything, NULL);
    for (size_t i = 0; i < count; i++) {
        dv_buffer json = new_buffer();
        append(&json, BYTES("{\"id\":0"));
        append(&json, TEXT(cases[i].fields));
        append(&json, BYTES("}\n"));
        assert_loads(table, load_row, cases[i].row, cases[i].size, json.data);
        dv_buffer_free(&json);
    }
    dv_table_free(table);
}

TEST(every_legal_encoding_loads) {
    static const accepted cases[] = {
        {BYTES(""), ""},
        {BYTES(ONE_INT32 "\x00"), ",\"one_int32\":0"},
        {BYTES(ONE_INT32 MINUS_ONE), ",\"one_int32\":-1"},
        {BYTES(ONE_INT32 "\xFF\xFF\xFF\xFF\x0F"), ",\"one_int32\":-1"},
        {BYTES("\x90\x80\x80\x80\x00\x85\x80\x80\x80\x80\x80\x00"), ",\"one_int32\":5"},
        {BYTES(ONE_INT32 "\x01" ONE_INT32 "\x02"), ",\"one_int32\":2"},
        {BYTES(ONE_BOOL "\x80\x80\x80\x80\x10"), ",\"one_bool\":true"},
        {BYTES(ONE_STRING "\x80\x80\x80\x80\x00"), ",\"one_string\":\"\""},
        {BYTES(NOTHING "\x00"), ",\"nothing\":{}"},
        {BYTES(LIST_INT32 "\x00" LIST_FLOAT "\x00"), ""},
        {BYTES(LIST_INT32 "\x02\x01\x02" LIST_INT32_UNPACKED "\x03" LIST_INT32 "\x00" LIST_INT32
                          "\x01\x04"),
         ",\"list_int32\":[1,2,3,4]"},
        {BYTES(LIST_BOOL "\x05\x02\x80\x00\x80\x01"), ",\"list_bool\":[true,false,true]"},
        {BYTES(BY_SINT32 "\x04\x08\x02\x10\x01" BY_SINT32 "\x00" BY_SINT32 "\x04\x10\x02\x08\x02"),
         ",\"by_sint32\":{\"0\":\"COMMON\",\"1\":\"EPIC\"}"},
        {BYTES(AS_STRING "\x01x" AS_STRING "\x01y"), ",\"as_string\":\"y\""},
        {BYTES(BOXED_STRING "\x00"), ",\"boxed_string\":\"\""},
    };
    assert_accepted(cases, COUNT(cases));
}

TEST(a_message_that_occurs_twice_is_merged) {
    static const accepted cases[] = {
        {BYTES(TREE "\x04\x08\x01\x40\x07" TREE "\x02\x40\x08"),
         ",\"tree\":{\"value\":1,\"marks\":[7,8]}"},
        {BYTES(TREE "\x04\x12\x02\x08\x01" TREE "\x04\x12\x02\x38\x05" TREE "\x00"),
         ",\"tree\":{\"next\":{\"value\":1,\"weight\":5}}"},
        {BYTES(TREE "\x03\x52\x01x" TREE "\x02\x52\x00"), ",\"tree\":{\"blob\":\"\"}"},
        {BYTES(TREE "\x0A\x1A\x08\x12\x02\x08\x01\x12\x02\x40\x02"),
         ",\"tree\":{\"children\":[{\"next\":{\"value\":1,\"marks\":[2]}}]}"},
        {BYTES(AS_MESSAGE "\x02\x08\x05" AS_MESSAGE "\x02\x18\x02"),
         ",\"as_message\":{\"amount\":5,\"rarity\":\"EPIC\"}"},
    };
    assert_accepted(cases, COUNT(cases));
}

TEST(merging_takes_memory_in_proportion) {
    const size_t times = 50000;
    counting_allocator counter = {.max_bytes = (size_t)32 << 20};
    TB_Everything *table =
        TB_Everything_New(&(dv_options){.allocator = counting_allocator_hooks(&counter)});
    dv_buffer row = new_buffer();
    dv_error error;
    append_times(&row, BYTES(TREE "\x02\x40\x07"), times);
    assert_succeeded(
        load_row(TB_Everything_AsContainer(table), row.data, row.size, DV_LOAD_REPLACE, &error),
        &error);
    assert_int_equal(TB_Everything_At(table, 0)->tree->n_marks, times);
    dv_buffer_free(&row);
    TB_Everything_Free(table);
}

TEST(a_bad_row_is_refused_with_its_field) {
    static const struct {
        const char *row;
        size_t size;
        dv_error_code code;
        const char *message;
    } cases[] = {
        {BYTES("\x80"), DV_ERROR_FORMAT, "row 1: bad protobuf: a field is cut off inside its tag"},
        {BYTES("\x80\x00\x01"), DV_ERROR_FORMAT, "row 1: bad protobuf: a field has the number 0"},
        {BYTES("\x88\x80\x80\x80\x10\x01"), DV_ERROR_FORMAT, "row 1: *tag has more than 32 bits"},
        {BYTES("\x0E"), DV_ERROR_FORMAT, "row 1: id: *field 1 has the unknown wire type 6"},
        {BYTES("\xA3\x06\xA4\x06"), DV_ERROR_FORMAT, "row 1: protobuf field 100 is a group, *"},
        {BYTES(ONE_INT32 "\x80"), DV_ERROR_FORMAT, "row 1: one_int32: *cut off inside its value"},
        {BYTES(ONE_INT32 "\x80" MINUS_ONE), DV_ERROR_FORMAT, "row 1: one_int32: * than 64 bits"},
        {BYTES("\x65\0\0\0"), DV_ERROR_FORMAT, "row 1: one_float: *is 4, but only 3 bytes follow"},
        {BYTES(ONE_STRING "\x05x"), DV_ERROR_FORMAT, "row 1: one_string: *field 15 is cut off: *"},
        {BYTES(ONE_STRING "\xFF\xFF\xFF\xFF\x0F"), DV_ERROR_FORMAT,
         "*length has more than 31 bits"},
        {BYTES("\x72\x01\x00"), DV_ERROR_FORMAT,
         "row 1: one_bool: wrong wire type: expected a varint for bool, found length-prefixed "
         "bytes"},
        {BYTES(LIST_INT32 "\x01\x01" LIST_INT32 "\x02\x01\x80"), DV_ERROR_FORMAT,
         "row 1: list_int32[2]: bad protobuf: a packed value is cut off"},
        {BYTES(LIST_FLOAT "\x05\0\0\0\0\0"), DV_ERROR_FORMAT, "row 1: list_float[1]: *is cut off"},
        {BYTES(ONE_INT32 "\x80\x80\x80\x80\x10"), DV_ERROR_VALUE,
         "row 1: one_int32: 4294967296 is out of range for int32"},
        {BYTES(ONE_UINT32 MINUS_ONE), DV_ERROR_VALUE, "row 1: one_uint32: -1 is out of range *"},
        {BYTES(ONE_SINT32 "\x81\x80\x80\x80\x10"), DV_ERROR_VALUE, "*: -2147483649 is out of *"},
        {BYTES(ONE_STRING "\x01\xFF"), DV_ERROR_VALUE, "row 1: one_string: *UTF-8*"},
        {BYTES(BOXED_STRING "\x03\x0A\x01\x00"), DV_ERROR_VALUE, "row 1: boxed_string: *NUL*"},
        {BYTES(TREE "\x07\x1A\x00\x1A\x03\x2A\x01\x00"), DV_ERROR_VALUE,
         "row 1: tree.children[1].label: *NUL*"},
        {BYTES(TREE "\x08\x22\x06\x0A\x01k\x12\x01\x08"), DV_ERROR_FORMAT,
         "row 1: tree.named[\"k\"].value: *cut*"},
        {BYTES(BY_SINT32 "\x03\x08\x03\x10"), DV_ERROR_FORMAT, "row 1: by_sint32[-2]: *cut*"},
        {BYTES(BY_SFIXED32 "\x06\x0D\xFE\xFF\xFF\xFF\x10"), DV_ERROR_FORMAT,
         "row 1: by_sfixed32[-2]: *cut*"},
        {BYTES(BY_SINT32 "\x00" BY_SINT32 "\x01\x08"), DV_ERROR_FORMAT, "row 1: by_sint32[1]: *"},
        {BYTES(AS_STRING "\x00" AS_INT64 "\x01"), DV_ERROR_FIELD, "row 1: *as_string*"},
        {BYTES(TREE "\x02\x2A\x00" TREE "\x02\x38\x01"), DV_ERROR_FIELD, "row 1: tree*label*"},
    };
    dv_table *table = NEW_TABLE(Everything, NULL);
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_refused(table, load_row, cases[i].row, cases[i].size, cases[i].code,
                       cases[i].message);
    dv_table_free(table);
}

TEST(a_key_that_is_left_out_is_zero_unless_it_is_a_string) {
    dv_table *tiers = NEW_TABLE(Tier, NULL);
    dv_table *toggles = NEW_TABLE(Toggle, NULL);
    dv_table *stages = NEW_TABLE(Stage, NULL);
    assert_loads(tiers, load_row, BYTES(""), "{\"rarity\":\"COMMON\"}\n");
    assert_loads(toggles, load_row, BYTES(""), "{\"state\":false}\n");
    assert_loads(stages, load_row, BYTES("\x0A\x01w"),
                 "{\"world\":\"w\",\"level\":\"0\",\"hard\":false}\n");
    assert_refused(stages, load_row, BYTES("\x10\x02"), DV_ERROR_KEY, "row 1: world: *");
    dv_table_free(tiers);
    dv_table_free(toggles);
    dv_table_free(stages);
}

TEST(reserved_fields_are_dropped_and_unknown_ones_on_request) {
    dv_table *strict = NEW_TABLE(Item, NULL);
    dv_table *relaxed = NEW_TABLE(Item, &(dv_options){.allow_unknown_fields = true});
    assert_loads(strict, load_row, BYTES("\x08\x01\x48\x05\x5A\x01\xFF"), "{\"id\":1}\n");
    assert_loads(relaxed, load_row, BYTES("\x08\x01\x60\x05"), "{\"id\":1}\n");
    dv_table_free(strict);
    dv_table_free(relaxed);
}

TEST(proto2_rows_need_their_required_fields) {
    dv_table *table = NEW_TABLE(Legacy, NULL);
    assert_loads(table, load_row, BYTES("\x08\x01\x10\x00\x72\x02\x0A\x00"),
                 "{\"id\":\"1\",\"enabled\":false,\"spare\":{\"name\":\"\"}}\n");
    assert_refused(table, load_row, BYTES("\x08\x01"), DV_ERROR_RULE, "row 1: enabled: *required*");
    assert_refused(table, load_row, BYTES("\x08\x01\x10\x00\x5A\x00"), DV_ERROR_RULE,
                   "row 1: parts[0].name: *required*");
    dv_table_free(table);
}

/* protobuf-c gives no reason, and "not a ..." stands for that: the check must get there first. */
TEST(whatever_passes_the_check_unpacks) {
    row_maker maker = {.random = {setting_or("DEVIAN_TEST_SEED", 1)}};
    dv_table *table = NEW_TABLE(Everything, NULL);
    size_t loaded = 0;
    for (uint64_t i = setting_or("DEVIAN_TEST_ROWS", 300) * 10; i > 0; i--) {
        static uint8_t row[1 << 20];
        dv_error error;
        const void *source = random_row(&maker, dv_table_get_schema(table)->row, 0);
        size_t size = protobuf_c_message_pack(source, row);
        if (i % 2)
            size += protobuf_c_message_pack(source, row + size);
        size_t at = 1 + random_below(&maker.random, size - 1);
        row[at] = (uint8_t)random_below(&maker.random, 256);
        if (load_row(table, (const char *)row, size, DV_LOAD_REPLACE, &error))
            loaded++;
        else
            assert_null(strstr(error.message, "bad protobuf: not a"));
        row_maker_release(&maker);
    }
    assert_true(loaded > 0);
    dv_table_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_legal_encoding_loads),
        cmocka_unit_test(a_message_that_occurs_twice_is_merged),
        cmocka_unit_test(merging_takes_memory_in_proportion),
        cmocka_unit_test(a_bad_row_is_refused_with_its_field),
        cmocka_unit_test(a_key_that_is_left_out_is_zero_unless_it_is_a_string),
        cmocka_unit_test(reserved_fields_are_dropped_and_unknown_ones_on_request),
        cmocka_unit_test(proto2_rows_need_their_required_fields),
        cmocka_unit_test(whatever_passes_the_check_unpacks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
