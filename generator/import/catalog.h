/* The schemas: loading them, and finding a table by name. */
#ifndef DV_IMPORT_CATALOG_H
#define DV_IMPORT_CATALOG_H

#include "import/options.h"
#include "schema/schema_set.h"
#include "support/report.h"

/* A .proto that is on no disk, as it was made from sheets. */
typedef struct memory_proto {
    const char *name; /* its import path */
    dv_buffer text;
    report_place *origins; /* the cell that each line comes from; no file if there is none */
    size_t n_lines;
} memory_proto;

/* Loads the .proto files, and `extra` unless it is NULL. The caller frees the set. NULL
 * after reporting the errors, those of `extra` at their cells. */
dv_schema_set *catalog_load(const import_options *options, const memory_proto *extra);

/* The same, but never NULL: the errors are in the set. */
dv_schema_set *catalog_load_silently(const import_options *options, const memory_proto *extra);

/* `set` as one audience gets it, for its data files and its generated code. `extra` is what the set
 * was loaded with, or NULL. The caller frees the result. NULL after reporting the errors. */
dv_schema_set *catalog_view(const dv_schema_set *set, const char *audience,
                            const memory_proto *extra);

/* The schemas of data files: catalog_load, and then the view of options->audience if there is one.
 */
dv_schema_set *catalog_load_view(const import_options *options);

/* The one domain of the files in options->protos, or NULL; and whether any of them has `domain`. */
const char *catalog_only_domain(const dv_schema_set *set);
bool catalog_lists_domain(const dv_schema_set *set, const char *domain);

/* The tables that a name may mean. */
typedef struct table_match {
    const dv_table_schema *table; /* NULL unless exactly one fits */
    size_t count;
} table_match;

/* Matches "Item" or "Game.Item" exactly, else ignoring case and underscores. Among several, one of
 * `domain` (which may be NULL) wins, and then one of a file in options->protos. */
table_match catalog_find(const dv_schema_set *set, const char *name, const char *domain);

/* The same for a table's name and for all that match it; it is without the domain. */
const char *catalog_key(const char *name);

/* The name of the table whose option `sheet` is `name`; else `name`. */
const char *catalog_table_name(const dv_schema_set *set, const char *name);

/* Why `name` gave no table, with the nearest name. */
const char *catalog_explain(const dv_schema_set *set, const char *name, table_match match);

/* The table of exactly this domain and name. Else a plain message of that name, as a table without
 * a key; a NULL domain takes any such. Else NULL. */
const dv_table_schema *catalog_get(const dv_schema_set *set, const char *domain, const char *name);

/* The file that declares one of set->strings; NULL for any other table. */
const dv_schema_file *catalog_strings_file(const dv_schema_set *set, const dv_table_schema *table);

/* A type's name without its package, as Item.Nested. */
const char *type_local_name(const dv_schema_type *type);

/* How many fields the key has; *first, if not NULL, gets the first. */
size_t key_fields(const dv_message *row, const dv_field **first);

#endif
