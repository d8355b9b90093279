/* Scanning a table's schema for its keys, indexes, references and rules. */
#include "table/definition.h"

static bool add_field(const dv_table *table, dv_field_list *list, const dv_field *field) {
    if (dv_field_list_find(list, field) < list->count)
        return true;
    const dv_field **items = dv_resize_array(&table->options.allocator, (void *)list->items,
                                             list->count, list->count + 1, sizeof *items);
    if (!items)
        return false;
    items[list->count++] = field;
    list->items = items;
    return true;
}

/* `nested` holds one field for each message type that a row can contain. */
static bool add_nested_type(const dv_table *table, dv_field_list *nested, const dv_field *field) {
    for (size_t i = 0; i < nested->count; i++) {
        if (nested->items[i]->message == field->message)
            return true;
    }
    return add_field(table, nested, field);
}

static bool scan_fields(dv_table *table, const dv_message *type, bool is_row,
                        dv_field_list *nested) {
    for (size_t i = 0; i < type->n_fields; i++) {
        const dv_field *field = &type->fields[i];
        uint32_t rules = dv_field_rules(field);
        if (!is_row) {
            rules &= ~(uint32_t)(DV_FIELD_KEY | DV_FIELD_INDEX);
            table->nested_rules |= rules;
        }
        table->rules |= rules;
        if ((rules & DV_FIELD_KEY) && !add_field(table, &table->keys, field))
            return false;
        if ((rules & DV_FIELD_UNIQUE) && !add_field(table, &table->unique, field))
            return false;
        if ((rules & DV_FIELD_INDEX) && !add_field(table, &table->grouped, field))
            return false;
        if ((rules & DV_RULE_REF) && !add_field(table, &table->refs, field))
            return false;
        if (field->kind == DV_KIND_MESSAGE && !add_nested_type(table, nested, field))
            return false;
    }
    return true;
}

/* Lists the row's own fields that have one of `rules`, or whose messages may have. */
static bool list_own_fields(const dv_table *table, uint32_t rules, dv_field_list *list) {
    const dv_message *type = table->schema->row;
    for (size_t i = 0; i < type->n_fields; i++) {
        const dv_field *field = &type->fields[i];
        uint32_t nested_rules = field->kind == DV_KIND_MESSAGE ? table->nested_rules : 0;
        if (((dv_field_rules(field) | nested_rules) & rules) && !add_field(table, list, field))
            return false;
    }
    return true;
}

static void count_notes(dv_table *table) {
    bool are_single = !(table->nested_rules & DV_FIELD_UNIQUE);
    for (size_t i = 0; i < table->unique.count; i++)
        are_single = are_single && !dv_field_is_repeated(table->unique.items[i]);
    table->n_unique_notes = are_single ? table->unique.count : 0;
    table->n_notes = DV_KEY_NOTES + table->n_unique_notes;
    for (size_t i = 0; i < table->grouped.count; i++)
        table->n_notes += dv_is_noted(table->grouped.items[i]);
}

bool dv_table_define(dv_table *table) {
    dv_field_list nested = {0};
    bool ok = scan_fields(table, table->schema->row, true, &nested);
    table->n_own_unique = table->unique.count;
    for (size_t i = 0; ok && i < nested.count; i++)
        ok = scan_fields(table, nested.items[i]->message, false, &nested);
    dv_free(&table->options.allocator, (void *)nested.items);
    ok = ok && list_own_fields(table, DV_VALUE_RULES, &table->checked) &&
         list_own_fields(table, DV_RULE_REF | DV_FIELD_UNIQUE, &table->walked);

    count_notes(table);
    if (table->keys.count == 1) {
        dv_kind kind = table->keys.items[0]->kind;
        table->key_is_id = dv_is_id_kind(kind);
        table->key_is_string = kind == DV_KIND_STRING;
    }
    return ok;
}

const dv_field *dv_table_ref_field(const dv_table *table, size_t index) {
    return index < table->refs.count ? table->refs.items[index] : NULL;
}
