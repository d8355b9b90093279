/* The stages from sheets to checked tables, in order, for every subcommand that reads rows. */
#ifndef DV_CLI_PIPELINE_H
#define DV_CLI_PIPELINE_H

#include "import/imported_table.h"
#include "import/input_files.h"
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
    text_list project_sheets; /* if others are read in their place */
    dv_schema_set *lent_set;  /* to use, not to load or free; never with options->domain */
    bool (*wants_table)(void *context, const struct pipeline *work, const char *name);
    void *context;
} pipeline;

/* Loads the schemas and reads the sheets, reporting all that is wrong except references. */
void pipeline_read(pipeline *work, const import_options *options, const text_list *paths);

/* Then adds the data files among the inputs. False if the user must name a file's table. */
bool pipeline_read_data(pipeline *work, const import_options *options, const input_files *inputs);

/* Reports what is wrong across tables: references, and the schema's checks in SQL. */
void pipeline_check(const import_options *options, const dv_schema_set *set, table_list *tables);

void pipeline_free(pipeline *work);

#endif
