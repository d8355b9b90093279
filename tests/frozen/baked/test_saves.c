/* The frozen baked tables hold the rows of the files that they were baked from. */
#include "Flash.g.h"
#include "support/support.h"
#include "support/unit.h"

static void assert_holds(const dv_table *baked, const char *path) {
    dv_table *loaded = dv_table_new(dv_table_get_schema(baked), NULL);
    assert_true(dv_table_load_file(loaded, path, DV_LOAD_REPLACE, NULL));
    assert_true(tables_equal(loaded, baked, COMPARE_EXACTLY, NULL));
    dv_buffer expected = {0};
    dv_buffer found = {0};
    assert_true(dv_table_save_asset(loaded, &expected, NULL));
    assert_true(dv_table_save_asset(baked, &found, NULL));
    assert_string_equal(found.data, expected.data);
    dv_buffer_free(&expected);
    dv_buffer_free(&found);
    dv_table_free(loaded);
}

TEST(each_table_saves_as_its_file_does) {
    const Flash_Tables *tables = Flash_Bootstrap_Baked();
    assert_holds(TB_Item_AsConstContainer(tables->Item), FROZEN_DATA "/Item.json");
    assert_holds(TB_Level_AsConstContainer(tables->Level), FROZEN_DATA "/Level.json");
    assert_holds(TB_Monster_AsConstContainer(tables->Monster), FROZEN_DATA "/Monster.json");
    assert_holds(TB_Stage_AsConstContainer(tables->Stage), FROZEN_DATA "/Stage.json");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_table_saves_as_its_file_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
