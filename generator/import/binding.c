/* Matching a sheet's columns to its table's fields. */
#include "import/binding.h"

#include "import/header_options.h"
#include "internal_api.h"
#include "schema/facts.h"
#include "sheet/header.h"

#include <string.h>

typedef struct binder {
    const import_options *import;
    const dv_schema_set *set;
    input_sheet *sheet;
    const dv_message *row;
    dv_field *fields;             /* the row's, to add rules to */
    dv_field_options *options;    /* each field's */
    const sheet_column **columns; /* each field's column */
    bool has_unknown_column;
} binder;

void split_ref(const char *ref, const char *own_domain, const char **domain, const char **table) {
    const char *dot = strchr(ref, '.');
    *domain = dot ? alloc_substring(ref, (size_t)(dot - ref)) : own_domain;
    *table = dot ? dot + 1 : ref;
}

static const char *describe_type(const dv_field *field) {
    if (field->shape == DV_SHAPE_MAP)
        return alloc_format("map<%s,%s>", dv_field_type_name(&field->message->fields[0]),
                            dv_field_type_name(&field->message->fields[1]));
    return alloc_format("%s%s", dv_field_type_name(field),
                        field->shape == DV_SHAPE_LIST ? "[]" : "");
}

/* The field that a rule looks at: a map's value, or the one within a wrapper. */
static const dv_field *ruled_value(const dv_field *field) {
    if (field->shape == DV_SHAPE_MAP)
        field = &field->message->fields[1];
    return sheet_unwrapped(field);
}

static bool can_refer(const dv_field *value, const dv_table_schema *target) {
    const dv_field *key = NULL;
    return !target ||
           (key_fields(target->row, &key) == 1 && dv_kind_can_refer(value->kind, key->kind) &&
            key->enumeration == value->enumeration);
}

static void keep_first(void *first, const char *reason) {
    if (!*(const char **)first)
        *(const char **)first = alloc_string(reason);
}

/* These return what is wrong with the options cell, or NULL. */

static const char *add_ref(const binder *b, const sheet_column *column, dv_field *field) {
    const char *domain = NULL;
    const char *table = NULL;
    split_ref(column->options.ref, b->sheet->table->domain, &domain, &table);
    if (same_text(field->ref_table, table) &&
        (table == column->options.ref || same_text(field->ref_domain, domain)))
        return NULL;
    if (field->ref_table)
        return alloc_format("the header says ref:%s, but the schema's field refers to %s.%s",
                            column->options.ref, field->ref_domain, field->ref_table);
    if (!can_refer(ruled_value(field), catalog_get(b->set, domain, table)))
        return alloc_format("a column of %s cannot hold the key of %s", describe_type(field),
                            column->options.ref);
    field->ref_domain = domain;
    field->ref_table = table;
    return NULL;
}

static const char *find_misfit(const sheet_column *column, const dv_field *field) {
    dv_field_type type = {field->kind, ruled_value(field)->kind, dv_field_is_repeated(field),
                          describe_type(field)};
    const char *reason = NULL;
    dv_options_check(&column->options, &type, keep_first, (void *)&reason);
    return reason;
}

static const char *describe_disagreement(const dv_option *option, const sheet_column *column,
                                         const dv_field *field, const dv_field_options *own) {
    if (option->flag == DV_FIELD_KEY)
        return alloc_format("the header says pk, but in the schema %s is not a key", field->name);
    if (option->type != DV_OPTION_TEXT)
        return alloc_format("the header says %s, but in the schema %s does not have that option",
                            option->name, field->name);
    return alloc_format("the header says %s:%s, but the schema says %s", option->name,
                        dv_option_get(&column->options, option).text,
                        dv_option_get(own, option).text);
}

/* A rule that a designer typed holds, even if the .proto does not have it yet. */
static const char *add_rules(const binder *b, const sheet_column *column, dv_field *field) {
    dv_field_options merged = b->options[field - b->fields];
    for (const dv_option *option = dv_field_option_table; option->name; option++) {
        if (!dv_option_merge_into(&merged, &column->options, option))
            return describe_disagreement(option, column, field, &merged);
    }
    const char *misfit = find_misfit(column, field);
    if (misfit)
        return misfit;
    b->options[field - b->fields] = merged;
    dv_options_to_field(&merged, field);
    return column->options.ref ? add_ref(b, column, field) : NULL;
}

/* Two domains may each have a Price. Returns the field's, if the header names the other's. */
static const char *find_other_domain(const dv_schema_set *set, const sheet_column *column,
                                     const dv_field *field) {
    const char *named = NULL;
    const char *name = NULL;
    if (column->type.name)
        split_ref(column->type.name, NULL, &named, &name);
    if (field->shape == DV_SHAPE_MAP)
        field = &field->message->fields[1];
    const char *own = NULL;
    bool has_namesake = false;
    for (size_t i = 0; named && i < set->n_types; i++) {
        const dv_schema_type *type = &set->types[i];
        if (type->message == field->message && type->enumeration == field->enumeration)
            own = type->file->domain;
        else
            has_namesake |=
                same_text(type->file->domain, named) && same_text(type_local_name(type), name);
    }
    return has_namesake && !same_text(own, named) ? own : NULL;
}

static const dv_field *bind_column(binder *b, const sheet_column *column) {
    input_sheet *sheet = b->sheet;
    sheet_cell name = header_cell(sheet, column, SHEET_NAMES_ROW);
    const dv_field *found = dv_message_find_field(b->row, column->name, strlen(column->name));
    if (!found) {
        dv_error error;
        dv_fail_unknown_field(&error, b->row, column->name, strlen(column->name));
        if (!b->import->runtime.allow_unknown_fields) {
            b->has_unknown_column = true;
            cell_error(sheet, name, error.code, "%s; a column whose name starts with # is not read",
                       error.reason);
        }
        return NULL;
    }
    size_t index = (size_t)(found - b->fields);
    if (b->columns[index]) {
        sheet_cell first = header_cell(sheet, b->columns[index], SHEET_NAMES_ROW);
        cell_error(sheet, name, DV_ERROR_FIELD, "the field %s already has the column at %s",
                   found->name, sheet_address_of(first.place).text);
        return NULL;
    }
    b->columns[index] = column;
    const char *domain = find_other_domain(b->set, column, found);
    if (domain || !sheet_type_fits(&column->type, found)) {
        cell_error(sheet, header_cell(sheet, column, SHEET_TYPES_ROW), DV_ERROR_VALUE,
                   "the header says \"%s\", but in the schema %s.%s is %s%s%s", column->type.text,
                   b->row->name, found->name, describe_type(found), domain ? " of the domain " : "",
                   domain ? domain : "");
        return NULL;
    }
    const char *problem = add_rules(b, column, &b->fields[index]);
    if (problem)
        cell_error(sheet, header_cell(sheet, column, SHEET_OPTIONS_ROW), DV_ERROR_RULE, "%s",
                   problem);
    else
        check_header_options(b->import, sheet, column, b->row, found, &b->options[index], false);
    return found;
}

static void check_missing_columns(const binder *b, bool has_key) {
    sheet_cell names = {.place.row = b->sheet->header.names_row};
    for (size_t i = 0; i < b->row->n_fields && !b->has_unknown_column; i++) {
        const dv_field *field = &b->fields[i];
        if (b->columns[i])
            continue;
        if (field->flags & DV_FIELD_KEY)
            cell_warning(b->sheet, names, "there is no column for the key field %s", field->name);
        else if (has_key && field->flags & DV_FIELD_REQUIRED)
            report_error(&(report_place){b->sheet->path, b->sheet->name, .cell = names.place},
                         DV_ERROR_RULE, "there is no column for the required field %s",
                         field->name);
    }
}

static void warn_of_order(const input_sheet *sheet, const table_binding *binding) {
    const dv_field *before = NULL;
    for (size_t i = 0; i < binding->n_columns; i++) {
        const dv_field *field = binding->columns[i].field;
        if (field && before && field < before) {
            cell_warning(
                sheet, header_cell(sheet, &sheet->columns[i], SHEET_NAMES_ROW),
                "the column order differs from the schema's, which declares %s before %s; the "
                "export uses the order of the columns, but a game saves in the order of the schema",
                field->name, before->name);
            return;
        }
        before = field ? field : before;
    }
}

table_binding bind_sheet(const import_options *options, const dv_schema_set *set,
                         input_sheet *sheet) {
    size_t errors = report_error_count();
    dv_message *row = alloc(1, sizeof *row);
    *row = *sheet->table->row;
    binder b = {.import = options, .set = set, .sheet = sheet, .row = row};
    b.fields = alloc(row->n_fields, sizeof *b.fields);
    b.columns = alloc(row->n_fields, sizeof *b.columns);
    b.options = alloc(row->n_fields, sizeof *b.options);
    for (size_t i = 0; i < row->n_fields; i++) {
        b.fields[i] = row->fields[i];
        b.options[i] = dv_facts_of_field(row, &row->fields[i])->options;
    }
    row->fields = b.fields;
    dv_table_schema *schema = alloc(1, sizeof *schema);
    *schema = *sheet->table;
    schema->row = row;

    table_binding binding = {
        .schema = schema, .options = b.options, .n_columns = sheet->header.n_columns};
    binding.columns = alloc(binding.n_columns, sizeof *binding.columns);
    size_t n_keys = 0;
    for (size_t i = 0; i < binding.n_columns; i++) {
        const dv_field *field = bind_column(&b, &sheet->columns[i]);
        binding.columns[i] = (sheet_binding){&sheet->columns[i], row, field, options->compat};
        n_keys += field && field->flags & DV_FIELD_KEY;
    }
    binding.has_key = n_keys > 0 && n_keys == key_fields(row, NULL);
    check_missing_columns(&b, binding.has_key);
    binding.has_errors = report_error_count() > errors;
    if (binding.has_key && !binding.has_errors)
        warn_of_order(sheet, &binding);
    return binding;
}
