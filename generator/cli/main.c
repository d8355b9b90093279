/* The devian command: picks the subcommand, and sets the exit status. */
#include "cli/arguments.h"
#include "internal_api.h"
#include "support/os.h"
#include "support/report.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#define ADDRESS_OF(name) &(name),
static const subcommand *const commands[] = {SUBCOMMANDS(ADDRESS_OF)};

static void print_overview(FILE *out) {
    (void)fputs("usage: devian COMMAND [OPTION]... FILE...\n\n"
                "Turns spreadsheets into the data tables that a game loads.\n\nCommands:\n",
                out);
    for (size_t i = 0; i < DV_COUNT(commands); i++)
        (void)fprintf(out, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
    (void)fputs("\nExamples:\n", out);
    for (size_t i = 0; i < DV_COUNT(commands); i++)
        (void)fprintf(out, "  %s\n", commands[i]->example);
    (void)fputs(
        "\n`devian COMMAND --help` lists its options; `devian --version` gives the version.\n"
        "A devian.json in this folder or above it can hold the options and the sheets.\n"
        "Exit status: 0 for success, 1 for bad data or a difference, 2 for a wrong command line.\n",
        out);
}

static const subcommand *find_command(const char *name) {
    dv_nearest nearest = {.text = name, .size = strlen(name)};
    for (size_t i = 0; i < DV_COUNT(commands); i++) {
        if (same_text(name, commands[i]->name))
            return commands[i];
        dv_nearest_offer(&nearest, commands[i]->name);
    }
    report_error(NULL, DV_ERROR_ARGUMENT, "unknown command \"%s\"%s; see `devian --help`", name,
                 dv_nearest_phrase(&nearest).text);
    return NULL;
}

static exit_status run_command(char **words) {
    if (!*words) {
        print_overview(stderr);
        return STATUS_BAD_USAGE;
    }
    if (same_text(*words, "--version") || same_text(*words, "-V")) {
        puts("devian " DV_VERSION);
        return STATUS_OK;
    }
    bool wants_help =
        same_text(*words, "--help") || same_text(*words, "-h") || same_text(*words, "help");
    if (wants_help && !*++words) {
        print_overview(stdout);
        return STATUS_OK;
    }
    const subcommand *command = find_command(*words);
    command_args args;
    if (!command || !args_parse(&args, command, words + 1))
        return STATUS_BAD_USAGE;
    if (wants_help || args.help) {
        print_command_help(command);
        return STATUS_OK;
    }
    return command->run(&args);
}

int main(int argc, char **argv) {
    argv = os_start(argv);
    exit_status status = run_command(argc > 0 ? argv + 1 : argv);
    report_flush();
    if (fflush(stdout) != 0 || ferror(stdout)) {
        report_error(NULL, DV_ERROR_IO, "cannot write to standard output: %s", strerror(errno));
        status = STATUS_BAD_DATA;
    }
    alloc_free_all();
    return (int)status;
}
