/* Baked tables beside loaded ones and FlatBuffers: Get, and the time from a process's start to its
 * first row. Usage: baked_race DATA_FOLDER PROGRAMS_FOLDER */
#include "bench.h"
#include "support/support.h"

#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { QUESTIONS = 1000000, ROUNDS = 9, STARTS = 31 };

typedef struct quiz {
    uint64_t (*sum_damage)(void *table, const int32_t *ids, size_t count);
    void *table;
    const int32_t *ids;
    uint64_t answer;
} quiz;

static uint64_t our_sum(void *table, const int32_t *ids, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (uint64_t)TB_Item_Get(table, ids[i])->damage;
    return sum;
}

static double run_quiz(const void *input) {
    const quiz *asked = input;
    double start = now();
    uint64_t sum = asked->sum_damage(asked->table, asked->ids, QUESTIONS);
    double seconds = now() - start;
    require(sum == asked->answer, "every look-up finds its row");
    return seconds;
}

static void *open_flatbuffers(const char *folder, const TB_Item *items) {
    size_t count = TB_Item_Count(items);
    plain_item *rows = calloc(count, sizeof *rows);
    require(rows, "memory");
    for (size_t i = 0; i < count; i++)
        rows[i] = plain_item_of(TB_Item_At(items, i));
    file_path path = path_in(folder, "items.flatbuffers");
    flatbuffers_reader.write(path.text, rows, count);
    free(rows);
    return flatbuffers_reader.open(path.text);
}

static void race_gets(const char *folder, TB_Item *loaded, TB_Item *baked) {
    int32_t *ids = calloc(QUESTIONS, sizeof *ids);
    require(ids, "memory");
    random_source random = {1};
    uint64_t answer = 0;
    for (size_t i = 0; i < QUESTIONS; i++) {
        const Bench_Item *row = TB_Item_At(loaded, random_below(&random, TB_Item_Count(loaded)));
        ids[i] = row->id;
        answer += (uint64_t)row->damage;
    }
    const quiz quizzes[] = {
        {our_sum, baked, ids, answer},
        {our_sum, loaded, ids, answer},
        {flatbuffers_reader.sum_damage, open_flatbuffers(folder, loaded), ids, answer}};
    contender all[] = {
        {run_quiz, &quizzes[0], 0}, {run_quiz, &quizzes[1], 0}, {run_quiz, &quizzes[2], 0}};
    race(all, 3, ROUNDS);
    /* The code is the same, and two runs of it differ by up to a tenth. */
    print_ratio("Get, baked", "Get, loaded", all[0].seconds, all[1].seconds, QUESTIONS, "M/s", 0.9);
    print_ratio("Get, baked", "FlatBuffers LookupByKey", all[0].seconds, all[2].seconds, QUESTIONS,
                "M/s", 3);
    free(ids);
}

typedef struct game {
    file_path program;
    file_path asset;
    int32_t id;
    int32_t damage;
} game;

static double start_game(const void *input) {
    game started = *(const game *)input;
    char id[16];
    snprintf(id, sizeof id, "%d", (int)started.id);
    char *arguments[] = {started.program.text, started.asset.text, id, NULL};
    char *environment[] = {NULL};
    int ends[2];
    posix_spawn_file_actions_t actions;
    require(pipe(ends) == 0 && posix_spawn_file_actions_init(&actions) == 0 &&
                posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO) == 0,
            "a pipe");
    pid_t child;
    int32_t damage = -1;
    double start = now();
    require(posix_spawn(&child, arguments[0], &actions, NULL, arguments, environment) == 0,
            arguments[0]);
    close(ends[1]);
    bool has_answer = read(ends[0], &damage, sizeof damage) == sizeof damage;
    double seconds = now() - start;
    require(has_answer && damage == started.damage, "the game finds its row");
    waitpid(child, NULL, 0);
    close(ends[0]);
    posix_spawn_file_actions_destroy(&actions);
    return seconds;
}

static void race_starts(const char *folder, const char *programs, const TB_Item *items) {
    enum { EMPTY, ASSET, ASSET_PIE, BAKED, BAKED_PIE, BAKED_PACKED, WRITTEN, N_GAMES };
    static const char *const names[N_GAMES] = {
        "start_empty",     "start_asset",        "start_asset_pie", "start_baked",
        "start_baked_pie", "start_baked_packed", "start_written"};
    dv_buffer asset = {0};
    require(TB_Item_SaveToAsset(items, &asset, NULL), "an asset");
    write_text(folder, "Item.asset", &asset);
    dv_buffer_free(&asset);
    const Bench_Item *row = TB_Item_At(items, TB_Item_Count(items) / 2);
    game games[N_GAMES];
    contender all[N_GAMES];
    for (size_t i = 0; i < N_GAMES; i++) {
        games[i] = (game){path_in(programs, names[i]), path_in(folder, "Item.asset"), row->id,
                          i == EMPTY || i == WRITTEN ? 0 : row->damage};
        all[i] = (contender){start_game, &games[i], 0};
    }
    race(all, N_GAMES, STARTS);
    const char *peer = "loading the asset";
    print_times("start, baked", peer, all[BAKED].seconds, all[ASSET].seconds, 10);
    print_times("start, baked, PIE", peer, all[BAKED_PIE].seconds, all[ASSET_PIE].seconds, 3);
    print_times("start, PIE, packed relocations", peer, all[BAKED_PACKED].seconds,
                all[ASSET_PIE].seconds, 0);
    print_times("only writing the rows' pages", peer, all[WRITTEN].seconds, all[ASSET_PIE].seconds,
                0);
    print_times("start, baked", "a program without tables", all[BAKED].seconds, all[EMPTY].seconds,
                0);
    printf("Relocations cost %.1f ms, or %.1f ms when packed\n",
           (all[BAKED_PIE].seconds - all[BAKED].seconds) * 1e3,
           (all[BAKED_PACKED].seconds - all[BAKED].seconds) * 1e3);
}

int main(int argc, char **argv) {
    require(argc == 3, "usage: baked_race DATA_FOLDER PROGRAMS_FOLDER");
    text json = read_text(argv[1], "Item.json");
    TB_Item *loaded = load_items(TB_Item_LoadFromJson, json, NULL);
    TB_Item *baked = Bench_Bootstrap_Baked()->Item;
    require(digest_items(baked) == digest_items(loaded), "the baked rows are the loaded ones");
    printf("\n%zu baked rows\n", TB_Item_Count(baked));
    race_gets(argv[1], loaded, baked);
    race_starts(argv[1], argv[2], loaded);
    TB_Item_Free(loaded);
    free(json.data);
    return 0;
}
