/* The one language of a string table that is baked. */
#include "output/bake/language.h"

#include "import/view.h"

typedef struct language_choice {
    const imported_table *chosen;
    const imported_table *fallback; /* or NULL */
    text_list names;
} language_choice;

static language_choice choose(const char *wanted, const table_list *read,
                              const dv_table_schema *schema) {
    language_choice choice = {0};
    const imported_table *first = NULL;
    for (size_t i = 0; i < read->count; i++) {
        const imported_table *each = read->tables[i];
        if (each != table_list_find_language(read, schema, each->language))
            continue;
        list_add(&choice.names, each->language);
        if (each->sheet && !each->is_translation)
            first = each;
    }
    if (!wanted && choice.names.count == 1)
        wanted = choice.names.items[0];
    choice.chosen = wanted ? table_list_find_language(read, schema, wanted) : first;
    choice.fallback = choice.chosen == first ? NULL : first;
    return choice;
}

static void report_no_choice(const char *wanted, const char *table, const text_list *names) {
    const char *list = "";
    for (size_t i = 0; i < names->count; i++)
        list = alloc_format("%s%s%s", list, i ? ", " : "", names->items[i]);
    if (wanted)
        report_error(NULL, DV_ERROR_ARGUMENT, "%s has no language \"%s\"; it has %s", table, wanted,
                     list);
    else
        report_error(NULL, DV_ERROR_ARGUMENT, "%s has files for %s; choose one with --language",
                     table, list);
}

/* The language's NDJSON file. False after reporting. */
static bool write_language(const import_options *options, const dv_schema_set *view,
                           const imported_table *imported, dv_buffer *text) {
    dv_error error;
    dv_table *copy = view_copy_table(imported, view, NULL, &options->runtime);
    bool ok = copy && (dv_table_save_json(copy, text, &error) ||
                       report_dv_error(&(report_place){.file = imported->path}, &error));
    dv_table_free(copy);
    return ok;
}

void bake_language(const import_options *options, const dv_schema_set *view, const table_list *read,
                   const char **language, dv_table *table) {
    const dv_table_schema *schema = dv_table_get_schema(table);
    language_choice choice = choose(*language, read, schema);
    if (!choice.chosen) {
        report_no_choice(*language, schema->name, &choice.names);
        return;
    }
    *language = choice.chosen->language;
    dv_buffer text = {0};
    dv_buffer fallback = {0};
    dv_error error;
    if (write_language(options, view, choice.chosen, &text) &&
        (!choice.fallback || write_language(options, view, choice.fallback, &fallback)) &&
        !dv_strings_load(table, text.data, text.size, fallback.data, fallback.size, &error))
        report_dv_error(&(report_place){.file = choice.chosen->path}, &error);
    dv_buffer_free(&text);
    dv_buffer_free(&fallback);
}
