/* Compares the schema tables that the plugin printed with those that were built in memory. */
#ifndef TESTS_PLUGIN_SAME_SCHEMA_H
#define TESTS_PLUGIN_SAME_SCHEMA_H

#include "schema/schema_set.h"

/* The set's table of the same domain and name, or NULL. */
const dv_table_schema *find_twin(const dv_schema_set *set, const dv_table_schema *printed);

/* Compares every member, through every type that a row can hold. Prints each difference. */
bool same_schema(const dv_table_schema *left, const dv_table_schema *right);

#endif
