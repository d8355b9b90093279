/* devian diff: the rows added, removed and changed between two files, workbooks or folders. */
#include "cli/table_source.h"
#include "import/view.h"
#include "output/diff/diff_page.h"
#include "output/diff/diff_text.h"
#include "output/publish.h"

static bool is_same_table(const imported_table *a, const imported_table *b) {
    return same_text(a->schema->name, b->schema->name) &&
           same_text(a->schema->domain, b->schema->domain) &&
           (a->language == b->language || same_text(a->language, b->language));
}

static bool is_among(const table_list *list, const imported_table *table) {
    for (size_t i = 0; i < list->count; i++)
        if (is_same_table(list->tables[i], table))
            return true;
    return false;
}

/* As a game does, it takes a table's asset before its NDJSON. NULL if the source has neither. */
static imported_table *find_table(const table_source *source, const imported_table *like) {
    imported_table *found = NULL;
    const table_list *list = &source->work.tables;
    for (size_t i = 0; i < list->count; i++) {
        imported_table *each = list->tables[i];
        if (!is_same_table(each, like))
            continue;
        if (found && found->folder && !same_text(found->folder, each->folder))
            report_error(&(report_place){.file = each->path}, DV_ERROR_KEY,
                         "%s holds this table too; name one of the two folders", found->path);
        if (!found || each->is_asset)
            found = each;
    }
    return found;
}

/* One of each table to compare. A file beside a folder is compared with its part of that. */
static table_list choose_tables(const source_list *list, const char *audience) {
    table_list chosen = {0};
    for (size_t side = OLD; side < SIDES; side++) {
        const table_source *source = &list->sources[side];
        const table_source *other = &list->sources[side == OLD ? NEW : OLD];
        if (source->kind == SOURCE_FOLDER && other->kind != SOURCE_FOLDER &&
            other->work.tables.count > 0)
            continue;
        for (size_t i = 0; i < source->work.tables.count; i++) {
            imported_table *table = source->work.tables.tables[i];
            bool is_wanted = !list->table ||
                             same_text(catalog_key(table->schema->name), catalog_key(list->table));
            if (is_wanted && view_has_table(table->schema, audience) && sources_want(list, table) &&
                !is_among(&chosen, table))
                *PUSH(chosen.tables, chosen.count) = table;
        }
    }
    return chosen;
}

static const char *label_of(const table_list *chosen, const imported_table *table) {
    const dv_table_schema *own = table->schema;
    for (size_t i = 0; i < chosen->count; i++) {
        const dv_table_schema *other = chosen->tables[i]->schema;
        if (same_text(other->name, own->name) && !same_text(other->domain, own->domain))
            return alloc_format("%s.%s", own->domain, imported_table_label(table));
    }
    return imported_table_label(table);
}

static bool write_page(const command_args *args, const diff_page *page) {
    dv_buffer html = {0};
    write_diff_page(page, &args->import.runtime, &html);
    bool ok = publish_result(args->html, &html,
                             alloc_format("%s with changes", plural(page->n_tables, "table")));
    dv_buffer_free(&html);
    return ok;
}

static exit_status show_changes(const command_args *args, const source_list *list) {
    const table_source *sources = list->sources;
    table_list chosen = choose_tables(list, args->import.audience);
    if (args->import.table && chosen.count == 0)
        return usage_error(args, "neither side has a table \"%s\"", args->import.table);
    diff_page page = {.paths = {sources[OLD].path, sources[NEW].path}};
    for (size_t i = 0; i < chosen.count; i++) {
        imported_table *tables[SIDES] = {find_table(&sources[OLD], chosen.tables[i]),
                                         find_table(&sources[NEW], chosen.tables[i])};
        table_diff diff =
            compare_tables(&args->import, label_of(&chosen, chosen.tables[i]), tables);
        if (diff.n_changes > 0)
            *PUSH(page.tables, page.n_tables) = diff;
    }
    if (report_error_count() > 0 || (args->html && !write_page(args, &page)))
        return STATUS_BAD_DATA;
    report_flush();
    report_end_progress();
    for (size_t i = 0; (!args->html || args->report.json) && i < page.n_tables; i++) {
        if (chosen.count > 1 && !args->report.json)
            printf("%s%s:\n", i ? "\n" : "", page.tables[i].name);
        print_table_diff(&page.tables[i], &args->import.runtime, &args->report);
    }
    return page.n_tables == 0 ? STATUS_OK : STATUS_BAD_DATA;
}

static exit_status run_diff(command_args *args) {
    if (args->inputs.count != SIDES)
        return usage_error(args, "diff takes two files or folders, not %zu", args->inputs.count);
    args->import.dialects = DETECT_ANY_DIALECT;
    source_list list = {0};
    exit_status status = sources_read(&list, args);
    if (status == STATUS_OK)
        status = show_changes(args, &list);
    if (status == STATUS_BAD_DATA && report_error_count() > 0)
        report_failure("; nothing was compared");
    sources_free(&list);
    return status;
}

const subcommand diff_command = {
    .name = "diff",
    .flag_groups =
        READS_SHEETS | NAMES_ITS_INPUTS | READS_ROWS | READS_DATA_FILES | COMPARES | PICKS_LANGUAGE,
    .summary = "list the rows added, removed and changed",
    .usage = "--proto FILE... [--table T] [--html FILE] OLD NEW",
    .description =
        "Compares rows by key and field. OLD and NEW are data files in any format, sheets,\n"
        "or folders of either. The exit status is 1 if they differ.",
    .example = "devian diff --proto game.proto old/Item.asset data/Game/pb64/Item.asset",
    .run = run_diff,
};
