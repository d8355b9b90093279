/* A game's loaded tables behind a counting allocator, and the sweeps that starve a call on them. */
#ifndef TESTS_RELIABILITY_WORLD_H
#define TESTS_RELIABILITY_WORLD_H

#include "Realm.g.h"
#include "formats/helpers.h"

typedef enum table_name { GEAR, BEAST, TRADE, EVERYTHING, LEGACY, N_TABLES } table_name;

extern const dv_table_schema *const world_schemas[N_TABLES];

typedef struct world {
    counting_allocator counter;
    dv_options options;
    Realm_Tables realm; /* the first three of `tables` */
    dv_table *tables[N_TABLES];
    dv_buffer out; /* holds text from the start, which a failed call must leave */
} world;

/* The world starts with the gear and the beasts below this number, in their version 0. */
enum { FIRST_ROWS = 12 };

/* NDJSON of the rows from `first` up to `end`. Each version has other values in every index. */
dv_buffer gear_rows(unsigned first, unsigned end, unsigned version, size_t lore_size);
dv_buffer beast_rows(unsigned first, unsigned end, unsigned version);

/* The same rows as `save` writes them under `options`. Releases `json`. */
dv_buffer saved_as(table_name name, dv_buffer json, save_function *save, const dv_options *options);

void write_file(const char *path, const dv_buffer *content);

typedef struct scenario scenario;

struct scenario {
    bool (*call)(world *, const scenario *, dv_error *);
    dv_options options;
    table_name table;

    /* For the call, as it needs them. */
    load_function *load;
    save_function *save;
    dv_load_mode mode;
    dv_buffer input;
    const void *row;
    bool starts_with_input; /* as base64, in place of the table's usual rows */
};

/* Makes the call once, and tells whether the table's first row is where it was. */
bool keeps_first_row(const scenario *plan);

/* Refuses each of the call's allocations in turn: that one alone, and then all from there on. The
 * call either does all its work, or fails for lack of memory and changes nothing, and then works
 * when it is made again. Nothing leaks. */
void starve(const scenario *plan);

/* The same with max_table_bytes, raised a word at a time until the call works. An arena hides
 * most of its objects from the allocator; this way each is the one that does not fit. */
void squeeze(const scenario *plan);

#endif
