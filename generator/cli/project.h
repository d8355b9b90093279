/* The project file, devian.json: flags that hold for every command. */
#ifndef DV_CLI_PROJECT_H
#define DV_CLI_PROJECT_H

#include "cli/arguments.h"

#define PROJECT_FILE_NAME "devian.json"

/* The nearest project file at or above the current folder, or NULL. */
const char *project_find(void);

/* Reads args->project.path. Sets each flag that the command takes and the command line did not
 * give, and fills args->exports. */
args_mistake project_apply(command_args *args);

#endif
