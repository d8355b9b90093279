/* A game that only loads JSON: the one whose size is tested and measured. */
#include "Store.g.h"

#include <stdio.h>

int main(void) {
    static const char rows[] = "{\"id\":1001,\"name\":\"Sword\"}\n";
    dv_error error;
    Store_Tables tables;
    bool ok = Store_Bootstrap_Init(&tables, NULL, &error) &&
              TB_Item_LoadFromJson(tables.Item, rows, sizeof rows - 1, DV_LOAD_REPLACE, &error);
    puts(ok ? TB_Item_Get(tables.Item, 1001)->name : error.message);
    Store_Bootstrap_Shutdown(&tables);
    return ok ? 0 : 1;
}
