/* Loads files for capped.py, which holds this program to a little memory and CPU time.
 *
 *     load_tool TABLE STEP...
 *
 * A step is a file to merge, a sheet to read, or a word:
 *     dff, unknown, threads, baboon, hyve   options, before the first file
 *     singly                                later files are merged a line at a time
 *     again                                 save as NDJSON and as base64, and load each
 * It prints the number of rows, or the first error.
 */
#include "Realm.g.h"
#include "Sample.g.h"
#include "base/os.h"
#include "sheet/table.h"
#include "sheet/value.h"

#include <stdio.h>
#include <stdlib.h>

static dv_error error;

static void check(bool ok) {
    if (ok)
        return;
    printf("error: %s\n", error.message);
    exit(1);
}

/* Item, but with an enum of the 10,000 values V0000 to V9999. */
static const dv_table_schema *wide_enum_table(void) {
    enum { N_VALUES = 10000, MOST_FIELDS = 16 };
    static char names[N_VALUES][sizeof "V0000"];
    static dv_enum_value values[N_VALUES];
    static uint32_t by_name[N_VALUES];
    static const dv_enum wide = {"Wide", N_VALUES, values, by_name};
    static dv_field fields[MOST_FIELDS];
    static dv_message row;
    static const dv_table_schema table = {
        .name = "WideEnum", .domain = "Sample", .time_zone = "+09:00", .row = &row};
    for (uint32_t i = 0; i < N_VALUES; i++) {
        snprintf(names[i], sizeof names[i], "V%04u", (unsigned)i);
        values[i] = (dv_enum_value){names[i], 7 * (int32_t)i, NULL};
        by_name[i] = i;
    }
    row = Sample_Item_schema;
    for (size_t i = 0; i < row.n_fields && i < MOST_FIELDS; i++) {
        fields[i] = row.fields[i];
        fields[i].enumeration = fields[i].enumeration ? &wide : NULL;
    }
    row.fields = fields;
    return &table;
}

static const dv_table_schema *schema_named(const char *name) {
    const dv_table_schema *const schemas[] = {
        &Sample_TB_Everything_schema, &Sample_TB_Item_schema,  &Sample_TB_Word_schema,
        &Sample_TB_Account_schema,    &Sample_TB_Stage_schema, &Sample_TB_Line_schema,
        &Realm_TB_Gear_schema,        &Realm_TB_Beast_schema,  &Realm_TB_Trade_schema};
    for (size_t i = 0; i < DV_COUNT(schemas); i++) {
        if (strcmp(schemas[i]->name, name) == 0)
            return schemas[i];
    }
    return wide_enum_table();
}

static bool take_option(const char *word, dv_options *options) {
    if (strcmp(word, "dff") == 0)
        options->allow_dff_text = true;
    else if (strcmp(word, "unknown") == 0)
        options->allow_unknown_fields = true;
    else if (strcmp(word, "threads") == 0)
        options->threads = 2;
    else if (strcmp(word, "baboon") == 0)
        options->dialect = DV_DIALECT_BABOON;
    else if (strcmp(word, "hyve") == 0)
        options->dialect = DV_DIALECT_HYVE;
    else
        return false;
    return true;
}

static void stop_at_fault(void *context, const sheet_cell *cell, const dv_error *fault) {
    (void)context;
    (void)cell;
    error = *fault;
    check(false);
}

static void merge_cells(dv_table *table, const sheet_header *header, const sheet_row *cells,
                        const dv_options *options) {
    const dv_message *type = dv_table_get_schema(table)->row;
    dv_arena arena = dv_arena_make(options);
    dv_builder builder = {&arena, options, &error};
    void *row = dv_message_new(&builder, type);
    check(row);
    for (size_t i = 0; i < header->n_columns; i++) {
        const sheet_column *column = &header->columns[i];
        const dv_field *field = dv_message_find_field(type, column->name, strlen(column->name));
        check(!field ||
              sheet_read_cell(&builder,
                              &(sheet_binding){.column = column, .row_type = type, .field = field},
                              &cells->cells[i], row));
    }
    check(dv_table_load_proto(table, row, &error));
    dv_arena_release(&arena);
}

static void merge_sheet(dv_table *table, const char *path, const dv_options *options) {
    sheet_book *book = sheet_book_open(path, &(sheet_options){.limits = *options}, &error);
    check(book);
    sheet_table *sheet =
        sheet_table_open(book, 0, dv_table_get_schema(table)->row,
                         &(sheet_reporter){.report = stop_at_fault, .context = NULL});
    for (sheet_row cells; sheet_table_next(sheet, &cells) == SHEET_ROW;)
        merge_cells(table, sheet_table_header(sheet), &cells, options);
    sheet_table_close(sheet);
    sheet_book_close(book);
}

static void merge_singly(dv_table *table, const char *path) {
    dv_buffer text = {0};
    check(dv_os_read_file(path, DV_DEFAULT_MAX_TABLE_BYTES, &text, &error));
    for (const char *line = text.data, *end; (end = strchr(line, '\n')) != NULL; line = end + 1)
        check(dv_table_load_json(table, line, (size_t)(end - line), DV_LOAD_MERGE, &error));
    dv_buffer_free(&text);
}

static void save_and_load(dv_table *table) {
    dv_buffer text = {0};
    check(dv_table_save_json(table, &text, &error) &&
          dv_table_load_json(table, text.data, text.size, DV_LOAD_REPLACE, &error) &&
          dv_table_save_base64(table, &text, &error) &&
          dv_table_load_base64(table, text.data, text.size, DV_LOAD_REPLACE, &error));
    dv_buffer_free(&text);
}

int main(int argc, char **argv) {
    if (argc < 3)
        return 2;
    dv_options options = dv_options_resolve(&(dv_options){.time_zone = "+09:00"});
    char **step = argv + 2;
    while (*step && take_option(*step, &options))
        step++;
    dv_table *table = dv_table_new(schema_named(argv[1]), &options);
    for (bool is_singly = options.dialect != DV_DIALECT_DEVIAN; *step; step++) {
        if (strcmp(*step, "singly") == 0)
            is_singly = true;
        else if (strcmp(*step, "again") == 0)
            save_and_load(table);
        else if (sheet_path_is_sheet(*step))
            merge_sheet(table, *step, &options);
        else if (is_singly)
            merge_singly(table, *step);
        else
            check(dv_table_load_file(table, *step, DV_LOAD_MERGE, &error));
    }
    printf("%zu rows\n", dv_table_count(table));
    dv_table_free(table);
    return 0;
}
