/* The Flash domain's rows. Written by devian bake; do not edit. */
#include "Flash.g.h"

#if !defined(DV_VIEW_VERSION) || DV_VIEW_VERSION != 1
#error "this file was baked for an incompatible devian runtime: bake it again"
#elif !defined(DV_FINGERPRINT_Flash) || DV_FINGERPRINT_Flash != 0xfec1f9e2ef3a6a7d
#error "this file was baked for another schema than Flash.g.h has: bake it again"
#else

/* A row's pointers are not const, though nothing may be written through them. */
#ifdef __GNUC__
#define DV_PTR (void *)(uintptr_t)
#else
#define DV_PTR (void *)
#endif

static const uint64_t dv_empty_list_Flash[1] = {0};

/* Strings that are long, or used more than once. */

static const char dv_Flash_3ba12cfc[] = "\352\262\200";
static const char dv_Flash_933c3875[] = "north";
static const char dv_Flash_ff9a7e21[] = "weapon";

/* ST_Words */

static const dv_text dv_rows_ST_Words[] = {
    {.base = {&dv_text_descriptor, 0, 0}, .id = DV_PTR "hello", .text = DV_PTR "\354\225\210\353\205\225"},
};

static const void *const dv_numbered_ST_Words[] = {
    NULL,
    dv_rows_ST_Words + 0,
};

static const dv_table_view dv_view_ST_Words = {
    .rows = dv_numbered_ST_Words,
    .count = 1,
    .lowest_id = 0,
    .n_hashed_ids = 0U,
    .by_key = {(const dv_hash_slot[]){
    {0x5e256a56, 1}, {0, 0},
    }, 2, 1},
    .prefixes = (const dv_string_prefix[]){
    {{0x6f6c6c6568U, 0x0U}},
    },
    .n_keys = 1,
    .first_key = 0,
    .schema = &Flash_ST_Words_schema,
    .baked = dv_baked_view_1,
};

/* TB_Item */

static const Flash_Item dv_rows_TB_Item[] = {
    {.base = {&Flash_Item_descriptor, 0, 0}, .has_id = 1, .id = INT32_MIN, .code = DV_PTR "sword", .n_tags = 2, .tags = DV_PTR (const char *const[]){dv_Flash_ff9a7e21, dv_Flash_3ba12cfc}, .has_element = 1, .element = Flash_Element_VOID, .has_seed = 1, .seed = 18446744073709551615U, .has_speed = 1, .speed = 0x1.99999ap-4F /* 0.1 */, .has_rate = 1, .rate = -0x1.56e1fc2f8f359p-997 /* -1e-300 */, .has_digest = 1, .digest = {3, DV_PTR "\000\377\001"}, .n_prices = 2, .prices = DV_PTR (const Flash_Item_PricesEntry *const[]){&(const Flash_Item_PricesEntry){.base = {&Flash_Item_PricesEntry_descriptor, 0, 0}, .key = DV_PTR dv_Flash_933c3875, .value = DV_PTR &(const Flash_Price){.base = {&Flash_Price_descriptor, 0, 0}, .has_gold = 1, .gold = 5}}, &(const Flash_Item_PricesEntry){.base = {&Flash_Item_PricesEntry_descriptor, 0, 0}, .key = DV_PTR "south", .value = DV_PTR &(const Flash_Price){.base = {&Flash_Price_descriptor, 0, 0}, .has_gold = 1, .gold = 7}}}, .cooldown = DV_PTR &(const dv_duration){.base = {&dv_duration_descriptor, 0, 0}, .has_seconds = 1, .seconds = 1, .has_nanos = 1, .nanos = 500000000}, .gift_case = 12, .gems = INT64_MIN},
    {.base = {&Flash_Item_descriptor, 0, 0}, .has_id = 1, .id = 7, .code = DV_PTR dv_unset_string, .n_tags = 0, .tags = DV_PTR dv_empty_list_Flash, .gift_case = 11, .nothing = 1},
    {.base = {&Flash_Item_descriptor, 0, 0}, .has_id = 1, .id = 2000000000, .code = DV_PTR "what?\?!", .n_tags = 1, .tags = DV_PTR (const char *const[]){dv_Flash_ff9a7e21}, .has_element = 1, .element = Flash_Element_VOID},
};

static const void *const dv_numbered_TB_Item[] = {
    NULL,
    dv_rows_TB_Item + 0, dv_rows_TB_Item + 1, dv_rows_TB_Item + 2,
};

static const dv_field_index dv_unique_TB_Item[] = {
    {1 /* code */, {(const dv_hash_slot[]){
    {0, 0}, {0, 0}, {0x78f71fdf, 1}, {0x67c86bc7, 3},
    {0, 0}, {0, 0},
    }, 6, 2}, NULL, 0},
};

enum {
    dv_group2_TB_Item_none,
    dv_group2_TB_Item_5b5a9a21_0,
    dv_group2_TB_Item_ff737339_0,
};

static const dv_row_group dv_groups2_TB_Item[] = {
    {{0, dv_Flash_3ba12cfc}, {(const void *const[]){
        dv_rows_TB_Item + 0,
    }, 1, 0}},
    {{0, dv_Flash_ff9a7e21}, {(const void *const[]){
        dv_rows_TB_Item + 0,
        dv_rows_TB_Item + 2,
    }, 2, 0}},
};

enum {
    dv_group3_TB_Item_none,
    dv_group3_TB_Item_00000000_0,
    dv_group3_TB_Item_1f9b169d_0,
};

static const dv_row_group dv_groups3_TB_Item[] = {
    {{0, NULL}, {(const void *const[]){
        dv_rows_TB_Item + 1,
    }, 1, 0}},
    {{-1, NULL}, {(const void *const[]){
        dv_rows_TB_Item + 0,
        dv_rows_TB_Item + 2,
    }, 2, 0}},
};

static const dv_field_index dv_grouped_TB_Item[] = {
    {2 /* tags */, {(const dv_hash_slot[]){
    {0, 0}, {0x5b5a9a21, dv_group2_TB_Item_5b5a9a21_0}, {0, 0}, {0xff737339, dv_group2_TB_Item_ff737339_0},
    }, 4, 2}, dv_groups2_TB_Item, 0},
    {3 /* element */, {(const dv_hash_slot[]){
    {0x1f9b169d, dv_group3_TB_Item_1f9b169d_0}, {0x00000000, dv_group3_TB_Item_00000000_0}, {0, 0}, {0, 0},
    }, 4, 2}, dv_groups3_TB_Item, 0},
};

static const dv_table_view dv_view_TB_Item = {
    .rows = dv_numbered_TB_Item,
    .count = 3,
    .lowest_id = INT32_MIN,
    .n_hashed_ids = 4294967296U,
    .by_key = {(const dv_hash_slot[]){
    {0, 0}, {0x4a6b0000, 1}, {0x757f4f35, 2}, {0x4282012a, 3},
    {0, 0}, {0, 0},
    }, 6, 3},
    .n_unique = 1,
    .unique = dv_unique_TB_Item,
    .n_grouped = 2,
    .grouped = dv_grouped_TB_Item,
    .n_keys = 1,
    .first_key = 0,
    .schema = &Flash_TB_Item_schema,
    .baked = dv_baked_view_1,
};

/* TB_Level */

static const Flash_Level dv_rows_TB_Level[] = {
    {.base = {&Flash_Level_descriptor, 0, 0}, .has_id = 1, .id = 11U, .has_element = 1, .element = Flash_Element_FIRE, .has_exp = 1, .exp = 300.0},
    {.base = {&Flash_Level_descriptor, 0, 0}, .has_id = 1, .id = 10U, .has_element = 1, .element = Flash_Element_FIRE, .has_exp = 1, .exp = 100.5},
    {.base = {&Flash_Level_descriptor, 0, 0}, .has_id = 1, .id = 13U, .has_exp = 1, .exp = 200.0},
    {.base = {&Flash_Level_descriptor, 0, 0}, .has_id = 1, .id = 14U, .has_element = 1, .element = Flash_Element_FIRE, .has_exp = 1, .exp = 900.0},
};

static const void *const dv_numbered_TB_Level[] = {
    NULL,
    dv_rows_TB_Level + 0, dv_rows_TB_Level + 1, dv_rows_TB_Level + 2, dv_rows_TB_Level + 3,
};

static const dv_table_view dv_view_TB_Level = {
    .rows = dv_numbered_TB_Level,
    .count = 4,
    .first_dense_id = 10U,
    .n_dense = 5,
    .dense = (const uint32_t[]){
    2, 1, 0, 3, 4,
    },
    .lowest_id = 0,
    .n_hashed_ids = 0U,
    .by_key = {NULL, 0, 0},
    .sorted = (const dv_row_list[]){
    /* Curve */ {(const void *const[]){
        dv_rows_TB_Level + 2,
        dv_rows_TB_Level + 1,
        dv_rows_TB_Level + 0,
        dv_rows_TB_Level + 3,
    }, 4, 0},
    },
    .n_keys = 1,
    .first_key = 0,
    .schema = &Flash_TB_Level_schema,
    .baked = dv_baked_view_1,
};

/* TB_Monster */

static const Flash_Monster dv_rows_TB_Monster[] = {
    {.base = {&Flash_Monster_descriptor, 0, 0}, .id = DV_PTR "slime", .has_item = 1, .item = 7},
    {.base = {&Flash_Monster_descriptor, 0, 0}, .id = DV_PTR "the drake of the northern pass", .has_item = 1, .item = 2000000000},
};

static const void *const dv_numbered_TB_Monster[] = {
    NULL,
    dv_rows_TB_Monster + 0, dv_rows_TB_Monster + 1,
};

static const dv_table_view dv_view_TB_Monster = {
    .rows = dv_numbered_TB_Monster,
    .count = 2,
    .lowest_id = 0,
    .n_hashed_ids = 0U,
    .by_key = {(const dv_hash_slot[]){
    {0, 0}, {0x6cfb6751, 1}, {0x5021ed81, 2}, {0, 0},
    }, 4, 2},
    .prefixes = (const dv_string_prefix[]){
    {{0x656d696c73U, 0x0U}},
    {{0x6b61726420656874U, 0x65687420666f2065U}},
    },
    .n_keys = 1,
    .first_key = 0,
    .schema = &Flash_TB_Monster_schema,
    .baked = dv_baked_view_1,
};

/* TB_Stage */

static const Flash_Stage dv_rows_TB_Stage[] = {
    {.base = {&Flash_Stage_descriptor, 0, 0}, .world = DV_PTR dv_Flash_933c3875, .has_number = 1, .number = 1, .has_boss = 1, .boss = 5},
    {.base = {&Flash_Stage_descriptor, 0, 0}, .world = DV_PTR dv_Flash_933c3875, .has_number = 1, .number = 4294967297, .has_boss = 1, .boss = 6},
};

static const void *const dv_numbered_TB_Stage[] = {
    NULL,
    dv_rows_TB_Stage + 0, dv_rows_TB_Stage + 1,
};

static const dv_table_view dv_view_TB_Stage = {
    .rows = dv_numbered_TB_Stage,
    .count = 2,
    .lowest_id = 0,
    .n_hashed_ids = 0U,
    .by_key = {(const dv_hash_slot[]){
    {0x3e45b784, 2}, {0x4b3aeffe, 1}, {0, 0}, {0, 0},
    }, 4, 2},
    .n_keys = 2,
    .first_key = 0,
    .schema = &Flash_TB_Stage_schema,
    .baked = dv_baked_view_1,
};

const Flash_Tables *dv_baked_tables_Flash_fec1f9e2ef3a6a7d(void) {
    static const struct {
        Flash_Tables tables;
        const char *schema; /* links only with the same schema's Flash.g.c */
    } baked = {{
        .Words = DV_PTR &dv_view_ST_Words,
        .Item = DV_PTR &dv_view_TB_Item,
        .Level = DV_PTR &dv_view_TB_Level,
        .Monster = DV_PTR &dv_view_TB_Monster,
        .Stage = DV_PTR &dv_view_TB_Stage,
    }, dv_schema_Flash_fec1f9e2ef3a6a7d};
    return &baked.tables;
}

#endif
