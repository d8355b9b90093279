/* Building inputs, and asserting what a table makes of them. */
#ifndef TESTS_FORMATS_HELPERS_H
#define TESTS_FORMATS_HELPERS_H

#include "Sample.g.h"
#include "support/support.h"
#include "support/unit.h"

#include <string.h>

/* A new table of the domain Sample, for dv_table_free. */
#define NEW_TABLE(name, options) TB_##name##_AsContainer(TB_##name##_New(options))

/* A C string as the two arguments text and size. */
#define TEXT(string) (string), strlen(string)

typedef bool load_function(dv_table *, const char *, size_t, dv_load_mode, dv_error *);
typedef bool save_function(const dv_table *, dv_buffer *, dv_error *);

/* Loads a copy that has no byte after it, so that a sanitizer sees a read past the end. */
bool load_exact_copy(dv_table *table, load_function *load, const char *text, size_t size,
                     dv_load_mode mode, dv_error *error);

/* Load functions for bytes that are not in base64 yet: a stream or container, and a single row. */
load_function load_binary;
load_function load_row;

/* Makes an empty buffer, to be filled by these. */
dv_buffer new_buffer(void);
void append(dv_buffer *buffer, const char *bytes, size_t size);
void append_times(dv_buffer *buffer, const char *bytes, size_t size, size_t times);
void append_u32(dv_buffer *buffer, size_t value);
void append_varint(dv_buffer *buffer, uint64_t value);

/* A line of the table Everything, with the key 1 and these fields. */
dv_buffer row_with(const char *fields);

/* Another, with the key 2. */
#define LONG_ROW "{\"id\":2,\"one_string\":\"" FORTY FORTY FORTY FORTY FORTY FORTY "\"}\n"
#define FORTY "forty letters that only take up room ..."

/* A DVGB header that claims `count` blocks. */
dv_buffer new_container(size_t count);

/* The container in a table's asset. */
dv_buffer save_container(const dv_table *table);

void assert_succeeded(bool ok, const dv_error *error);
void assert_error(const dv_error *error, dv_error_code code, const char *message);
void assert_saves_as(const dv_table *table, const char *json);

/* The input loads, and the table then saves as `json`. */
void assert_loads(dv_table *table, load_function *load, const char *text, size_t size,
                  const char *json);

/* A replace and a merge of the input both fail with that message, in which * stands for any text,
 * and leave the table's rows where and as they were. An empty table is first given some. */
void assert_refused(dv_table *table, load_function *load, const char *text, size_t size,
                    dv_error_code code, const char *message);

/* Merges `count` rows of `maker`. */
void add_random_rows(dv_table *table, row_maker *maker, size_t count);

#endif
