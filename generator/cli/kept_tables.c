/* Decides which tables a round of --watch reads again. A table is stale if one of its sheets is
 * new, changed or gone; then all its sheets are read, in whatever files they are. */
#include "cli/kept_tables.h"

#include <jansson.h>
#include <string.h>

/* Each round that read a sheet of a workbook holds a copy of the whole workbook. */
enum { MAX_COPIES_OF_A_BOOK = 4 };

/* One of a table's sheets, its rows, or its files. */
typedef struct kept_part {
    const char *table; /* its catalog_key; tables that share one are read together */
    pipeline *work;    /* that read it */
    input_sheet *sheet;
    imported_table *rows;
    table_files *files;
    bool is_replaced; /* in the current round */
} kept_part;

typedef struct update {
    const kept_tables *kept;
    const export_read *read;
    text_list stale; /* tables */
} update;

static void mark_stale(update *next, const char *table) {
    if (!list_has(&next->stale, table))
        list_add(&next->stale, table);
}

static bool has_draft(const pipeline *work) {
    return work->draft.text.size > 0;
}

/* Drafted schemas come from the headers, so a change in one can alter any drafted table. */
static bool has_same_schemas(const update *next, const pipeline *work) {
    const pipeline *first = next->kept->first;
    return first && (!has_draft(first) || same_text(first->draft.text.data, work->draft.text.data));
}

static bool is_stale(const update *next, const char *table) {
    return list_has(&next->stale, table);
}

static bool wants_table(void *context, const pipeline *work, const char *name) {
    return !has_same_schemas(context, work) || is_stale(context, catalog_key(name));
}

static const noted_input *find_note(input_notes notes, const char *path) {
    for (size_t i = 0; i < notes.count; i++)
        if (same_text(notes.inputs[i].path, path))
            return &notes.inputs[i];
    return NULL;
}

static bool is_sheet_of(const kept_part *part, const char *path) {
    return part->sheet && same_text(part->sheet->path, path);
}

static bool has_same_sheet(const sheet_book *book, const input_sheet *sheet) {
    for (size_t i = 0; book && i < sheet_book_count(book); i++)
        if (same_text(sheet_book_sheet_name(book, i), sheet->name))
            return sheet_book_same_sheet(sheet->book, sheet->index, book, i);
    return false;
}

/* Marks the tables of a file's sheets that differ from the kept ones. `book` is NULL if the file is
 * gone or cannot be read. */
static void compare_book(update *next, const char *path, const sheet_book *book) {
    const kept_tables *kept = next->kept;
    text_list known = {0};
    const pipeline *work = NULL;
    size_t n_copies = 0;
    for (const kept_part *part = kept->parts; part < DV_END(kept->parts, kept->n_parts); part++) {
        if (!is_sheet_of(part, path))
            continue;
        n_copies += part->work != work; /* parts are in the order of their rounds */
        work = part->work;
        if (n_copies >= MAX_COPIES_OF_A_BOOK || !has_same_sheet(book, part->sheet))
            mark_stale(next, part->table);
        else if (!list_has(&known, part->sheet->name))
            list_add(&known, part->sheet->name);
    }
    for (size_t i = 0; book && i < sheet_book_count(book); i++) {
        const char *name = sheet_book_sheet_name(book, i);
        bool is_second = false; /* of that name, which the pipeline must get to refuse */
        for (size_t k = 0; k < i; k++)
            is_second |= same_text(name, sheet_book_sheet_name(book, k));
        if (sheet_book_table_name(book, i) && (is_second || !list_has(&known, name)))
            mark_stale(next, catalog_key(catalog_table_name(kept->first->set,
                                                            sheet_book_table_name(book, i))));
    }
}

static void compare_file(update *next, const char *path) {
    const import_options *options = &next->read->options;
    dv_error ignored; /* the pipeline will report it */
    sheet_book *book = sheet_book_open(
        path, &(sheet_options){.limits = options->runtime, .encoding = options->encoding},
        &ignored);
    compare_book(next, path, book);
    sheet_book_close(book);
}

/* Marks the stale tables, and gives the files to open. */
static text_list find_changes(update *next, input_notes files) {
    const kept_tables *kept = next->kept;
    text_list needed = {0};
    for (const noted_input *file = files.inputs; file < DV_END(files.inputs, files.count); file++) {
        const noted_input *before = find_note(kept->files, file->path);
        if (before && before->version == file->version)
            continue;
        compare_file(next, file->path);
        list_add(&needed, file->path);
    }
    for (size_t i = 0; i < kept->files.count; i++)
        if (!find_note(files, kept->files.inputs[i].path))
            compare_book(next, kept->files.inputs[i].path, NULL);
    for (const kept_part *part = kept->parts; part < DV_END(kept->parts, kept->n_parts); part++)
        if (part->sheet && is_stale(next, part->table))
            list_add(&needed, part->sheet->path);
    bool needs_all = has_draft(kept->first); /* of the headers */
    text_list paths = {0};
    for (size_t i = 0; i < files.count; i++)
        if (needs_all || list_has(&needed, files.inputs[i].path))
            list_add(&paths, files.inputs[i].path);
    return paths;
}

static void add_part(kept_tables *result, kept_part part) {
    *PUSH(result->parts, result->n_parts) = part;
}

static void add_fresh_parts(kept_tables *result, update *next, pipeline *work) {
    for (size_t i = 0; i < work->sheets.count; i++) {
        input_sheet *sheet = &work->sheets.sheets[i];
        if (wants_table(next, work, sheet->table_name))
            add_part(result, (kept_part){catalog_key(sheet->table_name), work, .sheet = sheet});
    }
    for (size_t i = 0; i < work->tables.count; i++) {
        imported_table *rows = work->tables.tables[i];
        add_part(result, (kept_part){catalog_key(rows->schema->name), work, .rows = rows});
    }
    for (size_t i = 0; i < work->content.count; i++) {
        table_files *files = work->content.tables[i];
        add_part(result, (kept_part){catalog_key(files->name), work, .files = files});
    }
}

/* Whether it has every key of the table that it replaces. Then the references into it still hold,
 * however many rows have them. */
static bool has_all_old_keys(const kept_tables *kept, const imported_table *fresh) {
    const imported_table *old = NULL;
    for (const kept_part *part = kept->parts; part < DV_END(kept->parts, kept->n_parts); part++)
        if (part->rows && same_text(part->rows->schema->name, fresh->schema->name) &&
            same_text(part->rows->schema->domain, fresh->schema->domain))
            old = part->rows;
    if (!old || !fresh->has_every_key || old->store.count > fresh->store.count)
        return false;
    for (size_t i = 0; i < old->store.count; i++)
        if (!dv_store_find_like(&fresh->store, old->store.rows[i]))
            return false;
    return true;
}

/* Checks all tables together, and adds the kept files to the content. */
static void join_parts(const kept_tables *result, export_read *read) {
    pipeline *work = &read->work;
    table_list tables = {.known_missing = work->tables.known_missing,
                         .kept_database = work->tables.kept_database};
    for (const kept_part *part = result->parts; part < DV_END(result->parts, result->n_parts);
         part++) {
        bool is_kept = part->work != work;
        if (part->rows) {
            part->rows->is_checked = is_kept;
            part->rows->has_checked_keys |= is_kept;
            *PUSH(tables.tables, tables.count) = part->rows;
        } else if (is_kept && part->files) {
            *PUSH(work->content.tables, work->content.count) = part->files;
        } else if (is_kept) { /* an error of an earlier round may hold again */
            json_object_clear(part->sheet->reported_cells);
        }
    }
    export_read_check(read, &tables);
}

static input_notes versions_of(const text_list *paths, input_notes notes) {
    input_notes files = {0};
    for (size_t i = 0; i < paths->count; i++)
        *PUSH(files.inputs, files.count) = *find_note(notes, paths->items[i]);
    return files;
}

kept_tables kept_tables_update(const kept_tables *kept, export_read *read, input_notes notes) {
    pipeline *work = &read->work;
    update next = {.kept = kept, .read = read};
    kept_tables result = {.files = versions_of(&read->inputs.sheets, notes)};
    text_list paths = kept->first ? find_changes(&next, result.files) : read->inputs.sheets;
    if (kept->first) /* the sheets that did not change are not missing */
        work->project_sheets = (text_list){0};
    work->wants_table = wants_table;
    work->context = &next;
    work->lent_set = kept->first && !read->options.domain ? kept->first->set : NULL;
    pipeline_read(work, &read->options, &paths);
    work->context = NULL;
    if (!work->set)
        return result;
    bool is_all_new = !has_same_schemas(&next, work);
    result.first = is_all_new || (has_draft(work) && !has_draft(kept->first)) ? work : kept->first;
    for (kept_part *part = kept->parts; part < DV_END(kept->parts, kept->n_parts); part++) {
        part->is_replaced = is_all_new || is_stale(&next, part->table);
        if (!part->is_replaced)
            add_part(&result, *part);
    }
    for (size_t i = 0; !is_all_new && !report_error_count() && i < work->tables.count; i++)
        work->tables.tables[i]->has_checked_keys = has_all_old_keys(kept, work->tables.tables[i]);
    add_fresh_parts(&result, &next, work);
    join_parts(&result, read);
    return result;
}

static void close_unused_book(const kept_tables *kept, pipeline *work, const sheet_book *book) {
    for (size_t i = 0; i < kept->n_parts; i++)
        if (kept->parts[i].sheet && kept->parts[i].sheet->book == book)
            return;
    sheet_list_close_book(&work->sheets, book);
}

void kept_tables_release(const kept_tables *before, const kept_tables *after, pipeline *work) {
    for (const kept_part *part = before->parts; part < DV_END(before->parts, before->n_parts);
         part++) {
        if (part->is_replaced && part->sheet)
            close_unused_book(after, part->work, part->sheet->book);
        if (part->is_replaced && part->rows)
            imported_table_drop_rows(part->rows);
    }
    for (size_t i = 0; i < work->sheets.count; i++)
        close_unused_book(after, work, work->sheets.sheets[i].book);
    for (size_t i = 0; i < work->content.count; i++)
        work->content.tables[i]->is_published = true;
    export_content_free(&work->content);
}

bool kept_tables_need(const kept_tables *kept, const pipeline *work) {
    for (size_t i = 0; i < kept->n_parts; i++)
        if (kept->parts[i].work == work)
            return true;
    return kept->first == work;
}
