/* Making, emptying, freeing and borrowing a table. */
#include "table/definition.h"

static dv_options resolve_options(const dv_table_schema *schema, const dv_options *options) {
    dv_options resolved = dv_options_resolve(options);
    if (!resolved.time_zone)
        resolved.time_zone = schema->time_zone;
    return resolved;
}

dv_table *dv_table_new(const dv_table_schema *schema, const dv_options *options) {
    dv_options resolved = resolve_options(schema, options);
    dv_table *table = dv_alloc(&resolved.allocator, sizeof *table);
    if (!table)
        return NULL;
    *table = (dv_table){.schema = schema, .options = resolved};
    if (!dv_table_define(table)) {
        dv_table_free(table);
        return NULL;
    }
    table->store = dv_store_make(table, "row");
    return table;
}

void dv_table_free(dv_table *table) {
    if (!table || dv_table_is_baked(table))
        return;
    dv_allocator allocator = table->options.allocator;
    dv_store_release(&table->store);
    dv_free(&allocator, (void *)table->keys.items);
    dv_free(&allocator, (void *)table->grouped.items);
    dv_free(&allocator, (void *)table->unique.items);
    dv_free(&allocator, (void *)table->refs.items);
    dv_free(&allocator, (void *)table->checked.items);
    dv_free(&allocator, (void *)table->walked.items);
    dv_free(&allocator, table);
}

void dv_table_clear(dv_table *table) {
    if (!dv_table_is_baked(table))
        dv_store_release(&table->store);
}

bool dv_table_check_loadable(const dv_table *table, dv_error *error) {
    if (!table)
        return dv_fail(error, DV_ERROR_ARGUMENT, "the table is NULL");
    return !dv_table_is_baked(table) ||
           dv_fail(error, DV_ERROR_ARGUMENT, "the table %s is baked, so it cannot be changed",
                   dv_table_get_schema(table)->name);
}

dv_options dv_table_options(const dv_table *table) {
    return dv_table_is_baked(table) ? resolve_options(dv_table_get_schema(table), NULL)
                                    : table->options;
}

const dv_table *dv_table_borrow(const dv_table *table) {
    if (!dv_table_is_baked(table))
        return table;
    const dv_table_view *view = (const void *)table;
    dv_table *borrowed = dv_table_new(view->schema, NULL);
    if (borrowed) {
        borrowed->store.view = *view;
        borrowed->store.count = view->count;
        borrowed->store.rows = (void **)dv_table_all(table).rows;
    }
    return borrowed;
}

void dv_table_give_back(const dv_table *borrowed) {
    if (!borrowed || !dv_table_is_baked(borrowed))
        return;
    dv_table *table = (dv_table *)borrowed;
    table->store = (dv_store){0};
    dv_table_free(table);
}
