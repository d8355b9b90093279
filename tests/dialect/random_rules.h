/* A copy of a schema with random rules on its fields, at any depth. */
#ifndef TESTS_DIALECT_RANDOM_RULES_H
#define TESTS_DIALECT_RANDOM_RULES_H

#include "support/support.h"

enum { MOST_RULED_TYPES = 64 };

typedef struct ruled_schema {
    dv_table_schema table;
    size_t n_types;
    const dv_message *originals[MOST_RULED_TYPES];
    dv_message types[MOST_RULED_TYPES];
} ruled_schema;

/* Adds up to `n_rules` rules, each on a field that can have it. Rows of `original` fit the copy. */
void ruled_schema_make(ruled_schema *schema, const dv_table_schema *original, size_t n_rules,
                       random_source *random);
void ruled_schema_release(ruled_schema *schema);

#endif
