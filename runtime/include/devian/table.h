/* The interface that all tables share; generated TB_<Table> functions are typed wrappers of it.
 *
 * Any number of threads may call the functions that take a const table, while none changes it.
 * Rows belong to the table, and are valid until it next changes. A load that fails changes nothing.
 * Input needs no terminator or padding, and is not kept.
 *
 * A baked table is constant: a load into it is DV_ERROR_ARGUMENT, and dv_table_clear and
 * dv_table_free leave it alone. No look-up allocates. */
#ifndef DEVIAN_TABLE_H
#define DEVIAN_TABLE_H

#include "error.h"
#include "memory.h"
#include "types.h"
#include "view.h"

DV_BEGIN_DECLS

typedef struct dv_table dv_table;

typedef enum dv_load_mode {
    DV_LOAD_REPLACE, /* keep only the new rows */
    DV_LOAD_MERGE    /* replace a row with the same key in place, and append the others */
} dv_load_mode;

/* Some rows of a table. The array belongs to the table, and is valid as long as its rows are. */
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

/* Every row, in load order. */
DV_API dv_rows dv_table_all(const dv_table *table);

/* The row of a key that is given as a part for each key field, or NULL. */
DV_API const void *dv_table_get(const dv_table *table, const dv_key *parts);

/* Private: the part of dv_table_get_integer that is not inline. */
DV_API DV_PURE const void *dv_table_search_integer(const dv_table *table, int64_t key);

/* As dv_table_get, but faster, for a key of one field. A NULL string finds nothing. */
DV_API DV_PURE const void *dv_table_get_string(const dv_table *table, const char *key);

static inline const void *dv_table_get_integer(const dv_table *table, int64_t key) {
    const dv_table_view *view = DV_CAST(const dv_table_view *, DV_CAST(const void *, table));
    const void *const *rows = view->rows;
    const uint32_t *dense = view->dense;
    const dv_hash_index by_key = view->by_key;
    const uint64_t offset = DV_CAST(uint64_t, key) - view->first_dense_id;
    if (DV_USUALLY(offset < view->n_dense))
        return rows[dense[offset]];
    if (DV_USUALLY(DV_CAST(uint64_t, key) - DV_CAST(uint64_t, view->lowest_id) <
                   view->n_hashed_ids))
        return rows[dv_find_tag(&by_key, dv_id_tag(DV_CAST(uint32_t, key)))];
    return dv_table_search_integer(table, key);
}

/* The rows, in load order, that have `value` in the row's own `index` or `unique` field of that
 * field number; none for any other field. An `index` field that is a plain proto3 scalar has the
 * value that it reads as, even while it is unset. */
DV_API dv_rows dv_table_find_by(const dv_table *table, uint32_t field_number, dv_key value);

/* The row that has `value` in a `unique` field, or the first that has it in an `index` field; or
 * NULL. */
DV_API const void *dv_table_get_by(const dv_table *table, uint32_t field_number, dv_key value);

/* A value for one field of a sorted look-up. Only the member for that field's type is read. */
typedef struct dv_sort_key {
    dv_key key;          /* of a key type */
    double real;         /* of a float or a double */
    const void *message; /* a dv_timestamp or a dv_duration */
} dv_sort_key;

/* The sorted look-ups; `which` counts in the schema's `sorted`. `values` has a value for each field
 * but the last, and then what the function names. NULL as a string or a time, and NaN, find
 * nothing.
 *
 * The rows that have those values, ascending by the last field and then in load order. */
DV_API dv_rows dv_table_sorted(const dv_table *table, size_t which, const dv_sort_key *values);

/* The part of them from a low to a high value, both included. */
DV_API dv_rows dv_table_between(const dv_table *table, size_t which, const dv_sort_key *values);

/* The last of them that is not above a value, and the first that is not below one; or NULL. */
DV_API const void *dv_table_at_most(const dv_table *table, size_t which, const dv_sort_key *values);
DV_API const void *dv_table_at_least(const dv_table *table, size_t which,
                                     const dv_sort_key *values);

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

static inline dv_sort_key dv_plain_sort_key(dv_key key) {
    dv_sort_key value = {{key.integer, key.string}, 0, NULL};
    return value;
}

static inline dv_sort_key dv_real_sort_key(double real) {
    dv_sort_key value = {{0, NULL}, real, NULL};
    return value;
}

static inline dv_sort_key dv_time_sort_key(const void *message) {
    dv_sort_key value = {{0, NULL}, 0, message};
    return value;
}

/* The members that make a TB_<Table>_Rows a range in C++. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot be in parentheses. */
#ifdef __cplusplus
#define DV_ROWS_AS_RANGE(row_type)                                                                 \
    const row_type *const *begin() const {                                                         \
        return rows;                                                                               \
    }                                                                                              \
    const row_type *const *end() const {                                                           \
        return rows + count;                                                                       \
    }
#else
#define DV_ROWS_AS_RANGE(row_type)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

DV_END_DECLS

#endif
