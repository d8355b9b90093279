/* LoadFile in a new process, beside other ways to get the same rows: first_load DATA_FOLDER */
#include "bench.h"
#include "new_process.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { LOOK_UPS = 200000 };

enum {
    PROTOBUF,
    ASSET,
    ASSET_ON_TWO,
    NDJSON,
    NDJSON_ON_TWO,
    BASE64,
    RULED,
    NEWER,
    FLATBUFFERS,
    SQLITE,
    N_TRIALS
};

static const struct {
    const char *file;
    const file_reader *peer; /* NULL: ours, with these options */
    dv_options options;
} trials[N_TRIALS] = {[PROTOBUF] = {"items.bin", &protobuf_reader, {0}},
                      [ASSET] = {"items.asset", NULL, {0}},
                      [ASSET_ON_TWO] = {"items.asset", NULL, {.threads = 2}},
                      [NDJSON] = {"canonical.json", NULL, {0}},
                      [NDJSON_ON_TWO] = {"canonical.json", NULL, {.threads = 2}},
                      [BASE64] = {"items.base64", NULL, {0}},
                      [RULED] = {"canonical.json", NULL, {0}},
                      [NEWER] = {"newer.json", NULL, {.allow_unknown_fields = true}},
                      [FLATBUFFERS] = {"items.flatbuffers", &flatbuffers_reader, {0}},
                      [SQLITE] = {"items.sqlite", &sqlite_reader, {0}}};

static uint64_t our_sum(void *table, const int32_t *ids, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (uint64_t)((const Bench_Item *)dv_table_get_integer(table, ids[i]))->damage;
    return sum;
}

/* A RuledItem has the fields of an Item, and so its layout. */
static uint64_t our_digest(void *table) {
    return digest_items(table);
}

static void *our_open(const char *path, size_t which) {
    dv_table *table =
        dv_table_new(which == RULED ? &Bench_TB_RuledItem_schema : &Bench_TB_Item_schema,
                     &trials[which].options);
    dv_error error;
    require(table, "a new table");
    require(dv_table_load_file(table, path, DV_LOAD_REPLACE, &error), error.message);
    return table;
}

static measurement run_trial(const char *folder, size_t which) {
    static const file_reader ours = {.sum_damage = our_sum, .digest = our_digest};
    const file_reader *reader = trials[which].peer ? trials[which].peer : &ours;
    file_path path = path_in(folder, trials[which].file);
    text ids = read_text(folder, "ids.bin");
    measurement result = start_measuring();
    void *table = reader->open ? reader->open(path.text) : our_open(path.text, which);
    stop_measuring(&result);
    double start = now();
    uint64_t sum = reader->sum_damage(table, (const void *)ids.data, LOOK_UPS);
    result.look_up_seconds = now() - start;
    result.digest = reader->digest(table) + sum;
    free(ids.data);
    return result;
}

static void write_our_files(const char *folder, const TB_Item *items) {
    dv_buffer saved = {0};
    dv_buffer stream = {0};
    dv_error error;
    require(TB_Item_SaveToAsset(items, &saved, &error), error.message);
    write_text(folder, trials[ASSET].file, &saved);
    require(TB_Item_SaveToBase64(items, &saved, &error) &&
                dv_stream_from_base64(saved.data, saved.size, NULL, &stream, &error),
            error.message);
    write_text(folder, trials[BASE64].file, &saved);
    write_text(folder, trials[PROTOBUF].file, &stream);
    dv_buffer_free(&saved);
    dv_buffer_free(&stream);
}

/* The ids come last, and so tell that all is there. */
static void write_files(const char *folder) {
    TB_Item *items = our_open(path_in(folder, trials[NDJSON].file).text, NDJSON_ON_TWO);
    size_t count = TB_Item_Count(items);
    plain_item *plain = calloc(count, sizeof *plain);
    static int32_t ids[LOOK_UPS];
    require(plain, "memory");
    for (size_t i = 0; i < count; i++)
        plain[i] = plain_item_of(TB_Item_At(items, i));
    write_our_files(folder, items);
    for (size_t i = 0; i < N_TRIALS; i++) {
        if (trials[i].peer && trials[i].peer->write)
            trials[i].peer->write(path_in(folder, trials[i].file).text, plain, count);
    }
    random_source random = {1};
    for (size_t i = 0; i < LOOK_UPS; i++)
        ids[i] = plain[random_below(&random, count)].id;
    write_text(folder, "ids.bin", &(dv_buffer){.data = (char *)ids, .size = sizeof ids});
    free(plain);
    TB_Item_Free(items);
}

/* 0 if there is no such file. */
static double file_size(const char *folder, const char *name) {
    struct stat status;
    return stat(path_in(folder, name).text, &status) == 0 ? (double)status.st_size : 0;
}

static void print_ratios(const measurement *all, double json_size) {
    static const struct {
        const char *work;
        size_t ours;
        const char *peer;
        size_t theirs;
        double needed;
    } lines[] = {{"asset", ASSET, "protobuf C++", PROTOBUF, 1.8},
                 {"asset, two threads", ASSET_ON_TWO, "protobuf C++", PROTOBUF, 3},
                 {"NDJSON", NDJSON, "protobuf C++", PROTOBUF, 3.5},
                 {"NDJSON, two threads", NDJSON_ON_TWO, "protobuf C++", PROTOBUF, 0},
                 {"base64 protobuf rows", BASE64, "protobuf C++", PROTOBUF, 2},
                 {"NDJSON with rules and indexes", RULED, "ours without them", NDJSON, 0.7},
                 {"NDJSON with an unknown key", NEWER, "ours without it", NDJSON, 0.75}};
    puts("LoadFile in a new process");
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
        print_times(lines[i].work, lines[i].peer, all[lines[i].ours].seconds,
                    all[lines[i].theirs].seconds, lines[i].needed);
    print_bound("Peak memory of an asset's load, to the NDJSON's size",
                all[ASSET].peak_bytes / json_size, 1.45);
}

static void print_costs(const char *folder, const measurement *all) {
    static const char *const names[N_TRIALS] = {
        [ASSET] = "our asset",       [NDJSON] = "our NDJSON",       [BASE64] = "our base64",
        [PROTOBUF] = "protobuf C++", [FLATBUFFERS] = "FlatBuffers", [SQLITE] = "SQLite"};
    printf("\n%-14s %10s %12s %12s %20s\n", "", "file", "until ready", "peak memory",
           "200,000 look-ups");
    for (size_t i = 0; i < N_TRIALS; i++) {
        if (names[i])
            printf("%-14s %7.1f MB %9.1f ms %9.1f MB %17.1f ms\n", names[i],
                   file_size(folder, trials[i].file) / 1e6, all[i].seconds * 1e3,
                   all[i].peak_bytes / 1e6, all[i].look_up_seconds * 1e3);
    }
    puts("");
}

int main(int argc, char **argv) {
    serve_trial(argc, argv, run_trial);
    require(argc == 2, "usage: first_load DATA_FOLDER");
    const char *folder = argv[1];
    if (file_size(folder, "ids.bin") == 0)
        write_files(folder);
    measurement all[N_TRIALS];
    measure_each(folder, all, N_TRIALS);
    for (size_t i = 0; i < N_TRIALS; i++)
        require(all[i].digest == all[PROTOBUF].digest, "all read the same rows");
    print_ratios(all, file_size(folder, trials[NDJSON].file));
    print_costs(folder, all);
    return 0;
}
