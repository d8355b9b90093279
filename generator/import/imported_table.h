/* The rows that one sheet or data file gives a table, and the checks that need all of them. */
#ifndef DV_IMPORT_IMPORTED_TABLE_H
#define DV_IMPORT_IMPORTED_TABLE_H

#include "import/input_sheet.h"
#include "table/store.h"

typedef struct row_source {
    const dv_table_schema *schema;
    dv_table *table;
    dv_store store;
    const char *path;
    given_sheet *sheet; /* NULL for a data file */
    const char *folder; /* the domain's folder, of a data file that was found in one */
    bool is_asset;
    bool has_every_key; /* else references into it cannot be judged */
} row_source;

typedef struct source_list {
    row_source **sources;
    size_t count;
    text_list told; /* tables, as Game.Item, whose absence needs no more words */
} source_list;

/* Adds a source without rows.  */
row_source *source_add(source_list *list, const dv_table_schema *schema, const dv_options *options);
void source_list_free(source_list *list);

/* Reports each error at its line of a data file. */
dv_reporter source_line_reporter(row_source *source);

/* Indexes the rows, and reports repeated keys and `unique` values. */
void source_index(row_source *source);

/* Reports each reference that names no row, and warns once of each table that is not there. */
void source_list_check_refs(source_list *list);

#endif
