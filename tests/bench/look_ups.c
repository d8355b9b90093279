/* Get beside std::unordered_map. Both find a row by a random key and read one of its fields. */
#include "bench.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>

enum { QUESTIONS = 2000000, ROUNDS = 9 };

typedef struct quiz {
    const TB_Item *by_id;
    TB_CodedItem *by_code;
    std_maps *maps;
    int32_t *ids;
    char (*codes)[16];
    uint64_t answer;
} quiz;

typedef struct attempt {
    const quiz *asked;
    uint64_t (*sum)(const quiz *);
} attempt;

static uint64_t ours_by_id(const quiz *asked) {
    uint64_t total = 0;
    for (size_t i = 0; i < QUESTIONS; i++)
        total += (uint64_t)TB_Item_Get(asked->by_id, asked->ids[i])->damage;
    return total;
}

static uint64_t ours_by_code(const quiz *asked) {
    uint64_t total = 0;
    for (size_t i = 0; i < QUESTIONS; i++)
        total += (uint64_t)TB_CodedItem_Get(asked->by_code, asked->codes[i])->damage;
    return total;
}

static uint64_t theirs_by_id(const quiz *asked) {
    return std_maps_sum_by_id(asked->maps);
}

static uint64_t theirs_by_code(const quiz *asked) {
    return std_maps_sum_by_code(asked->maps);
}

static double run_attempt(const void *input) {
    const attempt *job = input;
    double start = now();
    uint64_t total = job->sum(job->asked);
    double seconds = now() - start;
    require(total == job->asked->answer, "every look-up finds its row");
    return seconds;
}

static void prepare(quiz *asked) {
    size_t count = TB_Item_Count(asked->by_id);
    for (size_t i = 0; i < count; i++) {
        const Bench_Item *item = TB_Item_At(asked->by_id, i);
        std_maps_add(asked->maps, item->id, &item->damage, item->code,
                     &TB_CodedItem_At(asked->by_code, i)->damage);
    }
    random_source random = {1};
    for (size_t i = 0; i < QUESTIONS; i++) {
        const Bench_Item *item = TB_Item_At(asked->by_id, random_below(&random, count));
        asked->ids[i] = item->id;
        snprintf(asked->codes[i], sizeof asked->codes[i], "%s", item->code);
        std_maps_ask(asked->maps, item->id, item->code);
        asked->answer += (uint64_t)item->damage;
    }
}

void bench_look_ups(const workload *work) {
    quiz asked = {work->items,
                  TB_CodedItem_New(NULL),
                  std_maps_new(),
                  calloc(QUESTIONS, sizeof *asked.ids),
                  calloc(QUESTIONS, sizeof *asked.codes),
                  0};
    dv_error error;
    require(asked.ids && asked.codes, "memory");
    require(TB_CodedItem_LoadFromJson(asked.by_code, work->json.data, work->json.size,
                                      DV_LOAD_REPLACE, &error),
            error.message);
    prepare(&asked);
    attempt jobs[] = {{&asked, ours_by_id},
                      {&asked, theirs_by_id},
                      {&asked, ours_by_code},
                      {&asked, theirs_by_code}};
    for (size_t i = 0; i < 4; i += 2) {
        contender pair[] = {{run_attempt, &jobs[i], 0}, {run_attempt, &jobs[i + 1], 0}};
        race(pair, 2, ROUNDS);
        print_ratio(i ? "Get, string keys" : "Get, int keys", "std::unordered_map", pair[0].seconds,
                    pair[1].seconds, QUESTIONS, "M/s", 1.5);
    }
    std_maps_free(asked.maps);
    TB_CodedItem_Free(asked.by_code);
    free(asked.ids);
    free(asked.codes);
}
