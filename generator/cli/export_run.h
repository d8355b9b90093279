/* The steps of an export, which --watch also takes. Exports that read the sheets in the same way
 * share one reading. */
#ifndef DV_CLI_EXPORT_RUN_H
#define DV_CLI_EXPORT_RUN_H

#include "cli/arguments.h"
#include "cli/pipeline.h"
#include "import/input_files.h"

typedef struct export_read {
    import_options options;
    input_files inputs;
    bool is_whole; /* a folder or a project, so that each table should have a sheet */
    pipeline work; /* has the targets */
} export_read;

typedef struct export_run {
    export_read *reads;
    size_t count;
} export_run;

/* What the flags lack for an export, or NULL. */
const char *export_missing_flag(const command_args *args);

/* Finds the sheets of each reading, and opens none. */
export_run export_run_plan(const command_args *args);

/* Reads and checks all the sheets, and reports what is wrong. */
void export_run_read(export_run *run);

/* The checks across tables. `tables` are those of the reading, and any that were read earlier. */
void export_read_check(const export_read *read, table_list *tables);

/* As export_publish, unless an error was reported. Prints the closing line either way. */
bool export_run_publish(const export_run *run, text_list *paths);

void export_run_free(export_run *run);

#endif
