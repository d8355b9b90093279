/* What the user asked for: the subcommand, its flags and its files. */
#ifndef DV_CLI_ARGUMENTS_H
#define DV_CLI_ARGUMENTS_H

#include "support/text.h"

typedef enum exit_status { STATUS_OK, STATUS_BAD_DATA, STATUS_BAD_USAGE } exit_status;

typedef enum command_bit {
    IN_EXPORT = 1 << 0,
    IN_SCHEMA = 1 << 1,
    IN_CHECK = 1 << 2,
    IN_CONVERT = 1 << 3,
    IN_DIFF = 1 << 4
} command_bit;

typedef struct command_call command_call;

typedef struct subcommand {
    const char *name;
    command_bit bit;
    const char *summary;
    const char *usage;
    const char *description;
    const char *example;
    exit_status (*run)(const command_call *call);
} subcommand;

struct command_call {
    const subcommand *command;
    text_list inputs;
    text_list protos;
    text_list import_dirs;
    text_list out_dirs;
    const char *temp_dir;
    const char *output;
    const char *domain;
    const char *table;
    const char *from;
    const char *to;
    const char *encoding;
    bool compat;
    bool meta;
    bool scope;
    bool json;
    bool quiet;
    bool help;
    size_t max_errors;
    dv_options options; /* resolved */
};

extern const subcommand export_command;
extern const subcommand schema_command;
extern const subcommand check_command;
extern const subcommand convert_command;
extern const subcommand diff_command;

/* Reads the NULL-terminated words after the subcommand. False after reporting a bad call. */
bool call_parse(command_call *call, const subcommand *command, char **words);

void call_print_help(const subcommand *command);

/* Reports a bad call, and returns STATUS_BAD_CALL. */
exit_status call_refuse(const command_call *call, const char *format, ...) DV_PRINTF(2, 3);

#endif
