/* Choosing what to bake from the tables that were read and checked. */
#include "output/bake/tables.h"

#include "import/catalog.h"
#include "import/view.h"
#include "output/bake/baked_file.h"
#include "output/bake/language.h"

#include <string.h>

/* Past either, compiling takes about a minute. docs/performance.md has the measurements. */
enum { MOST_ROWS_ADVISED = 100000, MOST_MIB_ADVISED = 80 };

typedef struct table_chooser {
    const import_options *options;
    const table_list *read;
    baked_domain domain;
    const char *language; /* of all string tables, once it is known */
    dv_table **made;      /* to be freed */
    size_t n_made;
} table_chooser;

static bool has_tables(const dv_schema_set *set, const char *domain) {
    for (size_t i = 0; i < set->n_tables; i++)
        if (same_text(set->tables[i]->domain, domain))
            return true;
    for (size_t i = 0; i < set->n_strings; i++)
        if (same_text(set->strings[i].domain, domain))
            return true;
    return false;
}

const char *bake_choose_domain(const import_options *options, const dv_schema_set *view,
                               const table_list *tables) {
    const char *domain = options->domain;
    for (size_t i = 0; !options->domain && i < tables->count; i++) {
        const char *other = tables->tables[i]->schema->domain;
        if (domain && !same_text(domain, other)) {
            report_error(NULL, DV_ERROR_ARGUMENT,
                         "a baked file holds one domain, but there are rows for %s and %s; choose "
                         "one with --domain",
                         domain, other);
            return NULL;
        }
        domain = other;
    }
    if (has_tables(view, domain))
        return domain;
    if (domain)
        report_error(NULL, DV_ERROR_ARGUMENT, "the domain %s has no table to bake", domain);
    else
        report_error(NULL, DV_ERROR_ARGUMENT, "found no sheet or data file to bake");
    return NULL;
}

static dv_table *own(table_chooser *chooser, dv_table *table) {
    *PUSH(chooser->made, chooser->n_made) = table;
    return table;
}

static dv_table *new_table(table_chooser *chooser, const dv_table_schema *schema) {
    dv_table *table = dv_table_new(schema, &chooser->options->runtime);
    need_memory(table != NULL);
    return own(chooser, table);
}

/* The rows as a game would load them: a table, or a view alone. NULL after reporting. */
static const void *rows_of(table_chooser *chooser, const dv_table_schema *schema) {
    const import_options *options = chooser->options;
    const dv_schema_set *set = chooser->domain.set;
    const imported_table *imported =
        table_list_find(chooser->read, NULL, schema->domain, schema->name);
    if (!imported) {
        if (key_fields(schema->row, NULL) > 0)
            report_warning(NULL,
                           "the table %s has no sheet or data file, so it is baked without rows",
                           schema->name);
        return new_table(chooser, schema);
    }
    if (dv_holds_texts(schema->row)) {
        dv_table *table = new_table(chooser, schema);
        bake_language(options, set, chooser->read, &chooser->language, table);
        return table;
    }
    /* A sheet was read by the whole schema, with what its header adds. */
    if (imported->sheet)
        return own(chooser, view_copy_table(imported, set, options->audience, &options->runtime));
    return &imported->store.view;
}

static void add_table(table_chooser *chooser, const dv_table_schema *schema, const char *c_name,
                      const char *c_member) {
    if (same_text(schema->domain, chooser->domain.name))
        *PUSH(chooser->domain.tables, chooser->domain.n_tables) =
            (baked_table){rows_of(chooser, schema), c_name, c_member};
}

static void add_tables(table_chooser *chooser) {
    const dv_schema_set *set = chooser->domain.set;
    for (size_t i = 0; i < set->n_tables; i++) {
        const dv_table_facts *facts = dv_facts_of_message(set->tables[i]->row)->table;
        add_table(chooser, set->tables[i], facts->declaration.c_name, facts->c_member);
    }
    for (size_t i = 0; i < set->n_strings; i++)
        add_table(chooser, &set->strings[i], alloc_format("ST_%s", set->strings[i].name),
                  set->string_members[i]);
}

static int compare_names(const void *left, const void *right) {
    return strcmp(((const baked_table *)left)->c_name, ((const baked_table *)right)->c_name);
}

static const char *print_domain(baked_domain *domain, dv_buffer *out) {
    sort(domain->tables, domain->n_tables, sizeof *domain->tables, compare_names);
    print_baked_file(domain, out);
    size_t n_rows = 0;
    for (size_t i = 0; i < domain->n_tables; i++)
        n_rows += domain->tables[i].view->count;
    if (n_rows > MOST_ROWS_ADVISED || out->size > (size_t)MOST_MIB_ADVISED << 20)
        report_log(NULL,
                   "this is %s and %zu MiB of C, which will be slow to compile; past %d rows or "
                   "%d MiB, export files and load them instead",
                   plural(n_rows, "row"), out->size >> 20, MOST_ROWS_ADVISED, MOST_MIB_ADVISED);
    return alloc_format("%s (%s)", plural(domain->n_tables, "table"), plural(n_rows, "row"));
}

const char *bake_tables(const import_options *options, const dv_schema_set *view,
                        const char *domain, const table_list *tables, dv_buffer *out) {
    /* An unknown field may be one that is for another audience. */
    table_chooser chooser = {
        .options = options,
        .read = tables,
        .language = options->language,
        .domain = {.set = view, .name = domain, .drops_unknown_fields = options->audience != NULL}};
    add_tables(&chooser);
    const char *summary = report_error_count() == 0 ? print_domain(&chooser.domain, out) : NULL;
    for (size_t i = 0; i < chooser.n_made; i++)
        dv_table_free(chooser.made[i]);
    return summary;
}
