/* The checks that need all of a table's rows, with each fault traced back to its line or cell. */
#include "import/imported_table.h"

#include <string.h>

row_source *source_add(source_list *list, const dv_table_schema *schema,
                       const dv_options *options) {
    row_source *source = keep(1, sizeof *source);
    source->schema = schema;
    source->table = dv_table_new(schema, options);
    need_memory(source->table != NULL);
    source->store = dv_store_make(source->table, "row");
    *PUSH(list->sources, list->count) = source;
    return source;
}

void source_list_free(source_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        dv_store_release(&list->sources[i]->store);
        dv_table_free(list->sources[i]->table);
    }
    *list = (source_list){0};
}

static bool report_at_line(void *context, const dv_error *error) {
    const row_source *source = context;
    report_fault(&(report_place){.file = source->path,
                                 .line = error->line,
                                 .line_is_row = same_text(source->store.unit, "row")},
                 error);
    return !report_is_full();
}

dv_reporter source_line_reporter(row_source *source) {
    return (dv_reporter){report_at_line, source};
}

/* A store keeps no cell's text, so a sheet with a fault is read again, up to the faulty row. */
typedef struct fault_tracer {
    row_source *source;
    sheet_table *table;
    sheet_row row;
    bool is_lost; /* the sheet could not be read again */
} fault_tracer;

static bool seek_row(fault_tracer *tracer, size_t number) {
    if (!tracer->is_lost && (!tracer->table || tracer->row.number > number)) {
        sheet_table_close(tracer->table);
        tracer->table = given_rows(tracer->source->sheet);
        tracer->row.number = 0;
        tracer->is_lost = !tracer->table;
    }
    while (!tracer->is_lost && tracer->row.number < number)
        tracer->is_lost = sheet_table_next(tracer->table, &tracer->row) != SHEET_ROW;
    return !tracer->is_lost && tracer->row.number == number;
}

/* The column of the field that a path starts with, or else of the key; n_columns if none. */
static size_t column_of(const row_source *source, const char *path) {
    const dv_message *type = source->schema->row;
    const given_sheet *sheet = source->sheet;
    const char *name = keep_bytes(path, strcspn(path, ".[, "));
    size_t i = 0;
    for (; i < sheet->header.n_columns; i++) {
        const char *column = sheet->columns[i].name;
        const dv_field *field = dv_message_find_field(type, column, strlen(column));
        if (field && (*name ? same_text(field->name, name) : field->flags & DV_FIELD_KEY))
            break;
    }
    return i;
}

static bool trace_fault(void *context, const dv_error *error) {
    fault_tracer *tracer = context;
    given_sheet *sheet = tracer->source->sheet;
    if (!sheet)
        return report_at_line(tracer->source, error);
    size_t column = column_of(tracer->source, error->path);
    sheet_cell cell = {.place.row = (uint32_t)error->line};
    if (error->line && column < sheet->header.n_columns) {
        cell.place.column = sheet->columns[column].number;
        if (seek_row(tracer, error->line))
            cell.text = tracer->row.cells[column].text;
    }
    given_fault(sheet, &cell, error);
    return !report_is_full();
}

static void finish_tracing(fault_tracer *tracer, bool went_through, const dv_error *error) {
    if (!went_through && !report_is_full())
        trace_fault(tracer, error);
    sheet_table_close(tracer->table);
}

void source_index(row_source *source) {
    if (report_is_full())
        return; /* nothing looks at the rows any more */

    fault_tracer tracer = {.source = source};
    dv_error error;
    bool is_indexed = dv_store_index(&source->store, &(dv_reporter){trace_fault, &tracer}, &error);
    source->has_every_key &= is_indexed;
    finish_tracing(&tracer, is_indexed, &error);
}

/* As the game would: a file of the same folder, and an asset before NDJSON. */
static int preference(const row_source *from, const row_source *target) {
    bool is_near = from->sheet ? target->sheet != NULL : same_text(from->folder, target->folder);
    return 4 * (from == target) + 2 * is_near + target->is_asset;
}

static const row_source *find_target(const source_list *list, const row_source *from,
                                     const dv_field *ref) {
    const row_source *best = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const row_source *each = list->sources[i];
        if (same_text(each->schema->name, ref->ref_table) &&
            same_text(each->schema->domain, ref->ref_domain) &&
            (!best || preference(from, each) > preference(from, best)))
            best = each;
    }
    return best;
}

static void warn_of_absent(source_list *list, const dv_field *ref) {
    const char *name = keep_format("%s.%s", ref->ref_domain, ref->ref_table);
    if (list_has(&list->told, name))
        return;
    list_add(&list->told, name);
    dv_nearest nearest = {.text = ref->ref_table, .size = strlen(ref->ref_table)};
    for (size_t i = 0; i < list->count; i++)
        dv_nearest_offer(&nearest, list->sources[i]->schema->name);
    report_warning(NULL, "the table %s was not given, so references to it are not checked%s", name,
                   dv_nearest_phrase(&nearest).text);
}

static void check_refs(source_list *list, row_source *source) {
    const dv_store **targets = NULL;
    size_t n_targets = 0;
    const dv_field *ref = NULL;
    for (size_t i = 0; (ref = dv_table_ref_field(source->table, i)) != NULL; i++) {
        const row_source *target = find_target(list, source, ref);
        if (!target)
            warn_of_absent(list, ref);
        else if (target->has_every_key)
            *PUSH(targets, n_targets) = &target->store;
    }
    if (n_targets == 0)
        return;
    fault_tracer tracer = {.source = source};
    dv_error error;
    bool went_through = dv_store_check_refs(&source->store, targets, n_targets,
                                            &(dv_reporter){trace_fault, &tracer}, &error);
    finish_tracing(&tracer, went_through, &error);
}

void source_list_check_refs(source_list *list) {
    for (size_t i = 0; i < list->count && !report_is_full(); i++)
        if (list->sources[i]->store.count > 0)
            check_refs(list, list->sources[i]);
}
