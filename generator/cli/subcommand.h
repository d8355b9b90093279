/* The subcommands. A new one is a file that defines NAME_command, and a row here. */
#ifndef DV_CLI_SUBCOMMAND_H
#define DV_CLI_SUBCOMMAND_H

/* In the order of the help. */
/* clang-format off */
#define SUBCOMMANDS(ROW) \
    ROW(init_command) \
    ROW(export_command) \
    ROW(schema_command) \
    ROW(check_command) \
    ROW(bake_command) \
    ROW(convert_command) \
    ROW(diff_command) \
    ROW(query_command) \
    ROW(workbook_command) \
    /* end */
/* clang-format on */

typedef enum exit_status { STATUS_OK, STATUS_BAD_DATA, STATUS_BAD_USAGE } exit_status;

/* What a subcommand does, which decides the flags that it takes. */
typedef enum flag_group {
    ANY_COMMAND = 0,
    READS_SHEETS = 1 << 0,
    READS_ROWS = 1 << 1, /* of sheets or data files, not only headers */
    READS_DATA_FILES = 1 << 2,
    WRITES_ONE_FILE = 1 << 3,
    EXPORTS = 1 << 4,
    CONVERTS = 1 << 5,
    COMPARES = 1 << 12,
    PICKS_LANGUAGE = 1 << 16,

    /* How it uses devian.json. No flag depends on these. */
    NAMES_ITS_INPUTS = 1 << 20, /* it reads sheets, but the project's are not its default */
    NO_PROJECT = 1 << 21,
    TAKES_STATEMENT = 1 << 22, /* its first argument is no path */
    CHECKS_EXPORTS = 1 << 23,  /* without files, it reads what each of the exports would */
} flag_group;

typedef struct command_args command_args;

typedef struct subcommand {
    const char *name;
    unsigned flag_groups;
    const char *summary;
    const char *usage;
    const char *description;
    const char *example;
    exit_status (*run)(command_args *args);
} subcommand;

#define DECLARE_SUBCOMMAND(name) extern const subcommand name;
SUBCOMMANDS(DECLARE_SUBCOMMAND)

#endif
