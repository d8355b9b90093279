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

static void prepare(quiz *asked, const TB_Item *items) {
    std_maps_free(asked->maps);
    asked->maps = std_maps_new();
    asked->by_id = items;
    asked->answer = 0;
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

static void race_pair(const char *work, attempt ours, attempt theirs, double needed) {
    contender pair[] = {{run_attempt, &ours, 0}, {run_attempt, &theirs, 0}};
    race(pair, 2, ROUNDS);
    print_ratio(work, "std::unordered_map", pair[0].seconds, pair[1].seconds, QUESTIONS, "M/s",
                needed);
}

/* The same rows, with ids spread over all 32 bits. */
static TB_Item *scatter(const TB_Item *items) {
    TB_Item *scattered = TB_Item_New(NULL);
    for (size_t i = 0; i < TB_Item_Count(items); i++) {
        Bench_Item row = *TB_Item_At(items, i);
        uint32_t bits = (uint32_t)row.id * UINT32_C(0x85EBCA6B);
        row.id = (int32_t)(bits ^ bits >> 15);
        require(TB_Item_LoadProto(scattered, &row, NULL), "a scattered row");
    }
    return scattered;
}

void bench_look_ups(const workload *work) {
    quiz asked = {.by_code = TB_CodedItem_New(NULL),
                  .ids = calloc(QUESTIONS, sizeof *asked.ids),
                  .codes = calloc(QUESTIONS, sizeof *asked.codes)};
    dv_error error;
    require(asked.ids && asked.codes, "memory");
    require(TB_CodedItem_LoadFromJson(asked.by_code, work->json.data, work->json.size,
                                      DV_LOAD_REPLACE, &error),
            error.message);
    attempt ours = {&asked, ours_by_id};
    attempt theirs = {&asked, theirs_by_id};
    prepare(&asked, work->items);
    race_pair("Get, int keys", ours, theirs, 1.5);
    race_pair("Get, string keys", (attempt){&asked, ours_by_code},
              (attempt){&asked, theirs_by_code}, 1.5);
    TB_Item *scattered = scatter(work->items);
    prepare(&asked, scattered);
    race_pair("Get, scattered int keys", ours, theirs, 1.2);
    TB_Item_Free(scattered);
    std_maps_free(asked.maps);
    TB_CodedItem_Free(asked.by_code);
    free(asked.ids);
    free(asked.codes);
}
