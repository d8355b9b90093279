/* What the user asked for: the subcommand, its flags and its files. */
#ifndef DV_CLI_ARGUMENTS_H
#define DV_CLI_ARGUMENTS_H

#include "cli/subcommand.h"
#include "import/options.h"
#include "output/table_files.h"
#include "support/report.h"

/* Each stage gets only its own options. */
struct command_args {
    const subcommand *command;
    text_list inputs;
    import_options import;
    export_options export_to;
    report_options report;
    const char *output;
    const char *from;
    const char *to;
    bool hex_bytes;
    bool meta;
    bool scope;
    bool help;
};

/* Reads the NULL-terminated words after the subcommand, and starts the report. False after a usage
 * error. */
bool args_parse(command_args *args, const subcommand *command, char **words);

/* Checks what reading data files needs, and looks up --from. False after a usage error. */
bool args_prepare_data_files(command_args *args);

void print_command_help(const subcommand *command);

/* Reports a mistake in the command line. Both return STATUS_BAD_USAGE. */
exit_status usage_error(const command_args *args, const char *format, ...) DV_PRINTF(2, 3);

/* Prints only the usage line, after a stage has reported the mistake. */
exit_status usage_hint(const command_args *args);

#endif
