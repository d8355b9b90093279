/* Generated code of schema version 2, on today's runtime. */
#include "Frozen.g.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <stdio.h>

static Frozen_Tables tables;

static int load(void **state) {
    (void)state;
    dv_error error;
    if (!Frozen_Bootstrap_Init(&tables, NULL, &error) ||
        !Frozen_Bootstrap_LoadDirectory(&tables, FROZEN_DATA, &error) ||
        !Frozen_Bootstrap_CheckRefs(&tables, NULL, 0, &error))
        fail_msg("%s", error.message);
    return 0;
}

static int unload(void **state) {
    (void)state;
    Frozen_Bootstrap_Shutdown(&tables);
    return 0;
}

static void a_save_gives_the_bytes_of_version_1(void **state) {
    (void)state;
    char content[4096];
    FILE *file = fopen(FROZEN_DATA "/Unit.base64", "rb");
    assert_non_null(file);
    content[fread(content, 1, sizeof content - 1, file)] = '\0';
    fclose(file);
    dv_buffer saved = {0};
    assert_true(dv_table_save_base64(TB_Unit_AsConstContainer(tables.Unit), &saved, NULL));
    assert_string_equal(saved.data, content);
    dv_buffer_free(&saved);
}

static void lookups_find_rows(void **state) {
    (void)state;
    TB_Unit_Rows units = TB_Unit_All(tables.Unit);
    assert_int_equal(units.count, 2);
    assert_ptr_equal(TB_Unit_Get(tables.Unit, -9007199254740993), units.rows[0]);
    assert_ptr_equal(TB_Unit_GetByName(tables.Unit, "Bat"), units.rows[1]);
    assert_int_equal(TB_Unit_FindByTags(tables.Unit, "air").count, 2);
    assert_int_equal(Frozen_Unit_FindCosts(units.rows[0], "gold")->value, 250);
    assert_ptr_equal(Frozen_Unit_FollowFaction(units.rows[0], tables.Faction),
                     TB_Faction_At(tables.Faction, 0));
    assert_string_equal(ST_Words_Get(tables.Words, "greeting"), "greeting");
}

static void sorted_lookups_find_rows(void **state) {
    (void)state;
    const Frozen_Unit *dragon = TB_Unit_At(tables.Unit, 0);
    assert_ptr_equal(TB_Unit_Speeds(tables.Unit).rows[1], dragon);
    assert_int_equal(TB_Unit_SpeedsBetween(tables.Unit, 0.05F, 0.5F).count, 1);
    assert_ptr_equal(TB_Unit_CalendarAtLeast(tables.Unit, dragon->opens), dragon);
    assert_int_equal(TB_Level_CurveAtMost(tables.Level, Frozen_Element_FIRE, 99)->power, 40);
    assert_null(TB_Level_CurveAtMost(tables.Level, Frozen_Element_FIRE, 39));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_save_gives_the_bytes_of_version_1),
        cmocka_unit_test(lookups_find_rows),
        cmocka_unit_test(sorted_lookups_find_rows),
    };
    return cmocka_run_group_tests(tests, load, unload);
}
