/* Reads the frozen baked rows in every way. It needs no operating system, heap or library, so it
 * also runs on a microcontroller. The exit status is the line of the first check that fails. */
#include "Flash.g.h"

#include <string.h>

static void check(int *failed_line, int line, bool holds) {
    if (!holds && *failed_line == 0)
        *failed_line = line;
}

#define CHECK(condition) check(failed_line, __LINE__, condition)

static void check_values(const Flash_Item *sword, int *failed_line) {
    CHECK(strcmp(sword->code, "sword") == 0);
    CHECK(sword->n_tags == 2 && strcmp(sword->tags[1], "\352\262\200") == 0);
    CHECK(strcmp(Flash_Element_Name(sword->element), "VOID") == 0);
    CHECK(sword->seed == UINT64_MAX);
    CHECK(sword->speed == (float)0.1 && sword->rate == (double)-1e-300);
    CHECK(sword->digest.len == 3 && memcmp(sword->digest.data, "\0\377\1", 3) == 0);
    CHECK(Flash_Item_FindPrices(sword, "south")->value->gold == 7);
    CHECK(sword->cooldown->seconds == 1 && sword->cooldown->nanos == 500000000);
    CHECK(sword->gift_case == Flash_Item_GiftCase_gems && sword->gems == INT64_MIN);
}

static void check_items(const TB_Item *items, int *failed_line) {
    const Flash_Item *plain = TB_Item_At(items, 1);
    CHECK(TB_Item_Count(items) == 3 && TB_Item_All(items).rows[1] == plain);
    CHECK(plain->code == dv_unset_string && plain->tags && plain->n_tags == 0 && !plain->has_seed);
    CHECK(TB_Item_Get(items, INT32_MIN) == TB_Item_At(items, 0));
    CHECK(TB_Item_Get(items, 7) == plain && !TB_Item_Get(items, 8));
    CHECK(TB_Item_GetByCode(items, "what?\?!") == TB_Item_At(items, 2));
    CHECK(!TB_Item_GetByCode(items, "shield"));
    TB_Item_Rows weapons = TB_Item_FindByTags(items, "weapon");
    CHECK(weapons.count == 2 && weapons.rows[1] == TB_Item_At(items, 2));
    CHECK(TB_Item_FindByElement(items, Flash_Element_VOID).count == 2);
    CHECK(TB_Item_FindByElement(items, Flash_Element_FIRE).count == 0);
    check_values(TB_Item_At(items, 0), failed_line);
}

static void check_levels(const TB_Level *levels, int *failed_line) {
    CHECK(TB_Level_Get(levels, 13) == TB_Level_At(levels, 2));
    CHECK(!TB_Level_Get(levels, 12) && !TB_Level_Get(levels, 9) && !TB_Level_Get(levels, 15));
    TB_Level_Rows curve = TB_Level_Curve(levels, Flash_Element_FIRE);
    CHECK(curve.count == 3 && curve.rows[0]->id == 10 && curve.rows[2]->id == 14);
    CHECK(TB_Level_CurveBetween(levels, Flash_Element_FIRE, 101, 900).count == 2);
    CHECK(TB_Level_CurveAtMost(levels, Flash_Element_FIRE, 899) == TB_Level_At(levels, 0));
    CHECK(!TB_Level_CurveAtLeast(levels, Flash_Element_NONE, 201));
}

static void check_other_keys(const Flash_Tables *tables, int *failed_line) {
    const Flash_Monster *drake = TB_Monster_Get(tables->Monster, "the drake of the northern pass");
    CHECK(drake && Flash_Monster_FollowItem(drake, tables->Item) == TB_Item_At(tables->Item, 2));
    CHECK(TB_Monster_Get(tables->Monster, "slime") == TB_Monster_At(tables->Monster, 0));
    CHECK(!TB_Monster_Get(tables->Monster, "slim"));
    CHECK(TB_Stage_Get(tables->Stage, "north", 4294967297) == TB_Stage_At(tables->Stage, 1));
    CHECK(!TB_Stage_Get(tables->Stage, "south", 1));
    CHECK(strcmp(ST_Words_Get(tables->Words, "hello"), "\354\225\210\353\205\225") == 0);
}

int main(void) {
    const Flash_Tables *tables = Flash_Bootstrap_Baked();
    int failed_line = 0;
    check_items(tables->Item, &failed_line);
    check_levels(tables->Level, &failed_line);
    check_other_keys(tables, &failed_line);
#ifdef FLASH_END
    check(&failed_line, __LINE__, (uintptr_t)TB_Item_At(tables->Item, 2) < FLASH_END);
#endif
    return failed_line;
}
