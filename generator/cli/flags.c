/* The flags of all subcommands. A new flag is a member of command_args and a row here, which gives
 * its parsing and its help. */
#include "cli/flags.h"

#include "support/os.h"
#include "support/wildcard.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define AT(member) offsetof(command_args, member)

const flag_info all_flags[] = {
    {"--project", NULL, "FILE", FLAG_TEXT, ANY_COMMAND, AT(project.path),
     "take flags from this devian.json, not the nearest"},
    {"--sheets", NULL, "FILE", FLAG_LIST, ANY_COMMAND, AT(project.sheets), NULL},
    {"--proto", NULL, "FILE", FLAG_LIST, ANY_COMMAND, AT(import.protos),
     "a .proto file; more may follow it"},
    {"--proto-path", "-I", "DIR", FLAG_LIST, ANY_COMMAND, AT(import.import_dirs),
     "a folder of imported .proto files; can be repeated"},
    {"--out", NULL, "DIR", FLAG_LIST, EXPORTS, AT(export_to.out_dirs),
     "a folder to export to; can be repeated"},
    {"--temp", NULL, "DIR", FLAG_TEXT, EXPORTS, AT(export_to.temp_dir),
     "write the files to DIR/<Domain>/data first"},
    {"--strings-out", NULL, "DIR", FLAG_LIST, EXPORTS, AT(export_to.strings_dirs),
     "a folder for the string tables; can be repeated"},
    {"--flat", NULL, NULL, FLAG_SWITCH, EXPORTS, AT(export_to.is_flat),
     "leave out the domain's folder"},
    {"--prune", NULL, NULL, FLAG_SWITCH, EXPORTS, AT(export_to.prunes),
     "remove table files that this export did not produce"},
    {"--watch", NULL, NULL, FLAG_SWITCH, EXPORTS, AT(watches),
     "export again whenever a sheet or schema is saved"},
    {"--html", NULL, "FILE", FLAG_TEXT, COMPARES, AT(html), "write the changes as a web page"},
    {"--domain", NULL, "NAME", FLAG_TEXT, ANY_COMMAND, AT(import.domain),
     "the domain for sheets and files without one"},
    {"--for", NULL, "NAME", FLAG_TEXT, READS_ROWS, AT(import.audience),
     "leave out what is `only` for another audience"},
    {"--table", NULL, "NAME", FLAG_TEXT, READS_DATA_FILES, AT(import.table),
     "the data's table, as Item or Game.Item"},
    {"--language", NULL, "NAME", FLAG_TEXT, PICKS_LANGUAGE, AT(import.language),
     "the language to take from the string tables"},
    {"--from", NULL, "FORMAT", FLAG_TEXT, READS_DATA_FILES, AT(from),
     "the data's format, if it cannot be detected"},
    {"--to", NULL, "FORMAT", FLAG_TEXT, CONVERTS, AT(to), "the format to write"},
    {"--hex-bytes", NULL, NULL, FLAG_SWITCH, READS_DATA_FILES, AT(hex_bytes),
     "Baboon's bytes are hex, not base64"},
    {"--meta", NULL, NULL, FLAG_SWITCH, CONVERTS, AT(meta), "write each Hyve row's meta too"},
    {"--scope", NULL, NULL, FLAG_SWITCH, CONVERTS, AT(scope), "write each Hyve row's scope too"},
    {"--output", "-o", "FILE", FLAG_TEXT, WRITES_ONE_FILE, AT(output),
     "write here, not to standard output"},
    {"--compat", NULL, NULL, FLAG_SWITCH, READS_SHEETS | READS_ROWS, AT(import.compat),
     "read and write as Devian's Node builder does"},
    {"--strict", NULL, NULL, FLAG_SWITCH, READS_SHEETS, AT(report.strict),
     "make warnings and rows that are left out errors"},
    {"--encoding", NULL, "NAME", FLAG_TEXT, READS_SHEETS, AT(import.encoding),
     "the encoding of CSV files, such as CP949"},
    {"--timezone", NULL, "OFFSET", FLAG_TEXT, ANY_COMMAND, AT(import.runtime.time_zone),
     "the zone for times without one, such as +01:00"},
    {"--asset-root", NULL, "DIR", FLAG_TEXT, READS_ROWS, AT(import.runtime.asset_root),
     "where the files of `path` rules are"},
    {"--allow-unknown-fields", NULL, NULL, FLAG_SWITCH, READS_ROWS,
     AT(import.runtime.allow_unknown_fields), "ignore keys and columns that are not in the schema"},
    {"--allow-enum-numbers", NULL, NULL, FLAG_SWITCH, READS_ROWS,
     AT(import.runtime.allow_enum_numbers), "accept numbers as enum values"},
    {"--allow-null", NULL, NULL, FLAG_SWITCH, READS_ROWS, AT(import.runtime.allow_null),
     "read JSON null as unset in any field"},
    {"--allow-dff-text", NULL, NULL, FLAG_SWITCH, READS_ROWS, AT(import.runtime.allow_dff_text),
     "read JSON strings as cells, for lists and messages"},
    {"--max-depth", NULL, "N", FLAG_NUMBER, ANY_COMMAND, AT(import.runtime.max_depth),
     "the deepest nesting (64)"},
    {"--max-row-bytes", NULL, "SIZE", FLAG_BYTES, ANY_COMMAND, AT(import.runtime.max_row_bytes),
     "the largest row (16M)"},
    {"--max-table-bytes", NULL, "SIZE", FLAG_BYTES, ANY_COMMAND, AT(import.runtime.max_table_bytes),
     "the largest table or unpacked workbook (1G)"},
    {"--max-sql-seconds", NULL, "N", FLAG_NUMBER, READS_ROWS, AT(import.max_sql_seconds),
     "the longest that one check or query may run (10)"},
    {"--max-errors", NULL, "N", FLAG_COUNT, ANY_COMMAND, AT(report.max_errors),
     "stop after N errors (100); 0 means no limit"},
    {"--threads", NULL, "N", FLAG_NUMBER, ANY_COMMAND, AT(import.runtime.threads),
     "threads to use (one for each CPU)"},
    {"--json", NULL, NULL, FLAG_SWITCH, ANY_COMMAND, AT(report.json),
     "report as JSON, one object per line"},
    {"--quiet", "-q", NULL, FLAG_SWITCH, ANY_COMMAND, AT(report.quiet),
     "print no progress and no summary"},
    {"--help", "-h", NULL, FLAG_SWITCH, ANY_COMMAND, AT(help), "show this help"},
};

const size_t n_flags = DV_COUNT(all_flags);

const flag_info *flag_find(const char *name) {
    for (size_t i = 0; i < n_flags; i++)
        if (all_flags[i].help &&
            (same_text(name, all_flags[i].name) || same_text(name, all_flags[i].alias)))
            return &all_flags[i];
    return NULL;
}

bool flag_applies(const flag_info *flag, const subcommand *command) {
    if (flag->offset == AT(project.path))
        return !(command->flag_groups & NO_PROJECT);
    return (flag->groups & command->flag_groups) == flag->groups;
}

bool flag_takes_path(const flag_info *flag) {
    return same_text(flag->value_name, "FILE") || same_text(flag->value_name, "DIR");
}

const char *flag_key(const flag_info *flag) {
    bool has_key = flag->offset != AT(help) && flag->offset != AT(project.path);
    return has_key ? flag->name + strlen("--") : NULL;
}

static bool lies_in(const flag_info *flag, size_t offset, size_t size) {
    return flag->offset >= offset && flag->offset < offset + size;
}

bool flag_is_about_output(const flag_info *flag) {
    return flag->offset == AT(import.audience) ||
           lies_in(flag, AT(export_to), sizeof(export_options));
}

bool flag_is_for_whole_run(const flag_info *flag) {
    return flag->offset == AT(watches) || lies_in(flag, AT(report), sizeof(report_options));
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

static const char *store_number(const flag_info *flag, const char *value, void *slot) {
    size_t number = 0;
    bool is_valid = parse_size(value, flag->kind == FLAG_BYTES, &number) &&
                    (number > 0 || flag->kind == FLAG_COUNT) &&
                    (number <= UINT32_MAX || flag->kind != FLAG_NUMBER);
    if (!is_valid)
        return alloc_format("%s takes %s, not \"%s\"", flag->name,
                            flag->kind == FLAG_BYTES   ? "a size such as 4096, 64K, 16M or 1G"
                            : flag->kind == FLAG_COUNT ? "a whole number"
                                                       : "a whole number above 0",
                            value);
    if (flag->kind == FLAG_NUMBER)
        *(unsigned *)slot = (unsigned)number;
    else
        *(size_t *)slot = number;
    return NULL;
}

const char *flag_set(command_args *args, const flag_info *flag, const char *value) {
    void *slot = (char *)args + flag->offset;
    if (flag->kind == FLAG_SWITCH) {
        *(bool *)slot = true;
        return value ? alloc_format("%s takes no value", flag->name) : NULL;
    }
    if (!value || !*value)
        return alloc_format("%s needs a value: %s", flag->name, flag->value_name);
    bool is_file = same_text(flag->value_name, "FILE");
    if (flag_takes_path(flag))
        value = os_typed_path(value);
    if (flag->kind == FLAG_LIST) {
        (is_file ? list_add_matches : list_add)(slot, value);
        return NULL;
    }
    if (flag->kind != FLAG_TEXT)
        return store_number(flag, value, slot);
    if (*(const char **)slot)
        return alloc_format("%s is given twice", flag->name);
    *(const char **)slot = value;
    return NULL;
}
