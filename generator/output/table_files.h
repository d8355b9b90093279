/* The files of an export, and where they go in its folders. */
#ifndef DV_OUTPUT_TABLE_FILES_H
#define DV_OUTPUT_TABLE_FILES_H

#include "support/report.h"

typedef struct export_options {
    text_list out_dirs;     /* at least one, if strings_dirs has none */
    text_list strings_dirs; /* for string tables; if there is none, they go to out_dirs */
    const char *temp_dir;   /* or NULL */
    bool is_flat;           /* no folder for each domain */
    bool prunes;
} export_options;

/* One of the exports that are made from the same rows. */
typedef struct export_target {
    export_options options;
    const char *audience; /* or NULL */
} export_target;

/* A buffer without data is a file that is not to exist. */
typedef struct table_files {
    const char *domain;
    const char *name;
    const char *language; /* of a string table; else NULL */
    bool is_for_one;      /* only for the targets whose audience is `audience`, not for all */
    const char *audience;
    bool is_published; /* by an earlier round of --watch: its files stay as they are */
    size_t n_rows;
    dv_buffer ndjson;
    dv_buffer asset;
    report_place doubtful_sheet; /* if it was skipped, and its header is only a guess */
} table_files;

/* Starts with only its targets; a check has none. */
typedef struct export_content {
    export_target *targets;
    size_t n_targets;
    bool has_no_assets;   /* only the NDJSON is wanted */
    table_files **tables; /* of each sheet whose domain is known, skipped ones too */
    size_t count;
} export_content;

/* Adds a table without files, for all targets. */
table_files *export_add_table(export_content *content, const char *domain, const char *name);
void export_content_free(export_content *content);

/* Those of the targets, each once; NULL may be among them. */
text_list export_audiences(const export_content *content);

/* The path of an asset that `files` is going to replace, or NULL. */
const char *export_earlier_asset(const export_content *content, const table_files *files);

/* Publishes the files of all contents together, and prints the closing line. `paths` gets
 * those of all the tables' files. False after reporting. */
bool export_publish(const export_content *contents, size_t count, text_list *paths);

#endif
