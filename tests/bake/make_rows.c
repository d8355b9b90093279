/* Writes seeded random rows for each table to FOLDER/<Domain>/, for the build to bake. The domain
 * Sample gets NDJSON, and Indexed assets. DEVIAN_TEST_SEED and DEVIAN_TEST_ROWS give others. */
#include "bake/domains.h"
#include "support/support.h"

#include <stdio.h>
#include <string.h>

/* A row that breaks a `unique` rule is left out. */
static void add_rows(dv_table *table, row_maker *maker, size_t count) {
    const dv_table_schema *schema = dv_table_get_schema(table);
    for (size_t serial = 0; serial < count && schema != &Indexed_TB_Empty_schema; serial++) {
        void *row = random_row(maker, schema->row, serial);
        if (schema == &Indexed_TB_Level_schema)
            ((Indexed_Level *)row)->id = 40 - (int32_t)(serial + serial / 8);
        (void)dv_table_load_proto(table, row, NULL);
        row_maker_release(maker);
    }
}

static bool save(const dv_table *table, const char *folder) {
    const dv_table_schema *schema = dv_table_get_schema(table);
    bool as_json = strcmp(schema->domain, "Sample") == 0;
    char path[4096];
    snprintf(path, sizeof path, "%s/%s/%s.%s", folder, schema->domain, schema->name,
             as_json ? "json" : "asset");
    dv_buffer text = {0};
    FILE *file = fopen(path, "wb");
    bool ok = file && (as_json ? dv_table_save_json : dv_table_save_asset)(table, &text, NULL) &&
              fwrite(text.data, 1, text.size, file) == text.size;
    dv_buffer_free(&text);
    return file && fclose(file) == 0 && ok;
}

int main(int argc, char **argv) {
    both_domains tables;
    dv_table *list[N_TABLES];
    if (argc != 2 || !init_domains(&tables))
        return 2;
    list_tables(&tables, list);
    row_maker maker = {.random = {setting_or("DEVIAN_TEST_SEED", 1)}};
    bool ok = true;
    for (size_t i = 0; ok && i < N_TABLES; i++) {
        add_rows(list[i], &maker, (size_t)setting_or("DEVIAN_TEST_ROWS", 100));
        ok = save(list[i], argv[1]);
    }
    free_domains(&tables);
    return !ok;
}
