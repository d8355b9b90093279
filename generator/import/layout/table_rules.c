/* A header's ref, unique and only hold for a field in all its items and in all the table's sheets.
 */
#include "import/layout/table_rules.h"

#include "schema/facts.h"

/* The column's field within `type`. The types on the way are copied, as other tables use them. */
static dv_field *own_field(dv_message *type, const bound_column *bound) {
    dv_field *field = NULL;
    for (const path_step *step = bound->steps; step <= bound_column_field(bound); step++) {
        if (step->kind != PATH_FIELD && step->kind != PATH_KEY)
            continue;
        if (field)
            field->message = type = copy_message_type(field->message);
        field = (dv_field *)&type->fields[step->field - step->type->fields];
    }
    return field;
}

static bool can_refer(const dv_field *value, const dv_table_schema *target) {
    const dv_field *key = NULL;
    return !target ||
           (key_fields(target->row, &key) == 1 && dv_kind_can_refer(value->kind, key->kind) &&
            key->enumeration == value->enumeration);
}

/* These return what is wrong with the options cell, or NULL. */

static const char *add_ref(const dv_schema_set *set, const input_sheet *sheet,
                           const bound_column *bound, dv_message *row_type) {
    const char *ref = bound->column->options.ref;
    const dv_field *declared = bound_column_field(bound)->field;
    const char *domain = NULL;
    const char *table = NULL;
    split_ref(ref, sheet->table->domain, &domain, &table);
    dv_field *field = declared->ref_table ? NULL : own_field(row_type, bound);
    const dv_field *known = field ? field : declared;
    if (same_text(known->ref_table, table) &&
        (table == ref || same_text(known->ref_domain, domain)))
        return NULL;
    if (!field || field->ref_table)
        return alloc_format("the header says ref:%s, but %s refers to %s.%s", ref,
                            field ? "another column of this field" : "the schema's field",
                            known->ref_domain, known->ref_table);
    if (!can_refer(ruled_value(field), catalog_get(set, domain, table)))
        return alloc_format("a column of %s cannot hold the key of %s", describe_type(field), ref);
    field->ref_domain = domain;
    field->ref_table = table;
    return NULL;
}

static const char *add_only(const sheet_layout *layout, const bound_column *bound,
                            dv_field_options *options) {
    const path_step *first = &bound->steps[0];
    const path_step *owner = bound_column_field(bound);
    const char *only = bound->options.only;
    dv_field_options *own = &options[first->field - first->type->fields];
    if (same_text(only, dv_facts_of_field(owner->type, owner->field)->options.only) ||
        same_text(only, own->only))
        return NULL;
    if (own->only)
        return alloc_format("the header says only:%s, but %s is already only for %s", only,
                            first->field->name, own->only);
    if (own->flags & DV_FIELD_REQUIRED)
        return "write `only` in the .proto too; the field is required there, so other audiences "
               "could not load their rows";
    for (size_t i = 0; i < layout->sheet->header.n_columns; i++) {
        const bound_column *other = &layout->columns[i];
        if (other->is_read && other->steps[0].field == first->field &&
            !same_text(other->column->options.only, only))
            return alloc_format("in a header, only:%s must be on every column of %s; for a part "
                                "of it, write (devian.field).only in the .proto",
                                only, first->field->name);
    }
    own->only = only;
    return NULL;
}

void add_table_rules(const dv_schema_set *set, const sheet_layout *layout, dv_message *row_type,
                     dv_field_options *options) {
    input_sheet *sheet = layout->sheet;
    for (size_t i = 0; i < layout->n_leaves; i++) {
        const bound_column *bound = &layout->columns[layout->leaves[i]->first_column];
        if (!bound->has_options)
            continue;
        if (bound->options.flags & ~bound_column_field(bound)->field->flags & DV_FIELD_UNIQUE)
            own_field(row_type, bound)->flags |= DV_FIELD_UNIQUE;
        const char *problem = NULL;
        if (bound->column->options.only)
            problem = add_only(layout, bound, options);
        if (!problem && bound->column->options.ref)
            problem = add_ref(set, sheet, bound, row_type);
        if (problem)
            cell_error(sheet, header_cell(sheet, bound->column, SHEET_OPTIONS_ROW), DV_ERROR_RULE,
                       "%s", problem);
    }
}
