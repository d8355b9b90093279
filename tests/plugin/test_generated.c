/* Generated types and functions, as a game uses them. */
#include "Legacy.g.h"
#include "Shop.g.h"
#include "support/support.h"
#include "support/unit.h"

#include <string.h>

static const char items[] =
    "{\"id\":1,\"code\":\"axe\",\"Rarity\":\"EPIC\",\"search_tags\":[\"new\",\"iron\"],"
    "\"price\":{\"currency\":\"gold\",\"amount\":5},\"stats\":{\"dex\":2,\"str\":7},"
    "\"offers\":{\"3\":{},\"18446744073709551615\":{\"amount\":9}},\"element\":\"ICE\","
    "\"serial\":\"18446744073709551615\",\"tradable\":true}\n"
    "{\"id\":-2,\"code\":\"bow\",\"Rarity\":\"EPIC\",\"search_tags\":[\"new\"],\"price\":{}}\n";

static const char drops[] =
    "{\"monster\":\"orc\",\"rarity\":\"rare\",\"table\":\"7\",\"item\":1,\"bonus\":[\"-2\",\"1\"],"
    "\"by_season\":{\"winter\":-2},\"pity\":1,\"key_item\":-2}\n"
    "{\"monster\":\"orc\",\"rarity\":\"EPIC\",\"table\":\"7\",\"level\":\"1\"}\n";

static Shop_Tables load_shop(void) {
    Shop_Tables shop;
    dv_error error;
    if (!Shop_Bootstrap_Init(&shop, NULL, &error) ||
        !TB_Item_LoadFromJson(shop.Item, BYTES(items), DV_LOAD_REPLACE, &error) ||
        !TB_Loot_LoadFromJson(shop.Loot, BYTES(drops), DV_LOAD_REPLACE, &error))
        fail_msg("%s", error.message);
    return shop;
}

TEST(a_row_has_typed_members) {
    Shop_Tables shop = load_shop();
    const Shop_Item *axe = TB_Item_Get(shop.Item, 1);
    assert_ptr_equal(axe, TB_Item_At(shop.Item, 0));
    assert_string_equal(Shop_Rarity_Name(axe->rarity), "EPIC");
    assert_null(Shop_Rarity_Name((Shop_Rarity)3));
    assert_string_equal(Base_Element_Name(Base_Element_NONE), "NONE");
    assert_int_equal(axe->n_search_tags, 2);
    assert_string_equal(axe->search_tags[1], "iron");
    assert_int_equal(axe->price->amount, 5);
    assert_int_equal(axe->effect_case, Shop_Item_EffectCase_element);
    assert_true(axe->element == Base_Element_ICE);
    assert_false(axe->has_crit);
    assert_string_equal(axe->icon, "");
    assert_null(axe->since);
    Shop_Bootstrap_Shutdown(&shop);
}

TEST(keys_indexes_and_maps_find_rows) {
    Shop_Tables shop = load_shop();
    const Shop_Item *axe = TB_Item_At(shop.Item, 0);
    const Shop_Item *bow = TB_Item_At(shop.Item, 1);
    assert_ptr_equal(TB_Item_Get(shop.Item, -2), bow);
    assert_null(TB_Item_Get(shop.Item, 3));
    assert_ptr_equal(TB_Loot_Get(shop.Loot, "orc", Shop_Rarity_EPIC, 7), TB_Loot_At(shop.Loot, 1));
    assert_null(TB_Loot_Get(shop.Loot, "orc", Shop_Rarity_COMMON, 7));
    assert_ptr_equal(TB_Item_GetByCode(shop.Item, "bow"), bow);
    assert_ptr_equal(TB_Item_GetBySerial(shop.Item, UINT64_MAX), axe);

    const TB_Item_Rows epic = TB_Item_FindByRarity(shop.Item, Shop_Rarity_PURPLE);
    assert_int_equal(epic.count, 2);
    assert_ptr_equal(epic.rows[1], bow);
    assert_int_equal(TB_Item_FindBySearchTags(shop.Item, "iron").count, 1);
    assert_int_equal(TB_Item_FindByTradable(shop.Item, true).count, 1);

    assert_int_equal(Shop_Item_FindStats(axe, "str")->value, 7);
    assert_int_equal(Shop_Item_FindOffers(axe, UINT64_MAX)->value->amount, 9);
    assert_null(Shop_Item_FindStats(axe, "int"));
    assert_null(Shop_Item_FindStats(bow, "str"));
    Shop_Bootstrap_Shutdown(&shop);
}

TEST(references_lead_to_rows_or_to_null) {
    Shop_Tables shop = load_shop();
    const Shop_Item *axe = TB_Item_At(shop.Item, 0);
    const Shop_Item *bow = TB_Item_At(shop.Item, 1);
    const Shop_Drop *full = TB_Loot_At(shop.Loot, 0);
    const Shop_Drop *bare = TB_Loot_At(shop.Loot, 1);
    assert_ptr_equal(Shop_Drop_FollowItem(full, shop.Item), axe);
    assert_ptr_equal(Shop_Drop_FollowBonus(full, 0, shop.Item), bow);
    assert_ptr_equal(Shop_Drop_FollowBySeason(full, "winter", shop.Item), bow);
    assert_ptr_equal(Shop_Drop_FollowPity(full, shop.Item), axe);
    assert_ptr_equal(Shop_Drop_FollowKeyItem(full, shop.Item), bow);

    // An unset reference does not lead to the row whose key is 0.
    assert_true(TB_Item_LoadFromJson(shop.Item, BYTES("{\"id\":0}"), DV_LOAD_MERGE, NULL));
    assert_null(Shop_Drop_FollowItem(bare, shop.Item));
    assert_null(Shop_Drop_FollowBonus(full, 2, shop.Item));
    assert_null(Shop_Drop_FollowBySeason(full, "summer", shop.Item));
    assert_null(Shop_Drop_FollowPity(bare, shop.Item));
    assert_null(Shop_Drop_FollowKeyItem(bare, shop.Item));
    TB_Item_Clear(shop.Item);
    assert_null(Shop_Drop_FollowItem(full, shop.Item));
    Shop_Bootstrap_Shutdown(&shop);
}

TEST(references_cross_domains) {
    Shop_Tables shop = load_shop();
    TB_Currency *currencies = TB_Currency_New(NULL);
    TB_Currency *none = TB_Currency_New(NULL);
    assert_true(
        TB_Currency_LoadFromJson(currencies, BYTES("{\"code\":\"gold\"}"), DV_LOAD_MERGE, NULL));
    assert_ptr_equal(Shop_Item_Price_FollowCurrency(TB_Item_At(shop.Item, 0)->price, currencies),
                     TB_Currency_Get(currencies, "gold"));
    assert_null(Shop_Item_Price_FollowCurrency(TB_Item_At(shop.Item, 1)->price, currencies));

    dv_error error;
    dv_table *const others[] = {TB_Currency_AsContainer(currencies), TB_Currency_AsContainer(none)};
    if (!Shop_Bootstrap_CheckRefs(&shop, &others[0], 1, &error))
        fail_msg("%s", error.message);
    assert_false(Shop_Bootstrap_CheckRefs(&shop, &others[1], 1, &error));
    assert_int_equal(error.code, DV_ERROR_REFERENCE);
    TB_Currency_Free(currencies);
    TB_Currency_Free(none);
    Shop_Bootstrap_Shutdown(&shop);
}

TEST(each_save_has_its_load) {
    Shop_Tables shop = load_shop();
    TB_Item *copy = TB_Item_New(NULL);
    dv_buffer text = {0};
    assert_true(TB_Item_SaveToBase64(shop.Item, &text, NULL));
    assert_true(TB_Item_LoadFromBase64(copy, text.data, text.size, DV_LOAD_REPLACE, NULL));
    assert_true(TB_Item_SaveToAsset(copy, &text, NULL));
    TB_Item_Clear(copy);
    assert_int_equal(TB_Item_Count(copy), 0);
    assert_true(TB_Item_LoadFromAsset(copy, text.data, text.size, DV_LOAD_REPLACE, NULL));
    assert_true(TB_Item_SaveToJson(copy, &text, NULL));
    assert_string_equal(text.data, items);

    dv_error error;
    assert_false(TB_Item_LoadFile(copy, "absent.json", DV_LOAD_REPLACE, &error));
    assert_int_equal(error.code, DV_ERROR_IO);
    assert_false(Shop_Bootstrap_LoadDirectory(&shop, "absent", &error));
    assert_int_equal(error.code, DV_ERROR_IO);
    dv_buffer_free(&text);
    TB_Item_Free(copy);
    Shop_Bootstrap_Shutdown(&shop);
}

TEST(a_row_is_a_protobuf_c_message) {
    Shop_Tables shop = load_shop();
    const Shop_Item *axe = TB_Item_At(shop.Item, 0);
    uint8_t wire[256];
    assert_true(protobuf_c_message_check(&axe->base));
    assert_true(protobuf_c_message_get_packed_size(&axe->base) <= sizeof wire);
    const size_t size = protobuf_c_message_pack(&axe->base, wire);
    ProtobufCMessage *copy = protobuf_c_message_unpack(&Shop_Item_descriptor, NULL, size, wire);
    assert_true(rows_equal(&Shop_Item_schema, axe, copy, COMPARE_EXACTLY, NULL));
    protobuf_c_message_free_unpacked(copy, NULL);
    Shop_Bootstrap_Shutdown(&shop);

    const ProtobufCMessageDescriptor *item = &Shop_Item_descriptor;
    assert_string_equal(protobuf_c_message_descriptor_get_field(item, 1000)->name, "tradable");
    assert_int_equal(protobuf_c_message_descriptor_get_field_by_name(item, "rarity")->id, 4);
    assert_int_equal(protobuf_c_message_descriptor_get_field_by_name(item, "resists")->flags,
                     PROTOBUF_C_FIELD_FLAG_PACKED);
    assert_int_equal(protobuf_c_message_descriptor_get_field_by_name(item, "levels")->flags, 0);
    const ProtobufCEnumDescriptor *rarity = &Shop_Rarity_descriptor;
    assert_string_equal(protobuf_c_enum_descriptor_get_value(rarity, 2)->name, "EPIC");
    assert_int_equal(protobuf_c_enum_descriptor_get_value_by_name(rarity, "PURPLE")->value, 2);
}

TEST(init_holds_the_defaults_and_sets_nothing) {
    const Legacy_Setting row = Legacy_Setting_INIT;
    assert_int_equal(protobuf_c_message_get_packed_size(&row.base), 0);
    assert_true(row.least32 == INT32_MIN && row.least64 == INT64_MIN);
    assert_true(row.most32 == UINT32_MAX && row.most64 == UINT64_MAX);
    assert_true(row.tenth == (float)0.1 && row.low == -INFINITY && isnan(row.unknown));
    assert_true(row.tiny > 0 && row.on);
    assert_true(row.mode == Legacy_Mode_SECOND && row.last == Legacy_Mode_GREATEST);
    assert_string_equal(row.motto, "*/ \"$a$\" ?\?/ \\ \xc3\xa9"
                                   "1\n");
    assert_int_equal(row.salt.len, 3);
    assert_memory_equal(row.salt.data, ((uint8_t[]){0, 0xff, '1'}), 3);
    assert_string_equal(row.blank, "");
    assert_null(row.none); // protobuf-c would merge into it
}

TEST(odd_names_stay_data) {
    Legacy_Setting row = Legacy_Setting_INIT;
    row.id = 1;
    row.mode = Legacy_Mode_ODD;
    row.motto = "x";
    row.class_ = 2;
    row.base_ = 3;
    row.has_shield = true;
    row.has_shield_ = true;
    row.errno_ = 4;
    row.min = 5;
    TB_Setting *table = TB_Setting_New(NULL);
    dv_buffer json = {0};
    assert_true(TB_Setting_LoadProto(table, &row, NULL));
    assert_true(TB_Setting_SaveToJson(table, &json, NULL));
    assert_string_equal(json.data,
                        "{\"id\":\"1\",\"mode\":\"a \\\"b\\\" */ $c$ ?\?/ \xeb\xb6\x88\","
                        "\"m\\\"$o$\\\\?\?/\":\"x\",\"class\":2,\"base\":3,"
                        "\"has_shield\":true,\"shield\":0,\"errno\":4,\"min\":5}\n");
    dv_buffer_free(&json);
    TB_Setting_Free(table);
}

TEST(shutdown_is_safe_twice_and_after_a_failed_init) {
    bool ok = false;
    size_t fail_at = 0;
    while (!ok) {
        counting_allocator counter = {.fail_at = ++fail_at};
        const dv_options options = {.allocator = counting_allocator_hooks(&counter)};
        Shop_Tables shop;
        memset(&shop, 0xAB, sizeof shop);
        ok = Shop_Bootstrap_Init(&shop, &options, NULL);
        assert_true(ok ? shop.Item && shop.Note : !shop.Item && !shop.Note);
        Shop_Bootstrap_Shutdown(&shop);
        Shop_Bootstrap_Shutdown(&shop);
        assert_int_equal(counter.live_blocks, 0);
    }
    assert_true(fail_at > 3);
    Shop_Bootstrap_Shutdown(NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_row_has_typed_members),
        cmocka_unit_test(keys_indexes_and_maps_find_rows),
        cmocka_unit_test(references_lead_to_rows_or_to_null),
        cmocka_unit_test(references_cross_domains),
        cmocka_unit_test(each_save_has_its_load),
        cmocka_unit_test(a_row_is_a_protobuf_c_message),
        cmocka_unit_test(init_holds_the_defaults_and_sets_nothing),
        cmocka_unit_test(odd_names_stay_data),
        cmocka_unit_test(shutdown_is_safe_twice_and_after_a_failed_init),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
