/* Reads .proto files into the schema tables that the plugin would print, for the devian command.
 * Timestamp, Duration, the wrappers and Variant are the runtime's own (dv_timestamp_schema, ...).
 */
#ifndef DV_SCHEMA_SET_H
#define DV_SCHEMA_SET_H

#include "schema/facts.h"

DV_BEGIN_DECLS

/* A .proto that is in memory. It hides a file on disk of the same import path. */
typedef struct dv_schema_text {
    const char *name; /* its import path, which errors show too */
    const char *text;
    size_t size;
} dv_schema_text;

/* Imports are looked for among the texts, devian/options.proto, devian/variant.proto and the
 * well-known types, then in import_dirs, the importing file's folder and the folders of `paths`. */
typedef struct dv_schema_request {
    const char *const *paths; /* of files on disk, as the user typed them */
    size_t n_paths;
    const char *const *import_dirs;
    size_t n_import_dirs;
    const dv_schema_text *texts;
    size_t n_texts;
    const char *domain; /* of files that have no domain option and no package; NULL: their stem */
} dv_schema_request;

typedef struct dv_schema_file {
    const char *name;    /* its import path */
    const char *path;    /* where it was read; a text's name */
    const char *package; /* "" if there is none */
    const char *domain;
    const char *time_zone;   /* the domain's */
    bool listed;             /* in the request, not only imported */
    size_t n_strings;        /* the set's string tables follow the order of their files */
    const char *fingerprint; /* of the domain: it changes when baked rows would not fit */
    size_t n_c_macro_names;
    const char *const *c_macro_names; /* the domain's members that some platform has as macros */
} dv_schema_file;

/* Both ends are included. */
typedef struct dv_schema_range {
    int32_t first;
    int32_t last;
} dv_schema_range;

/* A message or an enum. Map entries are not listed. */
typedef struct dv_schema_type {
    const char *full_name; /* as game.Item.Nested */
    const dv_schema_file *file;
    const dv_message *message;    /* NULL for an enum */
    const dv_enum *enumeration;   /* NULL for a message */
    const dv_table_schema *table; /* NULL unless the message is a table's row */
    size_t n_reserved_ranges;
    const dv_schema_range *reserved_ranges;
    size_t n_reserved_names;
    const char *const *reserved_names;
} dv_schema_type;

/* The request's files, and those of their imports that hold a table or a field's type or are of a
 * listed domain. A file follows its imports; types and tables follow the order of their files. All
 * of it is constant, and holds until the set is freed. A ref may name a table that is not here.
 *
 * A descriptor's message_init is NULL, as a function cannot be made at run time: unpacking then
 * starts from the fields' defaults, and other code copies dv_message.defaults. */
typedef struct dv_schema_set {
    const char *errors;   /* NULL, or a line "file:line:column: reason\n" for each; all else is 0 */
    const char *warnings; /* NULL, or lines of the same form */
    size_t n_files;
    const dv_schema_file *files;
    size_t n_types;
    const dv_schema_type *types;
    size_t n_tables;
    const dv_table_schema *const *tables;
    size_t n_strings;
    const dv_table_schema *strings;    /* string tables, which are not among the above */
    const char *const *string_members; /* the name of each in <Domain>_Tables */
} dv_schema_set;

/* Keeps nothing of `request`. Returns NULL only if out of memory; look at `errors` first. */
dv_schema_set *dv_schema_set_load(const dv_schema_request *request);

/* The same files as one audience gets them, and as the plugin prints them for it. The result is a
 * set of its own, with other struct layouts, and may have errors. NULL only if out of memory. */
dv_schema_set *dv_schema_set_view(const dv_schema_set *set, const char *audience);

/* Takes NULL. Tables made from the set's schemas must be freed before. */
void dv_schema_set_free(dv_schema_set *set);

DV_END_DECLS

#endif
