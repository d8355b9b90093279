/* A table that is only a view, as a baked one is, beside the loaded table that it was copied from.
 */
#include "Shop.g.h"
#include "formats/helpers.h"

#include <devian/dialect.h>
#include <stdlib.h>

/* On the heap, so that a sanitizer sees any read past the view. */
static void *view_of(const void *loaded) {
    dv_table_view *view = malloc(sizeof *view);
    assert_non_null(view);
    *view = *(const dv_table_view *)loaded;
    view->baked = dv_baked_view_1;
    return view;
}

static TB_Listing *load_listings(void) {
    TB_Listing *table = TB_Listing_New(NULL);
    assert_true(TB_Listing_LoadFromJson(
        table,
        BYTES("{\"id\":1,\"barcode\":7,\"tags\":[\"new\"]}\n{\"id\":2,\"shelf\":\"BACK\"}\n"),
        DV_LOAD_REPLACE, NULL));
    return table;
}

TEST(a_view_cannot_be_changed) {
    TB_Listing *loaded = load_listings();
    TB_Listing *baked = view_of(loaded);
    dv_table *container = TB_Listing_AsContainer(baked);
    dv_error errors[6];
    assert_false(TB_Listing_LoadFromJson(baked, BYTES("{\"id\":3}"), DV_LOAD_MERGE, &errors[0]));
    assert_false(TB_Listing_LoadFromBase64(baked, BYTES(""), DV_LOAD_REPLACE, &errors[1]));
    assert_false(TB_Listing_LoadFromAsset(baked, BYTES(""), DV_LOAD_REPLACE, &errors[2]));
    assert_false(TB_Listing_LoadFile(baked, "Listing.json", DV_LOAD_REPLACE, &errors[3]));
    assert_false(TB_Listing_LoadProto(baked, TB_Listing_At(loaded, 0), &errors[4]));
    assert_false(dv_domain_load_directory(&container, 1, ".", &errors[5]));
    for (size_t i = 0; i < COUNT(errors); i++) {
        assert_int_equal(errors[i].code, DV_ERROR_ARGUMENT);
        assert_string_equal(errors[i].reason,
                            "the table Listing is baked, so it cannot be changed");
    }
    TB_Listing_Clear(baked);
    TB_Listing_Free(baked);
    assert_int_equal(TB_Listing_All(baked).count, 2);
    assert_ptr_equal(TB_Listing_Get(baked, 2), TB_Listing_At(loaded, 1));
    assert_ptr_equal(TB_Listing_GetByBarcode(baked, 7), TB_Listing_At(loaded, 0));
    assert_ptr_equal(TB_Listing_FindByTags(baked, "new").rows[0], TB_Listing_At(loaded, 0));
    free(baked);
    TB_Listing_Free(loaded);
}

static bool save_hyve(const dv_table *table, dv_buffer *out, dv_error *error) {
    dv_hyve_output object = {.allocated = *out};
    bool ok = dv_hyve_write_row(table, dv_table_at(table, 1), DV_HYVE_META, &object, error);
    *out = object.allocated;
    return ok;
}

TEST(a_view_saves_the_same_bytes) {
    static bool (*const saves[])(const dv_table *, dv_buffer *, dv_error *) = {
        dv_table_save_json, dv_table_save_base64, dv_table_save_asset, save_hyve};
    TB_Listing *loaded = load_listings();
    TB_Listing *baked = view_of(loaded);
    for (size_t i = 0; i < COUNT(saves); i++) {
        dv_buffer expected = {0};
        dv_buffer found = {0};
        assert_true(saves[i](TB_Listing_AsConstContainer(loaded), &expected, NULL));
        assert_true(saves[i](TB_Listing_AsConstContainer(baked), &found, NULL));
        assert_string_equal(found.data, expected.data);
        dv_buffer_free(&expected);
        dv_buffer_free(&found);
    }
    free(baked);
    TB_Listing_Free(loaded);
}

TEST(references_are_checked_from_and_into_a_view) {
    Shop_Tables tables;
    TB_Item *items = TB_Item_New(NULL);
    dv_table *others[] = {TB_Item_AsContainer(items)};
    assert_true(Shop_Bootstrap_Init(&tables, NULL, NULL));
    assert_true(
        TB_Seller_LoadFromJson(tables.Seller, BYTES("{\"name\":\"Ann\"}"), DV_LOAD_REPLACE, NULL));
    assert_true(TB_Sale_LoadFromJson(
        tables.Sale, BYTES("{\"id\":1,\"seller\":\"Ann\"}\n{\"id\":2,\"seller\":\"Anne\"}"),
        DV_LOAD_REPLACE, NULL));
    Shop_Tables mixed = tables;
    mixed.Seller = view_of(tables.Seller);
    mixed.Sale = view_of(tables.Sale);
    dv_error error;
    assert_false(Shop_Bootstrap_CheckRefs(&mixed, others, 1, &error));
    assert_string_equal(error.message, "Sale: row 2: seller: \"Anne\" is not a key of the table "
                                       "Seller (did you mean \"Ann\"?)");
    free(mixed.Seller);
    free(mixed.Sale);
    Shop_Bootstrap_Shutdown(&tables);
    TB_Item_Free(items);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_view_cannot_be_changed),
        cmocka_unit_test(a_view_saves_the_same_bytes),
        cmocka_unit_test(references_are_checked_from_and_into_a_view),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
