/* Asks for the dialects and for DFF in each way, and prints "ok" or the error for each. */
#include "Store.g.h"

#include <devian/dff.h>
#include <devian/dialect.h>
#include <stdio.h>

static const char row[] = "{\"id\":1001,\"name\":\"Sword\"}";

static void print(const char *call, bool ok, const dv_error *error) {
    printf("%s: %s\n", call, ok ? "ok" : error->message);
}

static void ask_for_dialects(dv_arena *arena) {
    dv_error error;
    dv_buffer saved = {0};
    dv_hyve_output object = {0};
    TB_Item *items = TB_Item_New(&(dv_options){.dialect = DV_DIALECT_BABOON});
    print("dialect load", TB_Item_LoadFromJson(items, row, sizeof row - 1, DV_LOAD_REPLACE, &error),
          &error);
    print("dialect save", TB_Item_SaveToJson(items, &saved, &error), &error);
    print("dialect object", dv_hyve_write_table((dv_table *)items, DV_HYVE_META, &object, &error),
          &error);
    print("dialect message",
          dv_protojson_read(&Store_Item_schema, row, sizeof row - 1, arena, NULL, &error), &error);
    dv_buffer_free(&object.allocated);
    dv_buffer_free(&saved);
    TB_Item_Free(items);
}

static void ask_for_dff(dv_arena *arena) {
    dv_error error;
    TB_Item *items = TB_Item_New(&(dv_options){.allow_dff_text = true});
    print("dff load", TB_Item_LoadFromJson(items, row, sizeof row - 1, DV_LOAD_REPLACE, &error),
          &error);
    print("dff parse", dv_dff_parse(arena, "a=1", 3, NULL, &error), &error);
    TB_Item_Free(items);
}

int main(void) {
    dv_arena *arena = dv_arena_new(NULL);
    ask_for_dialects(arena);
    ask_for_dff(arena);
    dv_arena_free(arena);
    return 0;
}
