/* The warm figures, beside their peers: bench DATA_FOLDER [PART]... */
#include "bench.h"

#include <limits.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

static bool is_chosen(int argc, char **argv, const char *part) {
    for (int i = 2; i < argc; i++) {
        if (strcmp(argv[i], part) == 0)
            return true;
    }
    return argc == 2;
}

/* First touches of fresh pages cost more than parsing does, and would hide every difference. */
static void keep_heap_warm(void) {
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
    mallopt(M_ARENA_MAX, 1);
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(const workload *);
    } parts[] = {{"json", bench_json_loads},
                 {"formats", bench_other_loads},
                 {"save", bench_save},
                 {"get", bench_look_ups},
                 {"growth", bench_growth}};
    require(argc >= 2, "usage: bench DATA_FOLDER [json|formats|save|get|growth]...");
    workload work = {.folder = argv[1], .json = read_text(argv[1], "canonical.json")};
    simdjson_table *reference = simdjson_load(work.json.data, work.json.size, BY_LINE);
    work.digest = simdjson_digest(reference);
    simdjson_free(reference);

    keep_heap_warm();
    work.items = load_items(TB_Item_LoadFromJson, work.json, NULL);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        if (is_chosen(argc, argv, parts[i].name))
            parts[i].run(&work);
    }
    TB_Item_Free(work.items);
    free(work.json.data);
    return 0;
}
