/* How memory and time grow with the table. */
#include "bench.h"
#include "support/support.h"

enum { ROUNDS = 15, MERGED_ROWS = 100, MERGES = 200 };

static counting_allocator memory_of(text json) {
    counting_allocator counter = {0};
    dv_options options = {.allocator = counting_allocator_hooks(&counter)};
    TB_Item *items = load_items(TB_Item_LoadFromJson, json, &options);
    counting_allocator loaded = counter;
    TB_Item_Free(items);
    return loaded;
}

static double run_load(const void *input) {
    double start = now();
    TB_Item *items = load_items(TB_Item_LoadFromJson, *(const text *)input, NULL);
    double seconds = now() - start;
    TB_Item_Free(items);
    return seconds;
}

static double run_merges(const void *input) {
    text whole = *(const text *)input;
    text patch = first_rows(whole, MERGED_ROWS);
    TB_Item *items = load_items(TB_Item_LoadFromJson, whole, NULL);
    uint64_t digest = digest_items(items);
    dv_error error;
    double start = now();
    for (int i = 0; i < MERGES; i++)
        require(TB_Item_LoadFromJson(items, patch.data, patch.size, DV_LOAD_MERGE, &error),
                error.message);
    double seconds = now() - start;
    require(digest_items(items) == digest, "merging a table's own rows leaves its values");
    TB_Item_Free(items);
    return seconds;
}

void bench_growth(const workload *work) {
    text tenth = first_rows(work->json, TB_Item_Count(work->items) / 10);
    counting_allocator whole = memory_of(work->json);
    print_bound("A loaded table's memory, to its NDJSON's size",
                (double)whole.live_bytes / (double)work->json.size, 1.5);
    print_bound("Ten times the rows: a load's peak memory",
                (double)whole.peak_bytes / (double)memory_of(tenth).peak_bytes, 12);
    contender loads[] = {{run_load, &work->json, 0}, {run_load, &tenth, 0}};
    race(loads, 2, ROUNDS);
    print_bound("Ten times the rows: a load's time", loads[0].seconds / loads[1].seconds, 12);
    contender merges[] = {{run_merges, &work->json, 0}, {run_merges, &tenth, 0}};
    race(merges, 2, ROUNDS / 3);
    print_bound("Ten times the rows: the time to merge 100 rows into them",
                merges[0].seconds / merges[1].seconds, 2);
}
