/* The interface that all tables share; generated TB_<Table> functions are typed wrappers of it.
 *
 * Any number of threads may call the functions that take a const table, while none changes it.
 * Rows belong to the table, and are valid until it next changes. A load that fails changes nothing.
 * Input needs no terminator or padding, and is not kept. */
#ifndef DEVIAN_TABLE_H
#define DEVIAN_TABLE_H

#include "error.h"
#include "memory.h"
#include "schema.h"

DV_BEGIN_DECLS

typedef struct dv_table dv_table;

typedef enum dv_load_mode {
    DV_LOAD_REPLACE, /* keep only the new rows */
    DV_LOAD_MERGE    /* replace a row with the same key in place, and append the others */
} dv_load_mode;

/* A key, or part of one: a string, or else an integer, enum or bool widened to 64 bits. */
typedef struct dv_key {
    int64_t integer; /* a uint64_t is cast */
    const char *string;
} dv_key;

/* Rows in load order. The array belongs to the table, and is valid as long as its rows are. */
typedef struct dv_rows {
    size_t count;
    const void *const *rows;
} dv_rows;

/* An empty table, or NULL if out of memory. `schema` must outlive it; `options` may be NULL. */
DV_API dv_table *dv_table_new(const dv_table_schema *schema, const dv_options *options);

/* Releases the table and its rows. Accepts NULL. */
DV_API void dv_table_free(dv_table *table);

/* Releases the rows. Cannot fail. */
DV_API void dv_table_clear(dv_table *table);

/* Each load returns false and fills `error` on bad input, a limit or out of memory. */
DV_API bool dv_table_load_json(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                               dv_error *error);
DV_API bool dv_table_load_base64(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                                 dv_error *error);
DV_API bool dv_table_load_asset(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                                dv_error *error);

/* Loads any of the three formats, detected by content. `path` is UTF-8. */
DV_API bool dv_table_load_file(dv_table *table, const char *path, dv_load_mode mode,
                               dv_error *error);

/* Merges a deep copy of one row, which the caller still owns. */
DV_API bool dv_table_load_proto(dv_table *table, const void *row, dv_error *error);

/* Each save replaces the content of `out`, which the caller releases with dv_buffer_free. It
 * returns false and leaves `out` unchanged if the format cannot hold a value, the result would not
 * load again with the table's options, or memory runs out. */
DV_API bool dv_table_save_json(const dv_table *table, dv_buffer *out, dv_error *error);
DV_API bool dv_table_save_base64(const dv_table *table, dv_buffer *out, dv_error *error);
DV_API bool dv_table_save_asset(const dv_table *table, dv_buffer *out, dv_error *error);

DV_API const dv_table_schema *dv_table_get_schema(const dv_table *table);
DV_API size_t dv_table_count(const dv_table *table);

/* The row at `index` in load order, or NULL past the end. */
DV_API const void *dv_table_at(const dv_table *table, size_t index);

/* The row of a key that is given as a part for each key field, or NULL. */
DV_API const void *dv_table_get(const dv_table *table, const dv_key *parts);

/* Private: every table starts with this. When ids are close together it has the row of each id, so
 * that a lookup is one memory read in the caller's own loop. */
typedef struct dv_id_range {
    uint64_t first;
    size_t length;
    const void **rows;
} dv_id_range;

/* Private: for an id outside that range. */
DV_API const void *dv_table_search_integer(const dv_table *table, int64_t key);

/* As dv_table_get, but faster, for a key of one field. A NULL string finds nothing. */
DV_API const void *dv_table_get_string(const dv_table *table, const char *key);

static inline const void *dv_table_get_integer(const dv_table *table, int64_t key) {
    const dv_id_range *ids = (const dv_id_range *)(const void *)table;
    uint64_t offset = (uint64_t)key - ids->first;
    return offset < ids->length ? ids->rows[offset] : dv_table_search_integer(table, key);
}

/* The rows that have `value` in the row's `unique` or `index` field of that field number; none for
 * any other field. Allocates nothing. */
DV_API dv_rows dv_table_find_by(const dv_table *table, uint32_t field_number, dv_key value);

/* The first of those rows, or NULL. */
DV_API const void *dv_table_get_by(const dv_table *table, uint32_t field_number, dv_key value);

/* The entry of `key` among a loaded map's entries, or NULL. A binary search. */
DV_API const void *dv_map_find(const dv_message *entry_type, const void *entries, size_t count,
                               dv_key key);

static inline dv_key dv_integer_key(int64_t integer) {
    dv_key key = {integer, NULL};
    return key;
}

static inline dv_key dv_string_key(const char *string) {
    dv_key key = {0, string};
    return key;
}

DV_END_DECLS

#endif
