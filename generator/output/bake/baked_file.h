/* A baked file: a domain's rows and indexes as constant C data. docs/baking.md describes it. */
#ifndef DV_OUTPUT_BAKE_BAKED_FILE_H
#define DV_OUTPUT_BAKE_BAKED_FILE_H

#include "schema/schema_set.h"

#include <devian/table.h>

/* In the first line of each. */
#define BAKED_MARK "Written by devian bake"

typedef struct baked_table {
    const dv_table_view *view; /* indexed once, after its last row */
    const char *c_name;        /* of its type, as TB_Item */
    const char *c_member;      /* in <Domain>_Tables */
} baked_table;

typedef struct baked_domain {
    const dv_schema_set *set; /* which the tables' schemas are from */
    const char *name;
    baked_table *tables; /* all that the domain has */
    size_t n_tables;
    bool drops_unknown_fields;
} baked_domain;

/* Adds the file's text to `out`. */
void print_baked_file(const baked_domain *domain, dv_buffer *out);

#endif
