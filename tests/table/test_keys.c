/* Get, through each way that a table holds its keys. */
#include "formats/helpers.h"

#include <stdio.h>

static void merge_item(TB_Item *table, int32_t id) {
    Sample_Item row = Sample_Item_INIT;
    row.id = id;
    assert_true(TB_Item_LoadProto(table, &row, NULL));
}

static void load_items(TB_Item *table, int64_t first, int64_t step, int count) {
    dv_buffer json = new_buffer();
    for (int i = 0; i < count; i++) {
        char line[32];
        append(&json, line, (size_t)sprintf(line, "{\"id\":%ld}\n", (long)(first + i * step)));
    }
    assert_true(TB_Item_LoadFromJson(table, json.data, json.size, DV_LOAD_REPLACE, NULL));
    dv_buffer_free(&json);
}

static void assert_only_its_own_keys_are_found(TB_Item *table) {
    for (size_t i = 0; i < TB_Item_Count(table); i++) {
        const Sample_Item *row = TB_Item_At(table, i);
        assert_ptr_equal(TB_Item_Get(table, row->id), row);
        const Sample_Item *neighbour = TB_Item_Get(table, row->id ^ 1);
        assert_true(!neighbour || neighbour->id == (row->id ^ 1));
        assert_null(dv_table_get_integer(TB_Item_AsContainer(table), row->id + (INT64_C(1) << 32)));
    }
}

TEST(close_and_scattered_ids_survive_merges_inside_and_outside_their_range) {
    static const int64_t layouts[][2] = {
        {-300, 3}, {INT32_MIN, 2}, {INT32_MAX, -7}, {INT32_MIN, 21474836}, {0, 1 << 16}};
    static const int32_t added[] = {-1, 0, 1, -299, 5000, INT32_MIN + 1, INT32_MAX - 1, INT32_MAX};
    TB_Item *table = TB_Item_New(NULL);
    for (size_t i = 0; i < COUNT(layouts); i++) {
        load_items(table, layouts[i][0], layouts[i][1], 200);
        assert_int_equal(TB_Item_Count(table), 200);
        assert_only_its_own_keys_are_found(table);
        for (size_t j = 0; j < COUNT(added) + 300; j++) {
            int32_t id = j < COUNT(added) ? added[j] : 1000 + (int32_t)j;
            size_t count = TB_Item_Count(table) + !TB_Item_Get(table, id);
            merge_item(table, id);
            assert_int_equal(TB_Item_Count(table), count);
        }
        assert_only_its_own_keys_are_found(table);
    }
    TB_Item_Free(table);
}

TEST(strings_that_differ_in_one_place_or_in_length_are_apart) {
    enum { LONGEST = 40 };
    TB_Word *table = TB_Word_New(NULL);
    for (int pass = 0; pass < 2; pass++) {
        size_t position = 0;
        for (size_t size = 1; size <= LONGEST; size++) {
            for (size_t odd = 0; odd <= size; odd++) {
                char text[LONGEST + 1];
                memset(text, 'a', size);
                text[odd] = 'b';
                text[size] = '\0';
                Sample_Word row = Sample_Word_INIT;
                row.text = text;
                assert_ptr_equal(TB_Word_Get(table, text), TB_Word_At(table, position++));
                assert_true(TB_Word_LoadProto(table, &row, NULL));
            }
        }
        assert_int_equal(TB_Word_Count(table), position);
    }
    assert_null(TB_Word_Get(table, ""));
    assert_null(TB_Word_Get(table, NULL));
    TB_Word_Free(table);
}

TEST(string_keys_are_found_after_a_load_on_two_threads) {
    TB_Word *table = TB_Word_New(&(dv_options){.threads = 2});
    dv_buffer json = new_buffer();
    char line[48];
    for (int i = 0; i < 20000; i++)
        append(&json, line, (size_t)sprintf(line, "{\"text\":\"word %0*d\"}\n", i % 16, i));
    assert_true(TB_Word_LoadFromJson(table, json.data, json.size, DV_LOAD_REPLACE, NULL));
    for (int i = 0; i < 20000; i++) {
        sprintf(line, "word %0*d", i % 16, i);
        assert_ptr_equal(TB_Word_Get(table, line), TB_Word_At(table, (size_t)i));
    }
    assert_int_equal(TB_Word_Count(table), 20000);
    dv_buffer_free(&json);
    TB_Word_Free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(close_and_scattered_ids_survive_merges_inside_and_outside_their_range),
        cmocka_unit_test(strings_that_differ_in_one_place_or_in_length_are_apart),
        cmocka_unit_test(string_keys_are_found_after_a_load_on_two_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
