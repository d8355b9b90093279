/* The files of an export, and where they go in its folders. */
#ifndef DV_OUTPUT_TABLE_FILES_H
#define DV_OUTPUT_TABLE_FILES_H

#include "support/report.h"

/* A buffer without data is a file that is not to exist. */
typedef struct table_files {
    const char *domain;
    const char *name;
    size_t n_rows;
    dv_buffer ndjson;
    dv_buffer asset;
    report_place doubtful_sheet; /* if it was skipped, and its header is only a guess */
} table_files;

/* Starts as {0}. */
typedef struct export_content {
    table_files *tables; /* of each sheet whose domain is known, skipped ones too */
    size_t count;
} export_content;

typedef struct export_options {
    text_list out_dirs;   /* at least one */
    const char *temp_dir; /* or NULL */
} export_options;

/* Adds a table without files. The pointer holds until the next is added. */
table_files *export_add_table(export_content *content, const char *domain, const char *name);
void export_content_free(export_content *content);

/* Publishes the files, and prints the closing line. False after reporting. */
bool export_publish(const export_options *options, const export_content *content);

#endif
