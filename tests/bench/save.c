/* SaveToJson beside jansson dumping trees that it already has. */
#include "bench.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 5 };

typedef struct dump {
    const workload *work;
    json_t *trees;
    text out; /* made beforehand, which spares jansson all allocation */
} dump;

static double run_ours(const void *input) {
    const workload *work = input;
    dv_buffer out = {0};
    dv_error error;
    double start = now();
    require(TB_Item_SaveToJson(work->items, &out, &error), error.message);
    double seconds = now() - start;
    require(out.size == work->json.size && memcmp(out.data, work->json.data, out.size) == 0,
            "we save what we loaded, byte for byte");
    dv_buffer_free(&out);
    return seconds;
}

static double run_jansson(const void *input) {
    const dump *job = input;
    /* 15 digits give these rows' own decimals back. */
    const size_t flags = JSON_COMPACT | JSON_REAL_PRECISION(15);
    size_t size = 0;
    double start = now();
    for (size_t i = 0; i < json_array_size(job->trees); i++) {
        size += json_dumpb(json_array_get(job->trees, i), job->out.data + size,
                           job->out.size - size, flags);
        require(size < job->out.size, "room for jansson's output");
        job->out.data[size++] = '\n';
    }
    double seconds = now() - start;
    require(size == job->work->json.size && memcmp(job->out.data, job->work->json.data, size) == 0,
            "jansson writes the same bytes");
    return seconds;
}

void bench_save(const workload *work) {
    dump job = {work, json_array(), {malloc(2 * work->json.size), 2 * work->json.size}};
    for (const char *at = work->json.data, *end; (end = strchr(at, '\n')) != NULL; at = end + 1)
        json_array_append_new(job.trees, json_loadb(at, (size_t)(end - at), 0, NULL));
    contender all[] = {{run_ours, work, 0}, {run_jansson, &job, 0}};
    race(all, 2, ROUNDS);
    print_ratio("SaveToJson", "jansson", all[0].seconds, all[1].seconds, (double)work->json.size,
                "MB/s", 10);
    json_decref(job.trees);
    free(job.out.data);
}
