/* Reading the command line, and a subcommand's help. */
#include "cli/arguments.h"

#include "cli/flags.h"
#include "cli/project.h"
#include "import/data_format.h"
#include "internal_api.h"
#include "schema/audience.h"
#include "sheet/book.h"
#include "support/os.h"
#include "support/path.h"
#include "support/report.h"
#include "support/wildcard.h"

#include <devian/dialect.h>
#include <stdio.h>
#include <string.h>

enum {
    DEFAULT_MAX_ERRORS = 100,
    DEFAULT_MAX_SQL_SECONDS = 10,
    MAX_THREADS = 256,
    MAX_DEPTH = 1000
};

void print_command_help(const subcommand *command) {
    printf("usage: devian %s %s\n\n%s\n\nOptions:\n", command->name, command->usage,
           command->description);
    for (const flag_info *each = all_flags; each < all_flags + n_flags; each++) {
        if (!each->help || !flag_applies(each, command))
            continue;
        const char *alias = each->alias ? alloc_format("%s, ", each->alias) : "";
        printf("  %-24s %s\n",
               alloc_format("%s%s %s", alias, each->name, each->value_name ? each->value_name : ""),
               each->help);
    }
    printf("\nExample:\n  %s\n", command->example);
}

exit_status usage_error(const command_args *args, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *reason = alloc_vformat(format, arguments);
    va_end(arguments);
    report_error(NULL, DV_ERROR_ARGUMENT, "%s", reason);
    return usage_hint(args);
}

exit_status usage_hint(const command_args *args) {
    const subcommand *command = args->command;
    if (!args->report.json)
        (void)fprintf(stderr, "usage: devian %s %s\nSee `devian %s --help`.\n", command->name,
                      command->usage, command->name);
    return STATUS_BAD_USAGE;
}

/* --no-strict turns off a project's "strict". */
static const flag_info *find_negated(const char *name) {
    static const char prefix[] = "--no-";
    if (strncmp(name, prefix, strlen(prefix)) != 0)
        return NULL;
    const flag_info *flag = flag_find(alloc_format("--%s", name + strlen(prefix)));
    return flag && flag->kind == FLAG_SWITCH ? flag : NULL;
}

/* These return what is wrong with the command line, or NULL. */

/* Reads the flag at **words, and moves past a value that is a word of its own. */
static const char *read_flag(command_args *args, char ***words) {
    const char *word = **words;
    bool is_long = word[1] == '-';
    size_t size = is_long ? strcspn(word, "=") : 2;
    const char *name = alloc_substring(word, size);
    const char *value = word[size] ? word + size + (word[size] == '=') : NULL;

    const flag_info *negated = value ? NULL : find_negated(name);
    const flag_info *flag = negated ? negated : flag_find(name);
    if (flag && !flag_applies(flag, args->command))
        return alloc_format("%s is not an option of %s", name, args->command->name);
    if (flag) {
        args->origins[flag - all_flags] = flag->name;
        if (negated) {
            *((bool *)((char *)args + flag->offset)) = false;
            return NULL;
        }
        const char *next = (*words)[1];
        if (flag->kind != FLAG_SWITCH && !value && next && strncmp(next, "--", 2) != 0)
            value = *++*words;
        return flag_set(args, flag, value);
    }
    dv_nearest nearest = {.text = name, .size = size};
    for (size_t i = 0; i < n_flags; i++)
        if (all_flags[i].help && flag_applies(&all_flags[i], args->command))
            dv_nearest_offer(&nearest, all_flags[i].name);
    return alloc_format("unknown option %s%s", is_long ? name : word,
                        dv_nearest_phrase(&nearest).text);
}

/* The quoted key that gave a flag its value, or NULL if the project did not. */
static const char *key_of(const command_args *args, const char *name) {
    for (size_t i = 0; i < n_flags; i++)
        if (same_text(all_flags[i].name, name) && !same_text(args->origins[i], name))
            return args->origins[i];
    return NULL;
}

bool args_is_from_project(const command_args *args, const char *name) {
    return key_of(args, name) != NULL;
}

const char *args_flag_label(const command_args *args, const char *name) {
    const char *key = key_of(args, name);
    return key ? alloc_format("%s in %s", key, args->project.path) : name;
}

/* `flag` is the one that gave the paths, or NULL. */
static const char *find_missing(const command_args *args, const text_list *paths,
                                const char *flag) {
    const char *prefix = key_of(args, flag) ? alloc_format("%s names ", flag) : "";
    for (size_t i = 0; i < paths->count; i++)
        if (!same_text(paths->items[i], "-") && os_stat(paths->items[i]).kind == OS_MISSING &&
            !os_is_link(paths->items[i]))
            return alloc_format("%s%s: no such file or folder", prefix, paths->items[i]);
    return NULL;
}

static const char *check_values(const command_args *args) {
    const dv_options *options = &args->import.runtime;
    const char *zone = options->time_zone;
    int32_t offset = 0;
    if (zone && !dv_parse_utc_offset(zone, strlen(zone), &offset))
        return alloc_format("--timezone takes an offset such as +09:00 or Z, not \"%s\"", zone);
    if (args->import.domain && !is_identifier(args->import.domain))
        return alloc_format("--domain takes letters, digits and underscores, not \"%s\"",
                            args->import.domain);
    const char *audience = args->import.audience;
    if (audience && dv_check_audience(audience))
        return alloc_format("--for %s: %s", audience, dv_check_audience(audience));
    dv_error error;
    if (args->import.encoding && !sheet_check_encoding(args->import.encoding, &error))
        return alloc_format("--encoding: %s", error.reason);
    if (options->max_depth > MAX_DEPTH)
        return alloc_format("--max-depth is at most %d", MAX_DEPTH);
    if (options->asset_root && os_stat(options->asset_root).kind != OS_FOLDER)
        return alloc_format("--asset-root %s is not a folder", options->asset_root);
    const char *missing = find_missing(args, &args->import.protos, "--proto");
    if (missing || args->n_exports > 0)
        return missing;
    return find_missing(args, &args->inputs, args->has_project_inputs ? "--sheets" : NULL);
}

static void fill_defaults(command_args *args) {
    dv_options *options = &args->import.runtime;
    if (!options->threads)
        options->threads = os_cpu_count();
    if (options->threads > MAX_THREADS)
        options->threads = MAX_THREADS;
    if (!args->import.max_sql_seconds)
        args->import.max_sql_seconds = DEFAULT_MAX_SQL_SECONDS;
    options->hyve_parts =
        DV_HYVE_VALUE | (args->meta ? DV_HYVE_META : 0U) | (args->scope ? DV_HYVE_SCOPE : 0U);
    *options = dv_options_resolve(options);
}

static const char *read_words(command_args *args, char **words) {
    const char *mistake = NULL;
    bool takes_flags = true;
    /* Goes on after a mistake, since a later --json decides how it is reported. */
    for (; *words; words++) {
        if (takes_flags && same_text(*words, "--")) {
            takes_flags = false;
        } else if (takes_flags && (*words)[0] == '-' && (*words)[1]) {
            const char *found = read_flag(args, &words);
            mistake = mistake ? mistake : found;
        } else if ((args->command->flag_groups & TAKES_STATEMENT) && !args->statement &&
                   !ends_with(*words, ".proto")) {
            args->statement = *words;
        } else {
            /* A shell expands one --proto with a pattern into several files. */
            list_add_matches(ends_with(*words, ".proto") ? &args->import.protos : &args->inputs,
                             *words);
        }
    }
    return mistake;
}

static void find_project(command_args *args) {
    const char *named = args->project.path;
    bool has_schema = args->import.protos.count > 0 || args->import.domain;
    if (named && os_stat(named).kind == OS_FOLDER)
        args->project.path = path_join(named, PROJECT_FILE_NAME);
    else if (!named && !has_schema && !(args->command->flag_groups & NO_PROJECT))
        args->project.path = project_find();
}

/* Checks and completes the flags. A mistake that starts with a flag which the project gave is told
 * as one in that file. */
static args_mistake finish(command_args *args) {
    unsigned groups = args->command->flag_groups;
    args->has_project_inputs = args->project.path && args->inputs.count == 0 &&
                               groups & READS_SHEETS && !(groups & NAMES_ITS_INPUTS);
    if (args->has_project_inputs)
        args->inputs = args->project.sheets;
    const char *reason = check_values(args);
    fill_defaults(args);
    size_t size = reason ? strcspn(reason, " :") : 0;
    const char *key = reason ? key_of(args, alloc_substring(reason, size)) : NULL;
    if (!key)
        return (args_mistake){.reason = reason};
    return (args_mistake){alloc_format("%s%s", key, reason + size), {.file = args->project.path}};
}

args_mistake args_read(command_args *args, const subcommand *command, char **words) {
    *args = (command_args){.command = command,
                           .words = words,
                           .origins = alloc(n_flags, sizeof *args->origins),
                           .report.max_errors = DEFAULT_MAX_ERRORS};
    args_mistake mistake = {.reason = read_words(args, words)};
    if (args->help)
        return (args_mistake){0};
    if (args->import.protos.count > 0) /* also those that came without the flag */
        args->origins[flag_find("--proto") - all_flags] = "--proto";
    if (!mistake.reason)
        find_project(args);
    if (!mistake.reason && args->project.path)
        mistake = project_apply(args);
    if (!mistake.reason)
        mistake = finish(args);
    for (size_t i = 0; !mistake.reason && i < args->n_exports; i++)
        mistake = finish(&args->exports[i]);
    return mistake;
}

bool args_parse(command_args *args, const subcommand *command, char **words) {
    args_mistake mistake = args_read(args, command, words);
    report_start(&args->report);
    if (mistake.reason && mistake.place.file)
        report_error(&mistake.place, DV_ERROR_ARGUMENT, "%s", mistake.reason);
    else if (mistake.reason)
        usage_error(args, "%s", mistake.reason);
    return !mistake.reason;
}

input_files args_find_inputs(const command_args *args) {
    return find_inputs(&args->inputs, !args->has_project_inputs);
}

text_list args_replaced_sheets(const command_args *args) {
    return args->has_project_inputs ? (text_list){0} : list_sheets(&args->project.sheets);
}

static bool names_baboon(const char *format) {
    return format && strncmp(format, "baboon", strlen("baboon")) == 0;
}

bool args_prepare_data_files(command_args *args) {
    if (args->import.protos.count == 0) {
        usage_error(args, "%s needs --proto FILE, or a devian.json with \"proto\"",
                    args->command->name);
        return false;
    }
    if (args->hex_bytes && !names_baboon(args->from) && !names_baboon(args->to)) {
        usage_error(args, "--hex-bytes is only for the formats baboon and baboon-wrapped");
        return false;
    }
    if (!args->from)
        return true;
    args->import.format =
        format_named(args->from, args->hex_bytes, args_flag_label(args, "--from"));
    if (!args->import.format)
        usage_hint(args);
    return args->import.format != NULL;
}

bool args_prepare_inputs(command_args *args, const input_files *inputs) {
    bool takes_headers = args->import.domain && inputs->sheets.count > 0 && !args->from;
    return takes_headers || args_prepare_data_files(args);
}
