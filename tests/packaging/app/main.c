/* The main job, which every way of building must manage: JSON in, an asset out, and back. */
#include "Store.g.h"

#include <stdio.h>

int main(void) {
    static const char rows[] = "{\"id\":1001,\"name\":\"Sword\"}\n";
    dv_error error = {0};
    dv_buffer asset = {0};
    TB_Item *items = TB_Item_New(NULL);
    bool ok = items &&
              TB_Item_LoadFromJson(items, rows, sizeof rows - 1, DV_LOAD_REPLACE, &error) &&
              TB_Item_SaveToAsset(items, &asset, &error) &&
              TB_Item_LoadFromAsset(items, asset.data, asset.size, DV_LOAD_REPLACE, &error);
    const Store_Item *sword = ok ? TB_Item_Get(items, 1001) : NULL;
    printf("%s, of %u fields\n", sword ? sword->name : error.message,
           sword ? sword->base.descriptor->n_fields : 0);
    dv_buffer_free(&asset);
    TB_Item_Free(items);
    return ok ? 0 : 1;
}
