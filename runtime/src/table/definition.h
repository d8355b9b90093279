/* What a loaded dv_table is: its rows, and what its schema asks of them, worked out once. A baked
 * one is only a view, so code that takes a caller's table must check which it has, or borrow it. */
#ifndef DV_TABLE_DEFINITION_H
#define DV_TABLE_DEFINITION_H

#include "message/rules.h"
#include "table/search.h"
#include "table/store.h"

enum { DV_KEY_NOTES = 1 };

struct dv_table {
    dv_store store;
    size_t bytes_at_replace; /* what the store held when it was last replaced */
    bool has_garbage;        /* whether a merge has left dead objects in its arena since */
    bool key_is_id;          /* one 32-bit field */
    bool key_is_string;      /* one string field: the store keeps its prefixes */
    dv_field_list keys;
    dv_field_list grouped; /* the row's `index` fields */
    dv_field_list unique;  /* at any depth */
    size_t n_own_unique;   /* the row's own come first */
    /* Reading all rows again to index them is slow, so a store takes "notes" as a row arrives: its
     * id, or the tag of any other key; the tag of each `unique` field if all are single values of
     * the row's own, or 0 if it is unset; and the value of each `index` field that dv_is_noted
     * accepts. */
    size_t n_unique_notes;
    size_t n_notes;
    dv_field_list refs; /* at any depth */
    /* The row's own fields that a check of rules, or a walk for refs or `unique`, must look at. */
    dv_field_list checked;
    dv_field_list walked;
    uint32_t rules;        /* of fields at any depth */
    uint32_t nested_rules; /* of fields below the row's own */
    const dv_table_schema *schema;
    dv_options options;
};

_Static_assert(offsetof(dv_table, store.view) == 0, "every table starts with its view");

/* Fills in the above from `schema` and `options`. False if out of memory; either way, the table
 * is fit for dv_table_free. */
bool dv_table_define(dv_table *table);

/* Whether every row has one value of 32 bits in the field. */
static inline bool dv_is_noted(const dv_field *field) {
    return (field->flags & DV_FIELD_IMPLICIT) && dv_is_id_kind(field->kind);
}

static inline bool dv_table_is_baked(const dv_table *table) {
    return dv_view_of(table)->baked != NULL;
}

/* False, with DV_ERROR_ARGUMENT, if the table is NULL or baked. */
bool dv_table_check_loadable(const dv_table *table, dv_error *error);

/* The resolved options of any table. A baked one has the defaults. */
dv_options dv_table_options(const dv_table *table);

/* Any table as a whole dv_table, to be read and then given back: a loaded one itself, or a new one
 * around a baked view. NULL if out of memory, which dv_table_give_back accepts. */
const dv_table *dv_table_borrow(const dv_table *table);
void dv_table_give_back(const dv_table *borrowed);

/* A walk over the table's rows for `rules`; the caller adds the visitors. */
static inline dv_walk dv_table_walk(const dv_table *table, uint32_t rules, void *context) {
    return (dv_walk){.rules = rules, .descends = table->nested_rules & rules, .context = context};
}

/* Checks the rules that a row of the table can break alone, at no cost where it has none. */
static inline bool dv_table_check_row(const dv_builder *builder, const dv_table *table, void *row,
                                      dv_origin origin) {
    const dv_message *type = table->schema->row;
    for (size_t i = 0; i < table->keys.count; i++) {
        const dv_field *key = table->keys.items[i];
        bool is_set_integer =
            table->key_is_id && key->shape == DV_SHAPE_SINGLE && dv_field_presence(key, row);
        if (!is_set_integer && !dv_rules_check_key(builder, type, key, row, origin))
            return false;
    }
    return !table->checked.count ||
           dv_rules_check_values(builder, type, &table->checked, row,
                                 table->nested_rules & DV_VALUE_RULES, origin);
}

/* The field's place in the list, or list->count. */
static inline size_t dv_field_list_find(const dv_field_list *list, const dv_field *field) {
    size_t at = 0;
    while (at < list->count && list->items[at] != field)
        at++;
    return at;
}

#endif
