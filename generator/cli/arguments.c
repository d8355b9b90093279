/* The flags of all subcommands: one table gives their parsing and their help. */
#include "cli/arguments.h"

#include "internal_api.h"
#include "support/os.h"
#include "support/report.h"

#include <devian/dialect.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_MAX_ERRORS = 100, MAX_THREADS = 256, MAX_DEPTH = 1000 };

typedef enum flag_kind {
    FLAG_SWITCH, /* bool */
    FLAG_TEXT,   /* const char * */
    FLAG_LIST,   /* text_list */
    FLAG_NUMBER, /* unsigned, from 1 */
    FLAG_COUNT,  /* size_t, from 0 */
    FLAG_BYTES   /* size_t, from 1, with K, M or G */
} flag_kind;

typedef struct flag {
    const char *name;
    const char *alias;
    const char *value; /* its name in the help */
    flag_kind kind;
    unsigned commands;
    size_t offset;
    const char *help;
} flag;

#define AT(member) offsetof(command_call, member)
#define IN_SHEETS (IN_EXPORT | IN_SCHEMA | IN_CHECK)
#define IN_ROWS (IN_EXPORT | IN_CHECK | IN_CONVERT | IN_DIFF)
#define IN_ALL (IN_ROWS | IN_SCHEMA)

static const flag flags[] = {
    {"--proto", NULL, "FILE", FLAG_LIST, IN_ALL, AT(protos),
     "a .proto file; repeats, and more may follow it"},
    {"--proto-path", "-I", "DIR", FLAG_LIST, IN_ALL, AT(import_dirs),
     "a folder of imported .proto files; repeats"},
    {"--out", NULL, "DIR", FLAG_LIST, IN_EXPORT, AT(out_dirs), "a folder to export to; repeats"},
    {"--temp", NULL, "DIR", FLAG_TEXT, IN_EXPORT, AT(temp_dir),
     "stage the files in DIR/<Domain>/data first"},
    {"--domain", NULL, "NAME", FLAG_TEXT, IN_ALL, AT(domain),
     "the domain of sheets and files that name none"},
    {"--table", NULL, "NAME", FLAG_TEXT, IN_CHECK | IN_CONVERT | IN_DIFF, AT(table),
     "the data's table, as Item or Game.Item"},
    {"--from", NULL, "FORMAT", FLAG_TEXT, IN_CHECK | IN_CONVERT | IN_DIFF, AT(from),
     "the data's format, where it cannot be detected"},
    {"--to", NULL, "FORMAT", FLAG_TEXT, IN_CONVERT, AT(to), "the format to write"},
    {"--meta", NULL, NULL, FLAG_SWITCH, IN_CONVERT, AT(meta), "write each Hyve row's meta too"},
    {"--scope", NULL, NULL, FLAG_SWITCH, IN_CONVERT, AT(scope), "write each Hyve row's scope too"},
    {"--output", "-o", "FILE", FLAG_TEXT, IN_SCHEMA | IN_CONVERT, AT(output),
     "write here, not to standard output"},
    {"--compat", NULL, NULL, FLAG_SWITCH, IN_EXPORT | IN_CHECK, AT(compat),
     "read and write as Devian's Node builder does"},
    {"--encoding", NULL, "NAME", FLAG_TEXT, IN_SHEETS, AT(encoding),
     "of CSV files: CP949, SHIFT_JIS, CP1252, ..."},
    {"--timezone", NULL, "OFFSET", FLAG_TEXT, IN_ALL, AT(options.time_zone),
     "of times typed without one, as +01:00"},
    {"--asset-root", NULL, "DIR", FLAG_TEXT, IN_ROWS, AT(options.asset_root),
     "where the files of `path` rules are"},
    {"--allow-unknown-fields", NULL, NULL, FLAG_SWITCH, IN_ROWS, AT(options.allow_unknown_fields),
     "drop keys and columns that the schema lacks"},
    {"--allow-enum-numbers", NULL, NULL, FLAG_SWITCH, IN_ROWS, AT(options.allow_enum_numbers),
     "take an enum's number for its name"},
    {"--allow-null", NULL, NULL, FLAG_SWITCH, IN_ROWS, AT(options.allow_null),
     "take JSON null as unset in any field"},
    {"--allow-dff-text", NULL, NULL, FLAG_SWITCH, IN_ROWS, AT(options.allow_dff_text),
     "read JSON strings as cells, for lists and messages"},
    {"--max-depth", NULL, "N", FLAG_NUMBER, IN_ALL, AT(options.max_depth),
     "the deepest nesting (64)"},
    {"--max-row-bytes", NULL, "SIZE", FLAG_BYTES, IN_ALL, AT(options.max_row_bytes),
     "the largest row (16M)"},
    {"--max-table-bytes", NULL, "SIZE", FLAG_BYTES, IN_ALL, AT(options.max_table_bytes),
     "the largest table or unpacked workbook (1G)"},
    {"--max-errors", NULL, "N", FLAG_COUNT, IN_ALL, AT(max_errors),
     "stop after so many errors (100); 0 is never"},
    {"--threads", NULL, "N", FLAG_NUMBER, IN_ALL, AT(options.threads),
     "threads to use (one for each CPU)"},
    {"--json", NULL, NULL, FLAG_SWITCH, IN_ALL, AT(json), "report as JSON, an object a line"},
    {"--quiet", "-q", NULL, FLAG_SWITCH, IN_ALL, AT(quiet), "no progress and no closing line"},
    {"--help", "-h", NULL, FLAG_SWITCH, IN_ALL, AT(help), "show this help"},
};

void call_print_help(const subcommand *command) {
    printf("usage: devian %s %s\n\n%s\n\nOptions:\n", command->name, command->usage,
           command->description);
    for (const flag *each = flags; each < flags + DV_COUNT(flags); each++) {
        if (!(each->commands & command->bit))
            continue;
        const char *alias = each->alias ? alloc_format("%s, ", each->alias) : "";
        printf("  %-24s %s\n",
               alloc_format("%s%s %s", alias, each->name, each->value ? each->value : ""),
               each->help);
    }
    printf("\nExample:\n  %s\n", command->example);
}

exit_status call_refuse(const command_call *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *reason = alloc_vformat(format, arguments);
    va_end(arguments);
    report_error(NULL, DV_ERROR_ARGUMENT, "%s", reason);
    if (!call->json)
        (void)fprintf(stderr, "usage: devian %s %s\nSee `devian %s --help`.\n", call->command->name,
                      call->command->usage, call->command->name);
    return STATUS_BAD_USAGE;
}

static bool parse_size(const char *text, bool takes_unit, size_t *size) {
    char *end = NULL;
    errno = 0;
    unsigned long long value = strtoull(text, &end, 10);
    if (errno || *text < '0' || *text > '9')
        return false;
    static const char units[] = "KkMmGg";
    const char *unit = takes_unit && *end ? strchr(units, *end) : NULL;
    unsigned shift = unit ? 10 * (1 + (unsigned)(unit - units) / 2) : 0;
    if (unit)
        end += same_text(end + 1, "iB") ? 3 : 1;
    if (*end || value > (SIZE_MAX / 4) >> shift)
        return false;
    *size = (size_t)value << shift;
    return true;
}

/* These return what is wrong with the call, or NULL. */

static const char *store_number(const flag *known, const char *value, void *slot) {
    size_t number = 0;
    bool is_valid = parse_size(value, known->kind == FLAG_BYTES, &number) &&
                    (number > 0 || known->kind == FLAG_COUNT) &&
                    (number <= UINT32_MAX || known->kind != FLAG_NUMBER);
    if (!is_valid)
        return alloc_format("%s takes %s, not \"%s\"", known->name,
                            known->kind == FLAG_BYTES   ? "a size such as 4096, 64K, 16M or 1G"
                            : known->kind == FLAG_COUNT ? "a whole number"
                                                        : "a whole number above 0",
                            value);
    if (known->kind == FLAG_NUMBER)
        *(unsigned *)slot = (unsigned)number;
    else
        *(size_t *)slot = number;
    return NULL;
}

static const char *store_value(command_call *call, const flag *known, const char *value) {
    void *slot = (char *)call + known->offset;
    if (known->kind == FLAG_SWITCH) {
        *(bool *)slot = true;
        return value ? alloc_format("%s takes no value", known->name) : NULL;
    }
    if (!value || !*value)
        return alloc_format("%s needs a value: %s", known->name, known->value);
    if (known->kind == FLAG_LIST) {
        list_add(slot, value);
        return NULL;
    }
    if (known->kind != FLAG_TEXT)
        return store_number(known, value, slot);
    if (*(const char **)slot)
        return alloc_format("%s is given twice", known->name);
    *(const char **)slot = value;
    return NULL;
}

/* Reads the flag at **words, and moves past a value that is a word of its own. */
static const char *read_flag(command_call *call, char ***words) {
    const char *word = **words;
    bool is_long = word[1] == '-';
    size_t size = is_long ? strcspn(word, "=") : 2;
    const char *name = alloc_substring(word, size);
    const char *value = word[size] ? word + size + (word[size] == '=') : NULL;

    dv_nearest nearest = {.text = name, .size = size};
    for (const flag *each = flags; each < flags + DV_COUNT(flags); each++) {
        bool applies = each->commands & call->command->bit;
        if (same_text(name, each->name) || same_text(name, each->alias)) {
            if (!applies)
                return alloc_format("%s is not an option of %s", name, call->command->name);
            const char *next = (*words)[1];
            if (each->kind != FLAG_SWITCH && !value && next && strncmp(next, "--", 2) != 0)
                value = *++*words;
            return store_value(call, each, value);
        }
        if (applies)
            dv_nearest_offer(&nearest, each->name);
    }
    return alloc_format("unknown option %s%s", is_long ? name : word,
                        dv_nearest_phrase(&nearest).text);
}

static const char *find_missing(const text_list *paths) {
    for (size_t i = 0; i < paths->count; i++)
        if (!same_text(paths->items[i], "-") && os_stat(paths->items[i]).kind == OS_MISSING &&
            !os_is_link(paths->items[i]))
            return alloc_format("%s: no such file or folder", paths->items[i]);
    return NULL;
}

static const char *check_values(const command_call *call) {
    const dv_options *options = &call->options;
    const char *zone = options->time_zone;
    int32_t offset = 0;
    if (zone && !dv_parse_utc_offset(zone, strlen(zone), &offset))
        return alloc_format("--timezone takes an offset such as +09:00 or Z, not \"%s\"", zone);
    if (call->domain && !is_identifier(call->domain))
        return alloc_format("--domain takes letters, digits and underscores, not \"%s\"",
                            call->domain);
    dv_error error;
    if (call->encoding && !sheet_check_encoding(call->encoding, &error))
        return alloc_string(error.reason);
    if (options->max_depth > MAX_DEPTH)
        return alloc_format("--max-depth is at most %d", MAX_DEPTH);
    if (options->asset_root && os_stat(options->asset_root).kind != OS_FOLDER)
        return alloc_format("--asset-root %s is not a folder", options->asset_root);
    const char *missing = find_missing(&call->protos);
    return missing ? missing : find_missing(&call->inputs);
}

static void fill_defaults(command_call *call) {
    if (!call->options.threads)
        call->options.threads = os_cpu_count();
    if (call->options.threads > MAX_THREADS)
        call->options.threads = MAX_THREADS;
    call->options.hyve_parts =
        DV_HYVE_VALUE | (call->meta ? DV_HYVE_META : 0U) | (call->scope ? DV_HYVE_SCOPE : 0U);
    call->options = dv_options_resolve(&call->options);
}

bool call_parse(command_call *call, const subcommand *command, char **words) {
    *call = (command_call){.command = command, .max_errors = DEFAULT_MAX_ERRORS};
    const char *fault = NULL;
    bool takes_flags = true;
    /* Reads on after a fault, since a later --json decides how it is told. */
    for (; *words; words++) {
        if (takes_flags && same_text(*words, "--")) {
            takes_flags = false;
        } else if (takes_flags && (*words)[0] == '-' && (*words)[1]) {
            const char *found = read_flag(call, &words);
            fault = fault ? fault : found;
        } else {
            /* A shell expands one --proto with a pattern into several files. */
            list_add(ends_with(*words, ".proto") ? &call->protos : &call->inputs, *words);
        }
    }
    report_start(call->json, call->quiet, call->max_errors);
    if (call->help)
        return true;
    if (!fault)
        fault = check_values(call);
    if (fault)
        call_refuse(call, "%s", fault);
    fill_defaults(call);
    return !fault;
}
