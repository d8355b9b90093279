/* The stages from sheets to checked tables, in order, for every subcommand that reads rows. */
#ifndef DV_CLI_PIPELINE_H
#define DV_CLI_PIPELINE_H

#include "import/imported_table.h"
#include "output/table_files.h"

/* Starts as {0}; for an export, with the targets of its content. */
typedef struct pipeline {
    dv_schema_set *set;  /* NULL if the .proto files have errors */
    dv_schema_set *view; /* as options->audience gets it; `set` itself without one; or NULL */
    memory_proto draft;  /* where the drafted part of `set` comes from */
    sheet_list sheets;
    table_list tables;
    export_content content;

    /* The caller may set these first. */
    dv_schema_set *lent_set; /* to use, not to load or free; never with options->domain */
    bool (*wants_table)(void *context, const struct pipeline *work, const char *name);
    void *context;
} pipeline;

/* Loads the schemas and reads the sheets, reporting all that is wrong except references. */
void pipeline_read(pipeline *work, const import_options *options, const text_list *paths);
void pipeline_free(pipeline *work);

#endif
