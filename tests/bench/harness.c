/* Timing, checking and printing. */
#include "bench.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PADDING = 64 };

void give_up(const char *what) {
    fprintf(stderr, "bench: failed: %s\n", what);
    exit(1);
}

file_path path_in(const char *folder, const char *name) {
    file_path path;
    require(snprintf(path.text, sizeof path.text, "%s/%s", folder, name) < (int)sizeof path.text,
            "a shorter path");
    return path;
}

void write_text(const char *folder, const char *name, const dv_buffer *content) {
    FILE *file = fopen(path_in(folder, name).text, "wb");
    require(file && fwrite(content->data, 1, content->size, file) == content->size, name);
    require(fclose(file) == 0, name);
}

text read_text(const char *folder, const char *name) {
    FILE *file = fopen(path_in(folder, name).text, "rb");
    require(file && fseek(file, 0, SEEK_END) == 0, name);
    text content = {.size = (size_t)ftell(file)};
    rewind(file);
    content.data = calloc(content.size + PADDING, 1);
    require(content.data && fread(content.data, 1, content.size, file) == content.size, name);
    fclose(file);
    return content;
}

text first_rows(text json, size_t count) {
    const char *end = json.data;
    while (count--)
        end = strchr(end, '\n') + 1;
    return (text){json.data, (size_t)(end - json.data)};
}

double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

int rounds_to_run(int usual) {
    uint64_t rounds = setting_or("DEVIAN_BENCH_ROUNDS", (uint64_t)usual);
    require(rounds >= 1 && rounds <= MOST_ROUNDS, "DEVIAN_BENCH_ROUNDS is 1 to 99");
    return (int)rounds;
}

void race(contender *contenders, size_t count, int rounds) {
    rounds = rounds_to_run(rounds);
    for (int round = 0; round < rounds; round++) {
        for (contender *each = contenders; each < contenders + count; each++) {
            double seconds = each->run(each->input);
            if (round == 0 || seconds < each->seconds)
                each->seconds = seconds;
        }
    }
}

static void finish_line(double ratio, double needed) {
    printf(" | %6.2fx", ratio);
    if (needed > 0)
        printf("  needs %gx: %s", needed, ratio >= needed ? "met" : "MISSED");
    puts("");
    fflush(stdout);
}

void print_ratio(const char *work, const char *peer, double ours, double theirs, double amount,
                 const char *unit, double needed) {
    printf("%-30s %6.0f %-4s | %-26s %6.0f %-4s", work, amount / ours / 1e6, unit, peer,
           amount / theirs / 1e6, unit);
    finish_line(theirs / ours, needed);
}

void print_times(const char *work, const char *peer, double ours, double theirs, double needed) {
    printf("%-30s %6.1f ms   | %-26s %6.1f ms  ", work, ours * 1e3, peer, theirs * 1e3);
    finish_line(theirs / ours, needed);
}

void print_bound(const char *what, double ratio, double most) {
    printf("%-83s | %6.2fx", what, ratio);
    if (most > 0)
        printf("  at most %gx: %s", most, ratio <= most ? "met" : "MISSED");
    puts("");
    fflush(stdout);
}

uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t size) {
    const uint64_t prime = UINT64_C(0x100000001B3);
    digest = (digest ^ size) * prime;
    for (size_t i = 0; i < size; i++)
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it cannot see the bytes of wider values. */
        digest = (digest ^ ((const unsigned char *)bytes)[i]) * prime;
    return digest;
}

uint64_t digest_item(uint64_t digest, const plain_item *item) {
    const int64_t integers[] = {item->id,       item->rarity, item->level,    item->damage,
                                item->currency, item->amount, item->tradable, item->uid};
    const double reals[] = {item->crit, item->weight};
    digest = digest_bytes(digest_bytes(digest, integers, sizeof integers), reals, sizeof reals);
    digest = digest_bytes(digest, item->code, strlen(item->code));
    digest = digest_bytes(digest, item->name, strlen(item->name));
    digest = digest_bytes(digest, item->desc, strlen(item->desc));
    return digest_bytes(digest, item->effects, item->n_effects * sizeof *item->effects);
}

plain_item plain_item_of(const Bench_Item *row) {
    return (plain_item){row->id,
                        row->rarity,
                        row->level,
                        row->damage,
                        row->price->currency,
                        row->price->amount,
                        row->crit,
                        row->tradable,
                        row->weight,
                        row->uid,
                        row->code,
                        row->name,
                        row->desc,
                        row->effects,
                        row->n_effects};
}

uint64_t digest_items(const TB_Item *items) {
    uint64_t digest = 0;
    for (size_t i = 0; i < TB_Item_Count(items); i++) {
        plain_item item = plain_item_of(TB_Item_At(items, i));
        digest = digest_item(digest, &item);
    }
    return digest;
}

TB_Item *load_items(loader *load, text input, const dv_options *options) {
    dv_error error;
    TB_Item *items = TB_Item_New(options);
    require(items, "a new table");
    require(load(items, input.data, input.size, DV_LOAD_REPLACE, &error), error.message);
    return items;
}
