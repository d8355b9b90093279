/* What the user asked for: the subcommand, its flags and its files. */
#ifndef DV_CLI_ARGUMENTS_H
#define DV_CLI_ARGUMENTS_H

#include "cli/subcommand.h"
#include "import/input_files.h"
#include "import/options.h"
#include "output/table_files.h"
#include "support/report.h"

typedef struct project_options {
    const char *path; /* of the devian.json in use, or NULL */
    text_list sheets;
} project_options;

/* Each stage gets only its own options. */
struct command_args {
    const subcommand *command;
    char **words;         /* the command line after the subcommand */
    const char **origins; /* of each flag: its name, or its quoted key in the project, or NULL */
    project_options project;
    const char *statement;
    text_list inputs;
    bool has_project_inputs; /* none were named, so they are project.sheets */
    import_options import;
    export_options export_to;
    report_options report;
    const char *output;
    const char *html;
    bool watches;
    const char *from;
    const char *to;
    bool hex_bytes;
    bool meta;
    bool scope;
    bool help;

    /* All the flags of each of the project's exports that is to run. */
    command_args *exports;
    size_t n_exports;
    bool has_own_read; /* this export reads the sheets in a way of its own */
};

/* There is none if `reason` is NULL. The place is empty for the command line. */
typedef struct args_mistake {
    const char *reason;
    report_place place;
} args_mistake;

/* Reads the NULL-terminated words after the subcommand, and then the project file. */
args_mistake args_read(command_args *args, const subcommand *command, char **words);

/* The same, and starts the report. False after a usage error. */
bool args_parse(command_args *args, const subcommand *command, char **words);

bool args_is_from_project(const command_args *args, const char *name);

/* A flag as an error should name it: `--to`, or `"to" in devian.json`. */
const char *args_flag_label(const command_args *args, const char *name);

/* The sheets and data files among the inputs. A project's "sheets" give only sheets, as they do for
 * an export, also if the exported files lie among them. */
input_files args_find_inputs(const command_args *args);

/* The project's sheets, if the command line named others; else none. */
text_list args_replaced_sheets(const command_args *args);

/* Checks what reading data files needs, and looks up --from. False after a usage error. */
bool args_prepare_data_files(command_args *args);

/* The same, unless --domain lets the sheets among the inputs bring their own schema. */
bool args_prepare_inputs(command_args *args, const input_files *inputs);

void print_command_help(const subcommand *command);

/* Reports a mistake in the command line. Both return STATUS_BAD_USAGE. */
exit_status usage_error(const command_args *args, const char *format, ...) DV_PRINTF(2, 3);

/* Prints only the usage line, after a stage has reported the mistake. */
exit_status usage_hint(const command_args *args);

#endif
