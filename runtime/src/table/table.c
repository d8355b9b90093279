/* Making, emptying and freeing a table. */
#include "table/definition.h"

dv_table *dv_table_new(const dv_table_schema *schema, const dv_options *options) {
    dv_options resolved = dv_options_resolve(options);
    if (!resolved.time_zone)
        resolved.time_zone = schema->time_zone;
    dv_table *table = dv_alloc(&resolved.allocator, sizeof *table);
    if (!table)
        return NULL;
    *table = (dv_table){.schema = schema, .options = resolved};
    table->store = dv_store_make(table, "row");
    if (dv_table_define(table))
        return table;
    dv_table_free(table);
    return NULL;
}

void dv_table_free(dv_table *table) {
    if (!table)
        return;
    dv_allocator allocator = table->options.allocator;
    dv_store_release(&table->store);
    dv_free(&allocator, (void *)table->keys.items);
    dv_free(&allocator, (void *)table->indexed.items);
    dv_free(&allocator, (void *)table->refs.items);
    dv_free(&allocator, table);
}

void dv_table_clear(dv_table *table) {
    dv_store_release(&table->store);
}
