/* Reads every cell of a table once, and keeps what its types, its key and its references need. */
#include "draft/infer/inferred.h"

#include <devian/types.h>

enum { PROGRESS_ROWS = 4096, LONGEST_KEY = 200 };

typedef struct sheet_survey {
    inferred_table *table;
    input_sheet *sheet;
    const column_target *targets;
    row_place row;
    uint64_t *first_row; /* the hashes of the record's first row; NULL if no column has [] */
    sheet_cell fault;    /* the last one */
    dv_error error;
} sheet_survey;

const char *describe_row(const inferred_table *table, row_place row) {
    return alloc_format("%s of %s", sheet_row_name(row.number).text, table->parts[row.part].name);
}

/* TRUE and true are one key if the column turns out to be of bools. */
static uint64_t hash_value(inferred_field *field, const sheet_cell *cell, dv_span text) {
    dv_span plain = text;
    if (!dv_is_digit(text.text[0]) && (dv_span_is(text, "true") || dv_span_is(text, "false")))
        plain = sheet_span(text.size == strlen("true") ? "true" : "false");
    field->has_loose_hash |=
        text.size != cell->size || memcmp(plain.text, text.text, text.size) != 0;
    return hash_text(plain);
}

static void add_value(sheet_survey *survey, inferred_field *field, const sheet_cell *cell,
                      dv_span text) {
    evidence_add(&field->evidence, survey->sheet->name, cell, text);
    if (field->may_refer && !is_unset_mark(text)) {
        hashed_value value = {hash_value(field, cell, text), survey->row};
        need_memory(dv_buffer_append(&field->values, &value, sizeof value));
    }
}

/* A cell such as "item=1002; count=1", where other columns hold the parts of such a message. False
 * if it is anything but plain values by name. */
static bool add_message(sheet_survey *survey, inferred_field *message, const sheet_cell *cell,
                        dv_span rest) {
    if (strpbrk(cell->text, ",[]{}\"'\\\n"))
        return false;
    while (rest.size && !is_unset_mark(rest)) {
        const char *end = memchr(rest.text, ';', rest.size);
        dv_span pair = {rest.text, end ? (size_t)(end - rest.text) : rest.size};
        rest = dv_span_trim(dv_span_after(rest, pair.size + (end != NULL)));
        const char *equals = memchr(pair.text, '=', pair.size);
        if (!equals)
            return false;
        dv_span name = dv_span_trim((dv_span){pair.text, (size_t)(equals - pair.text)});
        dv_span text = dv_span_trim(dv_span_after(pair, (size_t)(equals + 1 - pair.text)));
        if (!sheet_is_identifier(name, false) || !text.size || memchr(text.text, '=', text.size))
            return false;
        inferred_field *field = field_for_key(survey->table, message, name);
        if (field->n_children || field->shape != DV_SHAPE_SINGLE)
            return false;
        add_value(survey, field,
                  &(sheet_cell){text.text, text.size, cell->place, SHEET_CELL_TEXT, 0}, text);
    }
    return true;
}

static bool is_readable(const sheet_cell *cell, dv_error *error) {
    return sheet_check_computed(cell, error) && (!memchr(cell->text, '\0', cell->size) ||
                                                 dv_check_string(cell->text, cell->size, error));
}

static void add_cell(sheet_survey *survey, inferred_field *field, const sheet_cell *cell,
                     bool starts_record) {
    inferred_table *table = survey->table;
    dv_span text = sheet_cell_trimmed(cell);
    if (!text.size)
        return;
    if (!is_readable(cell, NULL))
        table->has_faults = true;
    else if (!field->n_children)
        add_value(survey, field, cell, text);
    else if (!add_message(survey, field, cell, text))
        flatten_field(table, field);
    bool is_in_every_record = field->hashes.size / sizeof(uint64_t) + 1 == record_count(table);
    if (starts_record && is_in_every_record && field->parent == table->root) {
        uint64_t hash = hash_value(field, cell, text);
        need_memory(dv_buffer_append(&field->hashes, &hash, sizeof hash));
        field->has_long_text |= text.size > LONGEST_KEY || memchr(text.text, '\n', text.size);
    }
}

/* Whatever the key turns out to be, an export reads such a row as a part of the record above. */
static bool continues_record(const sheet_survey *survey, const sheet_row *row) {
    for (size_t i = 0; i < row->n_cells; i++) {
        const column_target *target = &survey->targets[i];
        dv_span text = sheet_cell_trimmed(&row->cells[i]);
        if (target->is_each_row || !text.size ||
            (is_unset_mark(text) && !target->field->evidence.first_text.text))
            continue;
        if (hash_text(sheet_cell_span(&row->cells[i])) != survey->first_row[i])
            return false;
    }
    return true;
}

static void add_row(sheet_survey *survey, const sheet_row *row, bool is_first) {
    survey->row.number = row->number;
    bool starts_record = is_first || !survey->first_row || !continues_record(survey, row);
    if (starts_record)
        need_memory(dv_buffer_append(&survey->table->records, &survey->row, sizeof survey->row));
    for (size_t i = 0; i < row->n_cells; i++) {
        if (starts_record && survey->first_row)
            survey->first_row[i] = hash_text(sheet_cell_span(&row->cells[i]));
        if (starts_record || survey->targets[i].is_each_row)
            add_cell(survey, survey->targets[i].field, &row->cells[i], starts_record);
    }
}

static bool has_each_row(const sheet_survey *survey) {
    for (size_t i = 0; i < survey->sheet->header.n_columns; i++)
        if (survey->targets[i].is_each_row)
            return true;
    return false;
}

/* A record's own cells may be merged over its rows. */
static bool allows_merged(void *context, sheet_range range) {
    const sheet_survey *survey = context;
    for (size_t i = 0; i < survey->sheet->header.n_columns; i++)
        if (survey->sheet->columns[i].number == range.first.column)
            return range.first.column == range.last.column && !survey->targets[i].is_each_row &&
                   has_each_row(survey);
    return false;
}

/* A sheet without a key is not exported, so its faults may not matter. */
static void keep_fault(void *context, const sheet_cell *cell, const dv_error *error) {
    sheet_survey *survey = context;
    survey->table->has_faults = true;
    survey->fault.place = cell->place;
    survey->error = *error;
}

static void pass_warning(void *context, const sheet_cell *cell, const char *message) {
    const sheet_survey *survey = context;
    if (!survey->sheet->were_rows_read)
        cell_warning(survey->sheet, *cell, "%s", message);
}

static sheet_survey start_survey(inferred_table *table, size_t part) {
    return (sheet_survey){.table = table,
                          .sheet = &table->parts[part],
                          .targets = table->targets[part],
                          .row.part = (uint32_t)part};
}

static void survey_sheet(inferred_table *table, size_t part) {
    sheet_survey survey = start_survey(table, part);
    input_sheet *sheet = survey.sheet;
    if (has_each_row(&survey))
        survey.first_row = alloc(sheet->header.n_columns, sizeof *survey.first_row);
    sheet_reporter reporter = {.report = keep_fault, .context = &survey, .warn = pass_warning};
    sheet_table *rows = sheet_table_open(sheet->book, sheet->index, NULL, &reporter);
    if (rows)
        sheet_table_allow_merged(rows, (merged_filter){allows_merged, &survey});
    sheet_step step = rows ? SHEET_ROW : SHEET_FAILED;
    for (size_t count = 0; step == SHEET_ROW; count++) {
        if (count % PROGRESS_ROWS == 0)
            report_progress(sheet->name, count);
        sheet_row row;
        step = sheet_table_next(rows, &row);
        if (step == SHEET_ROW)
            add_row(&survey, &row, count == 0);
    }
    sheet_table_close(rows);
    sheet->were_rows_read = true;
    report_flush();
    if (step == SHEET_FAILED)
        cell_report(sheet, &survey.fault, &survey.error);
}

void survey_table(const inferred_tables *all, inferred_table *table) {
    size_t n_flat = 0;
    do {
        fields_from_headers(table);
        n_flat = table->flat_names.count;
        for (size_t i = 0; i < table->n_fields; i++)
            table->fields[i]->may_refer = name_may_refer(all, table, table->fields[i]);
        for (size_t part = 0; part < table->n_parts; part++)
            survey_sheet(table, part);
    } while (table->flat_names.count > n_flat);
    for (size_t i = 0; i < table->n_fields; i++) {
        inferred_field *field = table->fields[i];
        if (field->is_declared)
            field->type.base = field->column->type.base;
        else if (!field->n_children)
            field->type = evidence_type(&field->evidence, field->name);
        table->has_faults |= field->type.misfit_cause != NULL;
    }
}

/* Reads the cell as an export will, into a string or a pointer to a time. */
static bool read_as(const dv_builder *builder, sheet_base base, const sheet_cell *cell) {
    dv_message type = dv_string_value_schema;
    dv_field field = type.fields[0];
    field.flags |= DV_FIELD_TEXT;
    if (base != SHEET_TYPE_TEXT) {
        field.kind = DV_KIND_MESSAGE;
        field.message = base == SHEET_TYPE_TIMESTAMP ? &dv_timestamp_schema : &dv_duration_schema;
    }
    type.fields = &field;
    sheet_column untyped = {.name = "", .comment = "", .type.text = ""};
    dv_string_value holder = dv_string_value_INIT;
    dv_arena_reset(builder->arena);
    return sheet_read_cell(builder,
                           &(sheet_binding){.column = &untyped, .row_type = &type, .field = &field},
                           cell, &holder);
}

static void report_sheet_faults(inferred_table *table, size_t part, const dv_builder *builder) {
    sheet_survey survey = start_survey(table, part);
    sheet_table *rows = input_sheet_open_rows(survey.sheet);
    if (rows)
        sheet_table_allow_merged(rows, (merged_filter){allows_merged, &survey});
    sheet_row row;
    while (rows && !report_is_full() && sheet_table_next(rows, &row) == SHEET_ROW) {
        for (size_t i = 0; i < row.n_cells; i++) {
            inferred_type type = survey.targets[i].field->type;
            if (!is_readable(&row.cells[i], builder->error))
                cell_report(survey.sheet, &row.cells[i], builder->error);
            else if (type.misfit_cause && !read_as(builder, type.base, &row.cells[i]))
                cell_error(survey.sheet, row.cells[i], builder->error->code,
                           "%s, and this cell does not fit that: %s", type.misfit_cause,
                           builder->error->reason);
        }
    }
    sheet_table_close(rows);
}

void report_faults(inferred_table *table) {
    dv_options options = dv_options_resolve(NULL);
    dv_arena arena = dv_arena_make(&options);
    dv_error error;
    for (size_t part = 0; table->has_faults && part < table->n_parts; part++)
        report_sheet_faults(table, part, &(dv_builder){&arena, &options, &error});
    dv_arena_release(&arena);
}
