/* Asserting what a dialect makes of one row. In these texts ' stands for ", and a row has no line
 * end. `own` is Devian's own JSON. */
#ifndef TESTS_DIALECT_CASES_H
#define TESTS_DIALECT_CASES_H

#include "Exchange.g.h"
#include "codecs.h"
#include "formats/helpers.h"

typedef struct subject {
    const dv_table_schema *schema;
    dv_options options;
} subject;

const dv_table_schema *schema_of(dv_table *released);

#define SCHEMA(name) schema_of(NEW_TABLE(name, NULL))

/* A table in a dialect, with the test codecs. */
subject subject_of(const dv_table_schema *schema, dv_dialect dialect);

/* With real quotes; the caller releases it. */
dv_buffer requote(const char *text);

/* A new table with `it`'s options, and the rows of `own`. */
dv_table *table_with(subject it, const char *own);

void assert_writes(subject it, const char *own, const char *text);
void assert_reads(subject it, const char *text, const char *own);
void assert_both_ways(subject it, const char *own, const char *text);

/* In a message, * stands for any text. */
void assert_read_fails(subject it, const char *text, dv_error_code code, const char *message);
void assert_write_fails(subject it, const char *own, dv_error_code code, const char *message);
void assert_fault(const dv_error *error, dv_error_code code, const char *message);
void assert_text(const char *found, const char *expected);

#endif
