/* Binds each sheet of a table, and joins what they say of the whole table. */
#include "import/layout/binding.h"

#include "import/layout/header_options.h"
#include "import/layout/table_rules.h"
#include "schema/facts.h"

static void check_options(const import_options *options, const sheet_layout *layout) {
    for (size_t i = 0; i < layout->n_leaves; i++) {
        layout_node *leaf = layout->leaves[i];
        const bound_column *bound = &layout->columns[leaf->first_column];
        size_t errors = report_error_count();
        if (bound->has_options && (leaf->default_text || bound->column->options.only))
            check_header_options(options, layout->sheet, &leaf->target, &bound->options);
        if (report_error_count() > errors)
            leaf->default_text = NULL; /* or each empty cell would repeat the error */
    }
}

static bool has_whole_key(const sheet_layout *layout) {
    return layout->n_keys > 0 && layout->n_keys == key_fields(layout->sheet->table->row, NULL);
}

static sheet_layout *bind_sheet(const import_options *options, const dv_schema_set *set,
                                input_sheet *sheet) {
    bound_column *columns = alloc(sheet->header.n_columns, sizeof *columns);
    bool knows_all = true;
    for (size_t i = 0; i < sheet->header.n_columns; i++) {
        columns[i] = bind_column(options, set, sheet, &sheet->columns[i]);
        knows_all &= columns[i].n_steps || options->runtime.allow_unknown_fields;
    }
    sheet_layout *layout = layout_build(sheet, columns, layout_row_type(sheet), options->compat);
    check_options(options, layout);
    /* A misspelt name is one mistake, and has its error. */
    if (knows_all)
        layout_report_missing(layout, has_whole_key(layout));
    return layout;
}

/* The first sheet gives the order. Any other field goes before the first that the schema declares
 * after it. */
static void add_field(table_binding *binding, const sheet_layout *layout, const layout_node *node) {
    const dv_message *row = binding->schema->row;
    const dv_field *field = &row->fields[node->target.field - node->target.row_type->fields];
    bool keeps_order = layout == binding->sheets[0] && node->first_column != NO_COLUMN;
    size_t at = binding->n_columns;
    for (size_t i = binding->n_columns; !keeps_order && i-- > 0;) {
        if (binding->columns[i].field == field)
            return;
        at = binding->columns[i].field > field ? i : at;
    }
    const sheet_column *column = node->target.column;
    if (!column) {
        sheet_column *named = alloc(1, sizeof *named);
        *named = (sheet_column){.name = field->name, .comment = "", .type.text = ""};
        column = named;
    }
    (void)PUSH(binding->columns, binding->n_columns);
    memmove(&binding->columns[at + 1], &binding->columns[at],
            (binding->n_columns - 1 - at) * sizeof *binding->columns);
    binding->columns[at] = (sheet_binding){
        .column = column, .row_type = row, .field = field, .compat = node->target.compat};
}

static void warn_of_order(const sheet_layout *layout) {
    const input_sheet *sheet = layout->sheet;
    layout_node *const *fields = layout->root.children;
    for (size_t i = 1; i < layout->root.n_children && fields[i]->first_column != NO_COLUMN; i++) {
        if (fields[i]->target.field > fields[i - 1]->target.field)
            continue;
        const char *line = sheet->header.names_row & SHEET_TURNED ? "row" : "column";
        cell_warning(
            sheet, header_cell(sheet, &sheet->columns[fields[i]->first_column], SHEET_NAMES_ROW),
            "the %s order differs from the schema's, which declares %s before %s; the "
            "export uses the order of the %ss, but a game saves in the order of the schema: "
            "give the sheet and the .proto the same order",
            line, fields[i]->label, fields[i - 1]->label, line);
        return;
    }
}

/* A table without a key is skipped, but a part without one would lose its rows. */
static void report_keyless_parts(input_sheet *const *parts, size_t count) {
    for (size_t i = 0; i < count; i++)
        cell_error(parts[i], (sheet_cell){0}, DV_ERROR_KEY,
                   "this sheet is a part of the table %s, so it needs a column for each key field",
                   parts[i]->table->name);
}

table_binding bind_sheets(const import_options *options, const dv_schema_set *set,
                          input_sheet *sheets, size_t n_sheets) {
    size_t errors = report_error_count();
    dv_table_schema *schema = alloc(1, sizeof *schema);
    *schema = *sheets->table;
    dv_message *row = copy_message_type(schema->row);
    schema->row = row;
    dv_field_options *field_options = alloc(row->n_fields, sizeof *field_options);
    for (size_t i = 0; i < row->n_fields; i++)
        field_options[i] = dv_facts_of_field(row, &row->fields[i])->options;
    table_binding binding = {.schema = schema, .options = field_options};

    input_sheet **keyless = NULL;
    size_t n_keyless = 0;
    for (input_sheet *sheet = sheets; sheet < sheets + n_sheets; sheet++) {
        if (sheet->is_broken)
            continue;
        size_t earlier_errors = report_error_count();
        sheet_layout *layout = bind_sheet(options, set, sheet);
        add_table_rules(set, layout, row, field_options);
        if (!has_whole_key(layout)) {
            if (report_error_count() == earlier_errors)
                *PUSH(keyless, n_keyless) = sheet;
            continue;
        }
        *PUSH(binding.sheets, binding.n_sheets) = layout;
        for (size_t i = 0; i < layout->root.n_children; i++)
            add_field(&binding, layout, layout->root.children[i]);
    }
    binding.has_key = binding.n_sheets > 0;
    binding.has_every_sheet = binding.n_sheets == n_sheets;
    if (binding.has_key)
        report_keyless_parts(keyless, n_keyless);
    binding.has_errors = report_error_count() > errors || binding.n_sheets + n_keyless < n_sheets;
    if (binding.has_key && !binding.has_errors)
        warn_of_order(binding.sheets[0]);
    return binding;
}
