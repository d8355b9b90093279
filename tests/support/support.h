/* What the runtime's tests share. Nothing here calls the code that it helps to test. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <devian/devian.h>

/* Gives the same numbers on every platform. Start with {seed}. */
typedef struct random_source {
    uint64_t state;
} random_source;

uint64_t random_next(random_source *random);

/* From 0 to bound - 1. */
size_t random_below(random_source *random, size_t bound);

/* The environment variable as a number, or `fallback`: DEVIAN_TEST_SEED, DEVIAN_TEST_ROWS, ... */
uint64_t setting_or(const char *name, uint64_t fallback);

/* Makes rows, and owns them. Start with {.random = {seed}}. */
typedef struct row_maker {
    random_source random;
    bool no_empty_lists; /* for rows that must survive the wire format as they are */
    void *blocks;
} row_maker;

/* A row in the form that tables hold, which every format can save. Keys and required fields are
 * set; other rules are ignored. Rows of different `serial`s below 2^20 have different keys, except
 * where the key is only enums and bools, whose values then take turns. */
void *random_row(row_maker *maker, const dv_message *type, size_t serial);

/* Releases all rows so far. The maker can be used again. */
void row_maker_release(row_maker *maker);

typedef enum row_comparison {
    COMPARE_EXACTLY,
    COMPARE_AS_WIRE /* an empty list or map equals an unset one */
} row_comparison;

typedef struct row_difference {
    char path[256]; /* as rewards[2].rarity */
} row_difference;

/* Compares presence and values at any depth, floats by their bits. `difference` may be NULL. */
bool rows_equal(const dv_message *type, const void *left, const void *right, row_comparison how,
                row_difference *difference);

/* The same for two tables' rows, in order. The path starts with the row's index. */
bool tables_equal(const dv_table *left, const dv_table *right, row_comparison how,
                  row_difference *difference);

/* malloc and free, counted. Start with {0}. Memory comes filled with junk. */
typedef struct counting_allocator {
    size_t calls;       /* to alloc, refused ones too */
    size_t fail_at;     /* refuse the call of this number; 0: none */
    bool keeps_failing; /* and all after it */
    size_t max_bytes;   /* refuse to hold more; 0: no cap */
    size_t refusals;
    size_t live_blocks;
    size_t live_bytes;
    size_t peak_bytes;
} counting_allocator;

/* For dv_options. `counter` must outlive all that is allocated. */
dv_allocator counting_allocator_hooks(counting_allocator *counter);

#endif
