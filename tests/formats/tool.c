/* A command over generated tables, for tests that are scripts. */
#include "tool.h"

#include "support/support.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool fill_randomly(dv_table *table, size_t count, dv_error *error) {
    row_maker maker = {.random = {setting_or("DEVIAN_TEST_SEED", 1)}};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const void *row = random_row(&maker, dv_table_get_schema(table)->row, i);
        ok = dv_table_load_proto(table, row, error);
        row_maker_release(&maker);
    }
    return ok;
}

static bool print(const dv_table *table, const char *format, dv_error *error) {
    dv_buffer text = {0};
    bool ok = strcmp(format, "asset") == 0    ? dv_table_save_asset(table, &text, error)
              : strcmp(format, "base64") == 0 ? dv_table_save_base64(table, &text, error)
                                              : dv_table_save_json(table, &text, error);
    if (ok)
        fwrite(text.data, 1, text.size, stdout);
    dv_buffer_free(&text);
    return ok;
}

static int run(int argc, char **argv, dv_table *const *tables, size_t count) {
    if (argc == 2 && strcmp(argv[1], "half") == 0)
        return printf("%.1f", 0.5) < 0;
    for (size_t i = 0; argc == 5 && i < count; i++) {
        dv_error error;
        bool ok;
        if (strcmp(dv_table_get_schema(tables[i])->name, argv[2]) != 0)
            continue;
        if (strcmp(argv[1], "random") == 0)
            ok = fill_randomly(tables[i], strtoul(argv[3], NULL, 10), &error);
        else if (strcmp(argv[1], "folder") == 0)
            ok = dv_domain_load_directory(tables, count, argv[3], &error);
        else
            ok = dv_table_load_file(tables[i], argv[3], DV_LOAD_REPLACE, &error);
        if (ok && print(tables[i], argv[4], &error))
            return 0;
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    fprintf(stderr, "usage: %s load|folder|random TABLE ARGUMENT json|base64|asset\n", argv[0]);
    return 2;
}

int run_tool(int argc, char **argv, dv_table *const *tables, size_t count) {
    setlocale(LC_ALL, "");
    int status = run(argc, argv, tables, count);
    for (size_t i = 0; i < count; i++)
        dv_table_free(tables[i]);
    return status;
}
