/* The main() of test_random_schemas.py, which takes the .proto files that `generated_tables` came
 * from. Random rows go back and forth between each generated table and its in-memory twin. For each
 * table it prints the row type's name, the rows in base64, their count and their JSON lines. */
#include "same_schema.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>

extern const dv_table_schema *const generated_tables[]; /* ends with NULL */

typedef struct format {
    bool (*save)(const dv_table *, dv_buffer *, dv_error *);
    bool (*load)(dv_table *, const char *, size_t, dv_load_mode, dv_error *);
} format;

static void require(bool ok, const dv_table_schema *schema, const char *what) {
    if (!ok) {
        fprintf(stderr, "%s.%s: %s\n", schema->domain, schema->name, what);
        exit(1);
    }
}

static void copy_through(format by, const dv_table *from, dv_table *to, dv_buffer *text) {
    dv_error error;
    const bool ok =
        by.save(from, text, &error) && by.load(to, text->data, text->size, DV_LOAD_REPLACE, &error);
    require(ok, dv_table_get_schema(from), error.message);
}

static void round_trip(const dv_table_schema *schema, const dv_table_schema *twin_schema) {
    static const format formats[] = {{dv_table_save_json, dv_table_load_json},
                                     {dv_table_save_base64, dv_table_load_base64},
                                     {dv_table_save_asset, dv_table_load_asset}};
    dv_table *original = dv_table_new(schema, NULL);
    dv_table *twin = dv_table_new(twin_schema, NULL);
    dv_table *returned = dv_table_new(schema, NULL);
    row_maker maker = {.random = {setting_or("DEVIAN_TEST_SEED", 1)}, .no_empty_lists = true};
    dv_error error;
    for (size_t serial = 0; serial < 6; serial++) {
        const void *row = random_row(&maker, schema->row, serial);
        require(dv_table_load_proto(original, row, &error), schema, error.message);
    }
    row_maker_release(&maker);

    dv_buffer texts[3] = {{0}};
    for (size_t i = 0; i < 3; i++) {
        row_difference difference;
        copy_through(formats[i], original, twin, &texts[i]);
        copy_through(formats[i], twin, returned, &texts[i]);
        require(tables_equal(original, returned, COMPARE_EXACTLY, &difference), schema,
                difference.path);
    }
    printf("%s\n%s\n%zu\n%s", schema->row->descriptor->name, texts[1].data,
           dv_table_count(original), texts[0].data);
    for (size_t i = 0; i < 3; i++)
        dv_buffer_free(&texts[i]);
    dv_table_free(original);
    dv_table_free(twin);
    dv_table_free(returned);
}

int main(int argc, char **argv) {
    const dv_schema_request request = {.paths = (const char *const *)argv + 1,
                                       .n_paths = (size_t)argc - 1};
    dv_schema_set *set = dv_schema_set_load(&request);
    if (!set || set->errors) {
        fputs(set ? set->errors : "out of memory\n", stderr);
        return 1;
    }
    for (const dv_table_schema *const *table = generated_tables; *table; table++) {
        const dv_table_schema *twin = find_twin(set, *table);
        require(twin && same_schema(*table, twin), *table, "the in-memory schema differs");
        round_trip(*table, twin);
    }
    dv_schema_set_free(set);
    return 0;
}
