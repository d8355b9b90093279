/* LoadDirectory of many small tables in a new process: world_load DATA_FOLDER */
#include "World.g.h"
#include "bench.h"
#include "new_process.h"

#include <stdio.h>
#include <sys/stat.h>

/* As make_data.py writes them. */
enum { N_TABLES = 183, N_NAMED = 2 };

enum { NDJSON, NDJSON_ON_TWO, ASSETS, ASSETS_ON_TWO, N_TRIALS };

/* Most tables share one of three row types, under a numbered name. */
static void make_tables(dv_table **tables, unsigned threads) {
    static dv_table_schema schemas[N_TABLES];
    static char names[N_TABLES][32];
    const dv_table_schema *kinds[] = {&World_TB_Loot_schema, &World_TB_Spawn_schema,
                                      &World_TB_Saying_schema};
    schemas[0] = World_TB_Zone_schema;
    schemas[1] = World_TB_Creature_schema;
    for (size_t i = N_NAMED, rank = 1; i < N_TABLES; i++, rank++) {
        schemas[i] = *kinds[rank % 3];
        snprintf(names[i], sizeof names[i], "%s%zu", schemas[i].name, rank);
        schemas[i].name = names[i];
    }
    for (size_t i = 0; i < N_TABLES; i++) {
        tables[i] = dv_table_new(&schemas[i], &(dv_options){.threads = threads});
        require(tables[i], "a new table");
    }
}

static void load_world(dv_table **tables, const char *folder, size_t which) {
    dv_error error;
    make_tables(tables, which == NDJSON_ON_TWO || which == ASSETS_ON_TWO ? 2 : 1);
    require(dv_domain_load_directory(
                tables, N_TABLES, path_in(folder, which < ASSETS ? "ndjson" : "pb64").text, &error),
            error.message);
}

static measurement run_trial(const char *folder, size_t which) {
    dv_table *tables[N_TABLES];
    measurement result = start_measuring();
    load_world(tables, folder, which);
    stop_measuring(&result);
    dv_buffer json = {0};
    for (size_t i = 0; i < N_TABLES; i++) {
        require(dv_table_count(tables[i]) && dv_table_save_json(tables[i], &json, NULL), "rows");
        result.digest = digest_bytes(result.digest, json.data, json.size);
    }
    return result;
}

static file_path file_of(const dv_table *table, const char *form, const char *ending) {
    file_path name;
    snprintf(name.text, sizeof name.text, "%s/%s.%s", form, dv_table_get_schema(table)->name,
             ending);
    return name;
}

/* Writes the assets that are missing. Counts the rows, and the bytes that they take as CSV. */
static void prepare(const char *folder, double *rows, double *csv_bytes) {
    dv_table *tables[N_TABLES];
    dv_buffer asset = {0};
    struct stat status;
    load_world(tables, folder, NDJSON_ON_TWO);
    mkdir(path_in(folder, "pb64").text, 0777);
    for (size_t i = 0; i < N_TABLES; i++) {
        file_path name = file_of(tables[i], "pb64", "asset");
        if (stat(path_in(folder, name.text).text, &status) != 0) {
            require(dv_table_save_asset(tables[i], &asset, NULL), "an asset");
            write_text(folder, name.text, &asset);
        }
        name = file_of(tables[i], "csv", "csv");
        require(stat(path_in(folder, name.text).text, &status) == 0, name.text);
        *csv_bytes += (double)status.st_size;
        *rows += (double)dv_table_count(tables[i]);
        dv_table_free(tables[i]);
    }
    dv_buffer_free(&asset);
}

int main(int argc, char **argv) {
    serve_trial(argc, argv, run_trial);
    require(argc == 2, "usage: world_load DATA_FOLDER");
    double rows = 0;
    double csv_bytes = 0;
    prepare(argv[1], &rows, &csv_bytes);
    measurement all[N_TRIALS];
    measure_each(argv[1], all, N_TRIALS);
    for (size_t i = 0; i < N_TRIALS; i++)
        require(all[i].digest == all[NDJSON].digest, "all read the same rows");
    printf("LoadDirectory in a new process: %d tables, %.0f rows, %.1f MB as CSV\n", N_TABLES, rows,
           csv_bytes / 1e6);
    print_times("assets, two threads", "one thread", all[ASSETS_ON_TWO].seconds,
                all[ASSETS].seconds, 1.6);
    print_times("NDJSON, two threads", "one thread", all[NDJSON_ON_TWO].seconds,
                all[NDJSON].seconds, 1.6);
    printf("Peak memory: %.1f MB, which is %.0f bytes a row and %.2fx the CSV\n\n",
           all[ASSETS].peak_bytes / 1e6, all[ASSETS].peak_bytes / rows,
           all[ASSETS].peak_bytes / csv_bytes);
    return 0;
}
