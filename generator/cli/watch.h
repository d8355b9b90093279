/* export --watch. */
#ifndef DV_CLI_WATCH_H
#define DV_CLI_WATCH_H

#include "cli/arguments.h"

/* Exports, and does so again after each change, until the process is stopped. */
_Noreturn void watch_and_export(const command_args *args);

#endif
