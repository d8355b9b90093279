/* Seeded random rows through every format and back. DEVIAN_TEST_SEED and DEVIAN_TEST_ROWS vary
 * the run. */
#include "helpers.h"

#include <inttypes.h>

static const struct format {
    save_function *save;
    load_function *load;
    row_comparison comparison;
} formats[] = {
    {dv_table_save_json, dv_table_load_json, COMPARE_EXACTLY},
    {dv_table_save_base64, dv_table_load_base64, COMPARE_AS_WIRE},
    {dv_table_save_asset, dv_table_load_asset, COMPARE_EXACTLY},
};

static dv_buffer save(const dv_table *table, const struct format *format) {
    dv_buffer saved = {0};
    dv_error error;
    assert_succeeded(format->save(table, &saved, &error), &error);
    assert_int_equal(strlen(saved.data), saved.size);
    return saved;
}

/* The rows come back, save to the same bytes again, and leave no memory behind. */
static void assert_comes_back(const dv_table *table, const struct format *format,
                              unsigned threads) {
    counting_allocator counter = {0};
    dv_options options = {.allocator = counting_allocator_hooks(&counter), .threads = threads};
    dv_table *copy = dv_table_new(dv_table_get_schema(table), &options);
    dv_buffer saved = save(table, format);
    dv_error error;
    row_difference difference;
    assert_succeeded(
        load_exact_copy(copy, format->load, saved.data, saved.size, DV_LOAD_REPLACE, &error),
        &error);
    if (!tables_equal(table, copy, format->comparison, &difference))
        fail_msg("format %d changed %s", (int)(format - formats), difference.path);
    dv_buffer again = save(copy, format);
    assert_int_equal(strcmp(again.data, saved.data), 0);
    dv_buffer_free(&saved);
    dv_buffer_free(&again);
    dv_table_free(copy);
    assert_int_equal(counter.live_blocks, 0);
}

static void assert_round_trips(dv_table *table, size_t count) {
    const dv_message *type = dv_table_get_schema(table)->row;
    const uint64_t seed = setting_or("DEVIAN_TEST_SEED", 1);
    row_maker maker = {.random = {seed}};
    add_random_rows(table, &maker, count);
    assert_int_equal(dv_table_count(table), count);

    maker.random.state = seed;
    for (size_t i = 0; i < count; i++) {
        row_difference difference;
        if (!rows_equal(type, random_row(&maker, type, i), dv_table_at(table, i), COMPARE_EXACTLY,
                        &difference))
            fail_msg("LoadProto changed %s", difference.path);
        row_maker_release(&maker);
    }
    for (size_t i = 0; i < COUNT(formats); i++)
        assert_comes_back(table, &formats[i], 1);
    dv_table_free(table);
}

TEST(rows_of_every_field_kind_come_back) {
    size_t count = (size_t)setting_or("DEVIAN_TEST_ROWS", 300);
    assert_round_trips(NEW_TABLE(Everything, NULL), count);
    assert_round_trips(NEW_TABLE(Legacy, NULL), count);
}

TEST(rows_of_every_key_kind_come_back) {
    assert_round_trips(NEW_TABLE(Item, NULL), 100);
    assert_round_trips(NEW_TABLE(Word, NULL), 100);
    assert_round_trips(NEW_TABLE(Account, NULL), 100);
    assert_round_trips(NEW_TABLE(Stage, NULL), 100);
    assert_round_trips(NEW_TABLE(Line, NULL), 100);
    assert_round_trips(NEW_TABLE(Tier, NULL), 5);
    assert_round_trips(NEW_TABLE(Toggle, NULL), 2);
    assert_round_trips(NEW_TABLE(Item, NULL), 0);
}

TEST(rows_that_span_blocks_come_back_on_any_number_of_threads) {
    dv_table *table = NEW_TABLE(Everything, NULL);
    add_random_rows(table, &(row_maker){.random = {2}}, 1500);
    dv_buffer container = save_container(table);
    assert_in_range(container.data[9], 3, 9);
    for (size_t i = 0; i < COUNT(formats); i++)
        assert_comes_back(table, &formats[i], 3);
    dv_buffer_free(&container);
    dv_table_free(table);
}

/* FNV-1a */
static uint64_t checksum(const dv_buffer *text) {
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < text->size; i++)
        hash = (hash ^ (uint8_t)text->data[i]) * UINT64_C(0x100000001B3);
    return hash;
}

/* The Python tests have other programs read these same rows. The sums change only with the sample
 * schema, the row maker, or a zlib that compresses otherwise. */
TEST(every_platform_saves_the_same_bytes) {
    static const uint64_t expected[COUNT(formats)] = {
        UINT64_C(0x27DC6AADC960A75F), UINT64_C(0x577D8DC5156EEBFC), UINT64_C(0xEEF2690370F4ED69)};
    dv_table *table = NEW_TABLE(Everything, NULL);
    add_random_rows(table, &(row_maker){.random = {1}}, 200);
    for (size_t i = 0; i < COUNT(formats); i++) {
        dv_buffer saved = save(table, &formats[i]);
        if (checksum(&saved) != expected[i])
            fail_msg("format %d has the sum 0x%016" PRIX64, (int)i, checksum(&saved));
        dv_buffer_free(&saved);
    }
    dv_table_free(table);
}

TEST(the_comparison_sees_differences) {
    static const char *const cases[][3] = {
        {"{\"id\":1}", "{\"id\":1,\"one_string\":\"\"}", "[0].one_string"},
        {"{\"id\":1}", "{\"id\":1,\"list_bool\":[]}", "[0].list_bool"},
        {"{\"id\":1}", "{\"id\":1}\n{\"id\":2}", "[1]"},
        {"{\"id\":1,\"as_bool\":false}", "{\"id\":1,\"as_int64\":0}", "[0].as_int64"},
        {"{\"id\":1,\"list_message\":[{\"amount\":1}]}",
         "{\"id\":1,\"list_message\":[{\"amount\":2}]}", "[0].list_message[0].amount"},
    };
    dv_table *left = NEW_TABLE(Everything, NULL);
    dv_table *right = NEW_TABLE(Everything, NULL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        row_difference difference;
        assert_true(dv_table_load_json(left, TEXT(cases[i][0]), DV_LOAD_REPLACE, NULL));
        assert_true(dv_table_load_json(right, TEXT(cases[i][1]), DV_LOAD_REPLACE, NULL));
        assert_false(tables_equal(left, right, COMPARE_EXACTLY, &difference));
        assert_string_equal(difference.path, cases[i][2]);
    }
    dv_table_free(left);
    dv_table_free(right);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_of_every_field_kind_come_back),
        cmocka_unit_test(rows_of_every_key_kind_come_back),
        cmocka_unit_test(rows_that_span_blocks_come_back_on_any_number_of_threads),
        cmocka_unit_test(every_platform_saves_the_same_bytes),
        cmocka_unit_test(the_comparison_sees_differences),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
