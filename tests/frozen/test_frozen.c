/* Code and files from version 0.1.0, on today's runtime. */
#include "Frozen.g.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <stdio.h>
#include <string.h>

static Frozen_Tables tables;

static int load(void **state) {
    (void)state;
    dv_error error;
    if (!Frozen_Bootstrap_Init(&tables, NULL, &error) ||
        !Frozen_Bootstrap_LoadDirectory(&tables, FROZEN_DATA, &error))
        fail_msg("%s", error.message);
    return 0;
}

static int unload(void **state) {
    (void)state;
    Frozen_Bootstrap_Shutdown(&tables);
    return 0;
}

static void assert_file_holds(const char *path, const dv_buffer *saved) {
    char content[4096];
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    content[fread(content, 1, sizeof content - 1, file)] = '\0';
    fclose(file);
    assert_string_equal(saved->data, content);
}

static void every_format_gives_the_same_bytes(void **state) {
    (void)state;
    static const char *const files[] = {FROZEN_DATA "/Unit.json", FROZEN_DATA "/Unit.asset",
                                        FROZEN_DATA "/Unit.base64"};
    dv_buffer saved = {0};
    for (size_t i = 0; i < 3; i++) {
        assert_true(TB_Unit_LoadFile(tables.Unit, files[i], DV_LOAD_REPLACE, NULL));
        assert_true(TB_Unit_SaveToJson(tables.Unit, &saved, NULL));
        assert_file_holds(files[0], &saved);
        assert_true(TB_Unit_SaveToAsset(tables.Unit, &saved, NULL));
        assert_file_holds(files[1], &saved);
        assert_true(TB_Unit_SaveToBase64(tables.Unit, &saved, NULL));
        assert_file_holds(files[2], &saved);
    }
    dv_buffer_free(&saved);
}

static void the_structs_hold_the_values(void **state) {
    (void)state;
    const Frozen_Unit *unit = TB_Unit_Get(tables.Unit, -9007199254740993);
    assert_non_null(unit);
    assert_string_equal(unit->name, "용 \"Ash\"\n");
    assert_true(unit->seed == UINT64_MAX && unit->offset == -3 && unit->colour == 0xFF00FF00);
    assert_true(unit->speed == (float)0.1 && unit->rate == (double)1e21);
    assert_true(unit->has_flying && !unit->flying);
    assert_int_equal(unit->digest.len, 3);
    assert_memory_equal(unit->digest.data, "\x00\xFF\x10", 3);
    assert_true(unit->n_elements == 2 && unit->elements[0] == Frozen_Element_FIRE);
    assert_int_equal(Frozen_Unit_FindCosts(unit, "gold")->value, 250);
    assert_int_equal(unit->tree->children[0]->weight, 100);
    assert_int_equal(unit->reward_case, 16);
    assert_string_equal(unit->legacy->label, "none");
    assert_true(unit->opens->seconds == 2214172800 && unit->cooldown->nanos == -500000000);
    assert_true(unit->cap->value == 0 && unit->extra->f == 3.5F);
}

static void lookups_find_rows(void **state) {
    (void)state;
    assert_ptr_equal(TB_Unit_GetByName(tables.Unit, "Bat"), TB_Unit_At(tables.Unit, 1));
    assert_int_equal(TB_Unit_FindByTags(tables.Unit, "air").count, 2);
    assert_ptr_equal(Frozen_Unit_FollowFaction(TB_Unit_At(tables.Unit, 0), tables.Faction),
                     TB_Faction_At(tables.Faction, 0));
    assert_int_equal(TB_Level_Get(tables.Level, Frozen_Element_FIRE, 2)->power, 40);
}

static dv_error_code merge(const char *row) {
    dv_error error;
    return TB_Unit_LoadFromJson(tables.Unit, row, strlen(row), DV_LOAD_MERGE, &error) ? DV_OK
                                                                                      : error.code;
}

static void rules_hold(void **state) {
    (void)state;
    assert_int_equal(merge("{\"id\":3}"), DV_ERROR_RULE);
    assert_int_equal(merge("{\"id\":3,\"name\":\"Bat\"}"), DV_ERROR_RULE);
    assert_int_equal(merge("{\"id\":3,\"name\":\"Rat\",\"tree\":{\"weight\":101}}"), DV_ERROR_RULE);
    assert_int_equal(merge("{\"id\":3,\"name\":\"Rat\",\"faction\":\"x\",\"flying\":null}"), DV_OK);
    dv_error error;
    assert_false(Frozen_Bootstrap_CheckRefs(&tables, NULL, 0, &error));
    assert_int_equal(error.code, DV_ERROR_REFERENCE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(every_format_gives_the_same_bytes, load, unload),
        cmocka_unit_test_setup_teardown(the_structs_hold_the_values, load, unload),
        cmocka_unit_test_setup_teardown(lookups_find_rows, load, unload),
        cmocka_unit_test_setup_teardown(rules_hold, load, unload),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
