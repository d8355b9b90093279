/* What the benchmark's parts share. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include "Bench.g.h"
#include "peers.h"

/* Followed by enough readable bytes for simdjson. */
typedef struct text {
    char *data;
    size_t size;
} text;

typedef struct workload {
    const char *folder;
    text json;
    TB_Item *items;  /* `json`, loaded */
    uint64_t digest; /* of its rows, as simdjson reads them */
} workload;

/* Stops the benchmark unless `holds`. */
_Noreturn void give_up(const char *what);

static inline void require(bool holds, const char *what) {
    if (!holds)
        give_up(what);
}

typedef struct file_path {
    char text[1024];
} file_path;

file_path path_in(const char *folder, const char *name);
text read_text(const char *folder, const char *name);
void write_text(const char *folder, const char *name, const dv_buffer *content);
text first_rows(text json, size_t count);
double now(void);

/* One way to do a job. `run` does it once, checks the result, and returns the seconds that the job
 * alone took. */
typedef struct contender {
    double (*run)(const void *input);
    const void *input;
    double seconds; /* the best of the race */
} contender;

enum { MOST_ROUNDS = 99 };

/* DEVIAN_BENCH_ROUNDS, if it is set. */
int rounds_to_run(int usual);

/* Runs the contenders in turn, `rounds` times over, so that a slow spell hits them alike. */
void race(contender *contenders, size_t count, int rounds);

/* A line of results: how many times faster `ours` is than `theirs`, each doing `amount` of `unit`.
 * `needed` is the least ratio that we hold ourselves to, or 0. */
void print_ratio(const char *work, const char *peer, double ours, double theirs, double amount,
                 const char *unit, double needed);

/* The same with the two times. */
void print_times(const char *work, const char *peer, double ours, double theirs, double needed);

/* A line for a ratio that must not pass `most`. */
void print_bound(const char *what, double ratio, double most);

typedef bool loader(TB_Item *, const char *, size_t, dv_load_mode, dv_error *);

/* A new table of `input`. */
TB_Item *load_items(loader *load, text input, const dv_options *options);
uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t size);
plain_item plain_item_of(const Bench_Item *row);
uint64_t digest_items(const TB_Item *items);

void bench_json_loads(const workload *work);
void bench_other_loads(const workload *work);
void bench_save(const workload *work);
void bench_look_ups(const workload *work);
void bench_growth(const workload *work);

#endif
