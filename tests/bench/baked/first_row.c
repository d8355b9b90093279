/* A game that starts, finds one row and writes its damage to standard output. The build says where
 * the row comes from. Usage: PROGRAM ASSET ID */
#include "Bench.g.h"

#include <stdlib.h>
#include <unistd.h>

static const Bench_Item *find(const char *asset, int32_t id) {
#if defined(FROM_ASSET)
    TB_Item *items = TB_Item_New(NULL);
    return TB_Item_LoadFile(items, asset, DV_LOAD_REPLACE, NULL) ? TB_Item_Get(items, id) : NULL;
#elif defined(FROM_BAKED)
    (void)asset;
    return TB_Item_Get(Bench_Bootstrap_Baked()->Item, id);
#elif defined(FROM_WRITTEN_PAGES)
    /* The least that relocations can cost: one write to each page of the rows' structs. */
    static volatile Bench_Item rows[20000] = {{.id = 1}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i += 4096 / sizeof *rows)
        rows[i].id = id;
    return asset ? (const Bench_Item *)rows : NULL;
#else
    static const Bench_Item row = {.damage = 0};
    return asset && id ? &row : NULL;
#endif
}

int main(int argc, char **argv) {
    const Bench_Item *row = argc == 3 ? find(argv[1], (int32_t)strtol(argv[2], NULL, 10)) : NULL;
    return !row || write(STDOUT_FILENO, &row->damage, sizeof row->damage) != sizeof row->damage;
}
