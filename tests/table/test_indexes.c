/* What GetBy and FindBy find, and the hashes that baked tables depend on. */
#include "Shop.g.h"
#include "formats/helpers.h"
#include "table/tag.h"

#include <stdio.h>

static TB_Folder *load_folders(const char *json) {
    TB_Folder *table = TB_Folder_New(NULL);
    dv_error error;
    assert_succeeded(TB_Folder_LoadFromJson(table, TEXT(json), DV_LOAD_REPLACE, &error), &error);
    return table;
}

TEST(a_plain_field_is_indexed_by_the_value_that_it_reads_as) {
    TB_Folder *table = load_folders("{\"id\":1}\n{\"id\":2,\"shelf\":\"FRONT\",\"depth\":0}\n"
                                    "{\"id\":3,\"shelf\":\"BACK\",\"code\":\"c\"}\n");
    assert_int_equal(TB_Folder_FindByShelf(table, Shop_Shelf_FRONT).count, 2);
    assert_int_equal(TB_Folder_FindByDepth(table, 0).count, 1); /* it is `optional` */
    assert_int_equal(TB_Folder_FindByCode(table, "").count, 2);
    assert_null(TB_Folder_GetByCode(table, "")); /* an unset field takes no unique value */
    Shop_Folder row = Shop_Folder_INIT;
    row.id = 3;
    row.shelf = Shop_Shelf_FRONT;
    assert_true(TB_Folder_LoadProto(table, &row, NULL));
    assert_int_equal(TB_Folder_FindByShelf(table, Shop_Shelf_FRONT).count, 3);
    assert_int_equal(TB_Folder_FindByShelf(table, Shop_Shelf_BACK).count, 0);
    TB_Folder_Free(table);
}

TEST(a_nested_message_of_the_rows_own_type_is_not_found) {
    TB_Folder *table = load_folders(
        "{\"id\":1,\"code\":\"a\",\"folders\":[{\"code\":\"b\",\"shelf\":\"BACK\"}]}\n");
    assert_ptr_equal(TB_Folder_GetByCode(table, "a"), TB_Folder_At(table, 0));
    assert_null(TB_Folder_GetByCode(table, "b"));
    assert_int_equal(TB_Folder_FindByCode(table, "b").count, 0);
    assert_int_equal(TB_Folder_FindByShelf(table, Shop_Shelf_BACK).count, 0);
    dv_error error;
    assert_false(
        TB_Folder_LoadFromJson(table, TEXT("{\"id\":2,\"code\":\"b\"}"), DV_LOAD_MERGE, &error));
    assert_int_equal(error.code, DV_ERROR_RULE);
    assert_true(TB_Folder_LoadFromJson(
        table, TEXT("{\"id\":1,\"code\":\"b\",\"folders\":[{\"code\":\"a\"}]}"), DV_LOAD_MERGE,
        NULL));
    assert_null(TB_Folder_GetByCode(table, "a"));
    assert_ptr_equal(TB_Folder_GetByCode(table, "b"), TB_Folder_At(table, 0));
    TB_Folder_Free(table);
}

/* These two have the same tag. */
#define ONE "c70971"
#define OTHER "c77823"

TEST(values_with_one_tag_stay_apart) {
    assert_int_equal(dv_value_tag(dv_string_key(ONE)), dv_value_tag(dv_string_key(OTHER)));
    TB_Folder *table = load_folders("{\"id\":1,\"code\":\"" ONE "\"}");
    assert_null(TB_Folder_GetByCode(table, OTHER));
    assert_int_equal(TB_Folder_FindByCode(table, OTHER).count, 0);
    for (dv_load_mode mode = DV_LOAD_REPLACE; mode <= DV_LOAD_MERGE; mode++) {
        assert_true(TB_Folder_LoadFromJson(
            table, TEXT("{\"id\":1,\"code\":\"" ONE "\"}\n{\"id\":2,\"code\":\"" OTHER "\"}"), mode,
            NULL));
        assert_int_equal(TB_Folder_GetByCode(table, ONE)->id, 1);
        assert_int_equal(TB_Folder_GetByCode(table, OTHER)->id, 2);
        assert_int_equal(TB_Folder_FindByCode(table, OTHER).count, 1);
    }
    TB_Folder_Free(table);

    TB_Seller *sellers = TB_Seller_New(NULL);
    assert_true(TB_Seller_LoadFromJson(
        sellers, TEXT("{\"name\":\"" ONE "\"}\n{\"name\":\"" OTHER "\"}"), DV_LOAD_REPLACE, NULL));
    assert_string_equal(TB_Seller_Get(sellers, ONE)->name, ONE);
    assert_string_equal(TB_Seller_Get(sellers, OTHER)->name, OTHER);
    TB_Seller_Free(sellers);
}

/* The numbers were worked out in Python. If they must change, so must DV_VIEW_VERSION. */
TEST(tags_are_the_same_on_every_platform) {
    assert_int_equal(dv_id_tag(1001), 0xEA4DD544);
    assert_int_equal(dv_value_tag(dv_integer_key(-5)), 0x240031EC);
    assert_int_equal(dv_value_tag(dv_string_key("axe")), 0x1BCD9753);
    assert_int_equal(dv_value_tag(dv_string_key("sword")), 0x78F71FDF);
    assert_int_equal(dv_value_tag(dv_string_key("great épée")), 0x9A756FDD);
    assert_int_equal(dv_value_tag(dv_string_key("a name of more than 24 bytes")), 0x68CCB4C6);
}

/* Refuses each allocation of merges that make the table grow. */
static void assert_all_outlasts_failures(const dv_table_schema *schema, const char *format) {
    counting_allocator counter = {0};
    dv_table *table =
        dv_table_new(schema, &(dv_options){.allocator = counting_allocator_hooks(&counter)});
    for (size_t count = 0; count < 140; count++) {
        char line[48];
        snprintf(line, sizeof line, format, (int)count);
        dv_rows before = dv_table_all(table);
        for (size_t turn = 1;; turn++) {
            counter.fail_at = counter.calls + turn;
            if (dv_table_load_json(table, TEXT(line), DV_LOAD_MERGE, NULL))
                break;
            assert_ptr_equal(dv_table_all(table).rows, before.rows);
            assert_int_equal(dv_table_all(table).count, count);
        }
    }
    assert_true(counter.refusals > 140);
    dv_table_free(table);
    assert_int_equal(counter.live_bytes, 0);
}

TEST(the_array_of_all_rows_outlasts_a_merge_that_fails) {
    assert_all_outlasts_failures(&Shop_TB_Seller_schema, "{\"name\":\"n%d\"}");
    assert_all_outlasts_failures(&Shop_TB_Level_schema, "{\"id\":%d}");
}

static size_t bytes_of_sales(unsigned count) {
    counting_allocator counter = {0};
    dv_buffer json = new_buffer();
    for (unsigned i = 1; i <= count; i++) {
        char line[48];
        append(&json, line, (size_t)snprintf(line, sizeof line, "{\"id\":%u}\n", i));
    }
    TB_Sale *table = TB_Sale_New(&(dv_options){.allocator = counting_allocator_hooks(&counter)});
    assert_true(TB_Sale_LoadFromJson(table, json.data, json.size, DV_LOAD_REPLACE, NULL));
    size_t bytes = counter.live_bytes;
    TB_Sale_Free(table);
    dv_buffer_free(&json);
    return bytes;
}

/* A pointer and a row number, and the unused end of the arena, which is at most an eighth. */
TEST(a_row_costs_little_beside_its_struct) {
    const size_t aligned_struct = (sizeof(Shop_Sale) + 7) / 8 * 8;
    const size_t row = aligned_struct + sizeof(void *) + sizeof(uint32_t);
    assert_in_range(bytes_of_sales(0), 1, 768);
    assert_in_range(bytes_of_sales(1100), 1100 * row, 1100 * row * 9 / 8 + 2048);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plain_field_is_indexed_by_the_value_that_it_reads_as),
        cmocka_unit_test(a_nested_message_of_the_rows_own_type_is_not_found),
        cmocka_unit_test(values_with_one_tag_stay_apart),
        cmocka_unit_test(tags_are_the_same_on_every_platform),
        cmocka_unit_test(the_array_of_all_rows_outlasts_a_merge_that_fails),
        cmocka_unit_test(a_row_costs_little_beside_its_struct),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
