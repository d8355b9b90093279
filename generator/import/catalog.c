/* The schemas: loading them, and finding a table by name. */
#include "import/catalog.h"

#include "internal_api.h"
#include "schema/facts.h"

#include <stdlib.h>
#include <string.h>

/* Takes a final ":12" off `text`; 0 if there is none. */
static size_t cut_number(char *text) {
    char *colon = strrchr(text, ':');
    if (!colon || !colon[1] || colon[1 + strspn(colon + 1, "0123456789")])
        return 0;
    *colon = '\0';
    return strtoul(colon + 1, NULL, 10);
}

/* `line` is "file:line:column: reason", perhaps with fewer parts. */
static report_place split_line(char *line, const memory_proto *extra, const char **reason) {
    char *separator = strstr(line, ": ");
    *reason = separator ? separator + 2 : line;
    if (!separator)
        return (report_place){0};
    *separator = '\0';
    size_t last = cut_number(line);
    size_t before = cut_number(line);
    report_place place = {
        .file = line, .line = before ? before : last, .column = before ? last : 0};
    if (extra && same_text(line, extra->name)) {
        bool is_known = place.line > 0 && place.line <= extra->n_lines;
        place = is_known ? extra->origins[place.line - 1] : (report_place){0};
    }
    return place;
}

/* Reports the errors or the warnings of a new set. One with errors is freed, and gives NULL. */
static dv_schema_set *report_lines(dv_schema_set *set, const memory_proto *extra) {
    need_memory(set != NULL);
    for (const char *line = set->errors ? set->errors : set->warnings; line && *line;) {
        size_t size = strcspn(line, "\n");
        const char *reason = NULL;
        report_place place = split_line(alloc_substring(line, size), extra, &reason);
        if (set->errors)
            report_error(&place, DV_ERROR_SYNTAX, "%s", reason);
        else
            report_warning(&place, "%s", reason);
        line += size + (line[size] == '\n');
    }
    if (!set->errors)
        return set;
    dv_schema_set_free(set);
    return NULL;
}

dv_schema_set *catalog_load_silently(const import_options *options, const memory_proto *extra) {
    dv_schema_text text = {0};
    if (extra)
        text = (dv_schema_text){extra->name, extra->text.data, extra->text.size};
    dv_schema_set *set = dv_schema_set_load(&(dv_schema_request){
        .paths = options->protos.items,
        .n_paths = options->protos.count,
        .import_dirs = options->import_dirs.items,
        .n_import_dirs = options->import_dirs.count,
        .texts = &text,
        .n_texts = extra ? 1 : 0,
        .domain = options->domain,
    });
    need_memory(set != NULL);
    return set;
}

dv_schema_set *catalog_load(const import_options *options, const memory_proto *extra) {
    return report_lines(catalog_load_silently(options, extra), extra);
}

dv_schema_set *catalog_view(const dv_schema_set *set, const char *audience,
                            const memory_proto *extra) {
    return report_lines(dv_schema_set_view(set, audience), extra);
}

dv_schema_set *catalog_load_view(const import_options *options) {
    dv_schema_set *whole = catalog_load(options, NULL);
    if (!whole || !options->audience)
        return whole;
    dv_schema_set *view = catalog_view(whole, options->audience, NULL);
    dv_schema_set_free(whole);
    return view;
}

const char *catalog_only_domain(const dv_schema_set *set) {
    const char *domain = NULL;
    for (size_t i = 0; i < set->n_files; i++) {
        if (set->files[i].listed && domain && !same_text(domain, set->files[i].domain))
            return NULL;
        domain = set->files[i].listed ? set->files[i].domain : domain;
    }
    return domain;
}

bool catalog_lists_domain(const dv_schema_set *set, const char *domain) {
    for (size_t i = 0; i < set->n_files; i++)
        if (set->files[i].listed && same_text(set->files[i].domain, domain))
            return true;
    return false;
}

/* 0 if the table is not the one named; else higher for a better fit. */
static int rank(const dv_table_schema *table, bool is_listed, const char *name, const char *loose,
                const char *domain) {
    const char *full = strchr(name, '.') ? alloc_format("%s.%s", table->domain, table->name) : NULL;
    const char *own = full ? full : table->name;
    if (!same_text(loose, loose_name(own)))
        return 0;
    return 1 + 4 * same_text(name, own) + 2 * same_text(table->domain, domain) + is_listed;
}

table_match catalog_find(const dv_schema_set *set, const char *name, const char *domain) {
    const char *loose = loose_name(name);
    table_match match = {0};
    int best = 0;
    for (size_t i = 0; i < set->n_types + set->n_strings; i++) {
        bool is_type = i < set->n_types;
        const dv_table_schema *table =
            is_type ? set->types[i].table : &set->strings[i - set->n_types];
        bool is_listed =
            is_type ? set->types[i].file->listed : catalog_lists_domain(set, table->domain);
        int fit = table ? rank(table, is_listed, name, loose, domain) : 0;
        if (fit > best)
            match = (table_match){table, 1};
        else if (fit && fit == best)
            match = (table_match){NULL, match.count + 1};
        best = fit > best ? fit : best;
    }
    return match;
}

const char *catalog_table_name(const dv_schema_set *set, const char *name) {
    const char *found = name;
    for (size_t i = 0; set && i < set->n_tables; i++) {
        const dv_table_facts *facts = dv_facts_of_message(set->tables[i]->row)->table;
        if (same_text(set->tables[i]->name, name))
            return name;
        if (facts && facts->sheet && same_text_any_case(facts->sheet, name))
            found = set->tables[i]->name;
    }
    return found == name ? name : alloc_string(found);
}

const char *catalog_key(const char *name) {
    const char *dot = strrchr(name, '.');
    return loose_name(dot ? dot + 1 : name);
}

const char *catalog_explain(const dv_schema_set *set, const char *name, table_match match) {
    dv_phrase quoted = dv_quote(name, strlen(name));
    if (match.count > 1)
        return alloc_format("%zu tables are named %s; choose one with --domain", match.count,
                            quoted.text);
    dv_nearest nearest = {.text = name, .size = strlen(name)};
    for (size_t i = 0; i < set->n_tables; i++)
        dv_nearest_offer(&nearest, set->tables[i]->name);
    for (size_t i = 0; i < set->n_strings; i++)
        dv_nearest_offer(&nearest, set->strings[i].name);
    return alloc_format("no --proto declares a table %s%s", quoted.text,
                        dv_nearest_phrase(&nearest).text);
}

const dv_table_schema *catalog_get(const dv_schema_set *set, const char *domain, const char *name) {
    for (size_t i = 0; i < set->n_tables; i++)
        if (same_text(set->tables[i]->name, name) && same_text(set->tables[i]->domain, domain))
            return set->tables[i];
    for (size_t i = 0; i < set->n_strings; i++)
        if (same_text(set->strings[i].name, name) && same_text(set->strings[i].domain, domain))
            return &set->strings[i];
    for (size_t i = 0; i < set->n_types; i++) {
        const dv_schema_type *type = &set->types[i];
        if (!type->message || type->table || !same_text(type_local_name(type), name) ||
            !is_identifier(name) || (domain && !same_text(type->file->domain, domain)))
            continue;
        dv_table_schema *table = alloc(1, sizeof *table);
        *table = (dv_table_schema){.name = alloc_string(name),
                                   .domain = type->file->domain,
                                   .time_zone = type->file->time_zone,
                                   .row = type->message};
        return table;
    }
    return NULL;
}

const dv_schema_file *catalog_strings_file(const dv_schema_set *set, const dv_table_schema *table) {
    const dv_table_schema *next = set->strings;
    for (const dv_schema_file *file = set->files; file < DV_END(set->files, set->n_files); file++)
        for (size_t i = 0; i < file->n_strings; i++)
            if (next++ == table)
                return file;
    return NULL;
}

const char *type_local_name(const dv_schema_type *type) {
    size_t size = strlen(type->file->package);
    return type->full_name + (size ? size + 1 : 0);
}

size_t key_fields(const dv_message *row, const dv_field **first) {
    size_t count = 0;
    for (size_t i = 0; i < row->n_fields; i++) {
        if (!(row->fields[i].flags & DV_FIELD_KEY))
            continue;
        if (count++ == 0 && first)
            *first = &row->fields[i];
    }
    return count;
}
