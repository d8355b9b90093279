/* Loading from memory on a warm heap, in each format and way of writing. */
#include "bench.h"
#include "plain_asset.h"

#include <stdlib.h>

enum { ROUNDS = 15, FEW_ROUNDS = 5 };

typedef struct load {
    const workload *work;
    text input;
    loader *ours;
    unsigned threads;
    simdjson_framing framing;
} load;

static double run_ours(const void *input) {
    const load *job = input;
    double start = now();
    TB_Item *items = load_items(job->ours, job->input, &(dv_options){.threads = job->threads});
    double seconds = now() - start;
    require(digest_items(items) == job->work->digest, "our rows equal simdjson's");
    TB_Item_Free(items);
    return seconds;
}

static double run_simdjson(const void *input) {
    const load *job = input;
    double start = now();
    text rows = job->framing == BY_LENGTH_PREFIX ? plain_asset_decode(job->input) : job->input;
    simdjson_table *table = simdjson_load(rows.data, rows.size, job->framing);
    if (job->framing == BY_LENGTH_PREFIX)
        free(rows.data);
    double seconds = now() - start;
    require(simdjson_digest(table) == job->work->digest, "simdjson reads the same rows each way");
    simdjson_free(table);
    return seconds;
}

static double run_protobuf(const void *input) {
    const load *job = input;
    double start = now();
    protobuf_table *table = protobuf_load_json(job->input.data, job->input.size);
    double seconds = now() - start;
    require(protobuf_digest(table) == job->work->digest, "protobuf's rows equal simdjson's");
    protobuf_free(table);
    return seconds;
}

static double faster(const contender *pair) {
    return pair[0].seconds < pair[1].seconds ? pair[0].seconds : pair[1].seconds;
}

void bench_json_loads(const workload *work) {
    enum { OURS, SIMDJSON, SIMDJSON_STREAM, THREADED, SPACED, SHUFFLED, PASCAL, COUNT };
    load jobs[COUNT];
    contender all[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        jobs[i] = (load){work, work->json, TB_Item_LoadFromJson, 1, BY_LINE};
        all[i] = (contender){run_ours, &jobs[i], 0};
    }
    all[SIMDJSON].run = all[SIMDJSON_STREAM].run = run_simdjson;
    jobs[SIMDJSON_STREAM].framing = BY_DOCUMENT_STREAM;
    jobs[THREADED].threads = 2;
    jobs[SPACED].input = read_text(work->folder, "spaced.json");
    jobs[SHUFFLED].input = read_text(work->folder, "shuffled.json");
    jobs[PASCAL].input = read_text(work->folder, "pascal.json");
    race(all, COUNT, ROUNDS);

    double size = (double)work->json.size;
    double ours = all[OURS].seconds;
    print_ratio("LoadFromJson", "simdjson On-Demand", ours, faster(all + SIMDJSON), size, "MB/s",
                1);
    print_ratio("  threads = 2", "one thread", all[THREADED].seconds, ours, size, "MB/s", 1.6);
    static const char *const names[] = {"  with spaces", "  keys shuffled in each row",
                                        "  PascalCase keys"};
    for (size_t i = SPACED; i < COUNT; i++) {
        print_ratio(names[i - SPACED], "canonical rows", all[i].seconds, ours, size, "MB/s", 0.5);
        free(jobs[i].input.data);
    }
}

/* On a twentieth of the rows, since all of them would take that parser seconds. */
static void race_protobuf_json(const workload *work) {
    workload few = {.json = first_rows(work->json, TB_Item_Count(work->items) / 20)};
    simdjson_table *reference = simdjson_load(few.json.data, few.json.size, BY_LINE);
    few.digest = simdjson_digest(reference);
    simdjson_free(reference);
    load job = {&few, few.json, TB_Item_LoadFromJson, 1, BY_LINE};
    contender pair[] = {{run_ours, &job, 0}, {run_protobuf, &job, 0}};
    race(pair, 2, FEW_ROUNDS);
    print_ratio("LoadFromJson", "protobuf C++ JSON parser", pair[0].seconds, pair[1].seconds,
                (double)few.json.size, "MB/s", 0);
}

void bench_other_loads(const workload *work) {
    dv_buffer asset = {0};
    dv_buffer base64 = {0};
    dv_error error;
    require(TB_Item_SaveToAsset(work->items, &asset, &error), error.message);
    require(TB_Item_SaveToBase64(work->items, &base64, &error), error.message);
    load from_asset = {work, {asset.data, asset.size}, TB_Item_LoadFromAsset, 1, BY_LENGTH_PREFIX};
    load from_base64 = {work, {base64.data, base64.size}, TB_Item_LoadFromBase64, 1, BY_LINE};
    load from_json = {work, work->json, TB_Item_LoadFromJson, 1, BY_LINE};
    contender all[] = {{run_ours, &from_asset, 0},
                       {run_simdjson, &from_asset, 0},
                       {run_ours, &from_base64, 0},
                       {run_ours, &from_json, 0}};
    race(all, 4, FEW_ROUNDS);

    double size = (double)work->json.size;
    print_ratio("LoadFromAsset", "base64, zlib, simdjson", all[0].seconds, all[1].seconds, size,
                "MB/s", 1.5);
    print_ratio("LoadFromBase64", "our LoadFromJson", all[2].seconds, all[3].seconds, size, "MB/s",
                0);
    dv_buffer_free(&asset);
    dv_buffer_free(&base64);
    race_protobuf_json(work);
}
