/* A set of rows with their memory and indexes. A table has one; a load fills another beside it,
 * indexes it, and only then commits. */
#ifndef DV_TABLE_STORE_H
#define DV_TABLE_STORE_H

#include "base/error.h"
#include "message/message.h"

/* Positions have 32 bits, and capacities double. */
#define DV_MAX_ROWS ((size_t)INT32_MAX)

/* The position of a row that is not there: row number 0, less 1. */
#define DV_NOT_FOUND UINT32_MAX

typedef struct dv_store {
    dv_table_view view;    /* what look-ups read, once the store is indexed */
    const dv_table *table; /* gives the schema and options */
    const char *unit;      /* what `lines` count: "line" or "row" */
    dv_arena arena;
    size_t count;
    size_t capacity;
    void **rows;                /* by position: view.rows, after its NULL */
    dv_string_prefix *prefixes; /* of string keys */
    size_t prefixes_capacity;
    uint32_t *lines; /* where each row came from; ask dv_store_line, since it may be dropped */
    uint32_t *notes; /* table->n_notes for each row; dropped once indexed */
    size_t lines_capacity; /* of `lines` and `notes`, in rows */
} dv_store;

/* An empty store for rows of `table`. Allocates nothing yet. */
dv_store dv_store_make(const dv_table *table, const char *unit);
void dv_store_release(dv_store *store);

/* Builds in the store's arena by the table's options, with its domain's time zone. */
dv_builder dv_store_builder(dv_store *store, dv_error *error);

/* Appends a row that was built in the store's arena, without checking it. Its key must be set,
 * and its indexed fields must not change afterwards.
 * False if out of memory or past the limit. */
bool dv_store_append(dv_store *store, void *row, size_t line, dv_error *error);

/* Makes room for `count` rows in all, with their lines and notes if `with_lines`. */
bool dv_store_reserve(dv_store *store, size_t count, bool with_lines, dv_error *error);

/* Moves the rows of `part`, whose lines count from `lines_before`, to the end of `store`, which
 * has room for them. */
void dv_store_append_all(dv_store *store, dv_store *part, size_t lines_before);

/* From then on, errors name a row by its position. */
void dv_store_drop_lines(dv_store *store);

static inline size_t dv_store_line(const dv_store *store, size_t position) {
    return store->lines ? store->lines[position] : position + 1;
}

/* Builds the indexes, once, after the last row. A repeated key or `unique` value is a fault of the
 * later row, with the field as its path. True if there was none, or the reporter took them all. */
bool dv_store_index(dv_store *store, const dv_reporter *reporter, dv_error *error);

/* In an indexed store, the row whose key equals that of `row`, or NULL. */
const void *dv_store_find_like(const dv_store *store, const void *row);

/* The same as a position, or DV_NOT_FOUND; and for a key given as its parts. */
uint32_t dv_store_position_of(const dv_store *store, const void *row);
uint32_t dv_store_position(const dv_store *store, const dv_key *parts);

/* Puts a row with a new key at `position` of an indexed store, which has room for it in its rows
 * and its keys. Leaves the count to the caller. */
void dv_store_place(dv_store *store, void *row, uint32_t position);

/* Checks the references of `store` into the indexed `targets`, and passes over those into other
 * tables. Without a reporter, it also passes over an empty string table. The result is as
 * dv_store_index's. */
bool dv_store_check_refs(const dv_store *store, const dv_store *const *targets, size_t n_targets,
                         const dv_reporter *reporter, dv_error *error);

/* The store among `targets` that a ref field points at, or NULL. */
const dv_store *dv_ref_target(const dv_field *field, const dv_store *const *targets, size_t count);

/* The `index`th field, at any depth of the table's rows, that has a ref; NULL past the last. */
const dv_field *dv_table_ref_field(const dv_table *table, size_t index);

/* Moves an indexed store's rows into its table, or changes nothing. Either way the caller releases
 * the store. DV_LOAD_REPLACE cannot fail. */
bool dv_table_commit(dv_table *table, dv_store *staged, dv_load_mode mode, dv_error *error);

#endif
