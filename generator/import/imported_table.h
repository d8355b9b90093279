/* The rows that were read from a table's sheets or from a data file, and the checks that need all
 * of them. */
#ifndef DV_IMPORT_IMPORTED_TABLE_H
#define DV_IMPORT_IMPORTED_TABLE_H

#include "import/input_sheet.h"
#include "import/layout/left_out.h"
#include "import/layout/row_origins.h"
#include "internal_api.h"

typedef struct imported_table {
    const dv_table_schema *schema;
    const dv_field_options *options; /* of each field, with the header's; NULL for a data file */
    dv_table *table;
    dv_store store;
    const char *path;
    input_sheet *sheet;   /* its first; NULL for a data file */
    row_origins origins;  /* of the rows from sheets */
    const char *folder;   /* the domain's folder, of a data file that was found in one */
    const char *language; /* of a string table, which has one of these for each; else NULL */
    bool is_translation;  /* from a sheet, and not its first language */
    bool is_asset;
    bool has_wire_rows; /* protobuf rows, which cannot tell [] from unset */
    bool is_checked;    /* by an earlier round of --watch, against the others that are so marked */
    bool has_checked_keys; /* every key that those tables were checked against */
    bool has_every_key;    /* else references into it cannot be judged */
    left_out_rows left_out;
} imported_table;

typedef struct table_list {
    imported_table **tables;
    size_t count;
    const dv_schema_set *set; /* for suggesting a name; or NULL */
    text_list known_missing;  /* tables, as Game.Item, whose absence was already reported */
    struct kept_database **kept_database; /* where SQL checks keep theirs, under --watch */
} table_list;

/* Adds a table without rows. */
imported_table *table_list_add(table_list *list, const dv_table_schema *schema,
                               const dv_options *options);
void table_list_free(table_list *list);

/* Frees the rows early. */
void imported_table_drop_rows(imported_table *imported);

/* Adds a row that was read from the record `number` of the current part of `origins`. */
bool imported_table_append(imported_table *imported, void *row, uint32_t number, dv_error *error);

/* Where the row at `position` of the store came from: the cell of `field` if that is one of the
 * row's own and has one column, else the sheet's row or the file's line. `field` may be NULL. */
report_place imported_table_place(const imported_table *imported, size_t position,
                                  const char *field);

/* The rows of one language of a string table, an asset's before NDJSON's; or NULL. */
imported_table *table_list_find_language(const table_list *list, const dv_table_schema *schema,
                                         const char *language);

/* The table's name, and for a string table its language too: UIText/Korean. */
const char *imported_table_label(const imported_table *imported);

/* By domain and name. */
bool table_list_has(const table_list *list, const dv_table_schema *table);

/* The table of that name, or NULL. Among several, the one that `from`, which may be NULL, means. */
imported_table *table_list_find(const table_list *list, const imported_table *from,
                                const char *domain, const char *name);

/* Reports each error at its line of a data file. */
dv_reporter imported_table_reporter(imported_table *imported);

/* Reports each row that JSON cannot show, as a protobuf row may hold NaN or unknown fields. True if
 * there is none. */
bool imported_table_check_json(imported_table *imported, const dv_options *options);

/* Indexes the rows, and reports repeated keys and `unique` values. */
void imported_table_index(imported_table *imported);

/* Reports each reference that names no row, and warns once of each table that is not there.
 * Checks that the string tables agree on their languages. */
void table_list_check_refs(table_list *list);

#endif
