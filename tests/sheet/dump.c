/* Prints what the sheet readers make of a file, as JSON lines, for the Python tests to judge.
 *
 *     sheet_dump cells|table|count FILE [ENCODING]
 */
#include "base/memory.h"
#include "sheet/table.h"
#include "json/writer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_text(const char *text, size_t size) {
    dv_buffer json = {0};
    if (!dv_json_append_string(&json, text, size))
        abort();
    fwrite(json.data, 1, json.size, stdout);
    dv_buffer_free(&json);
}

static void print_member(const char *key, const char *text) {
    printf(",\"%s\":", key);
    if (text)
        print_text(text, strlen(text));
    else
        printf("null");
}

static void print_fault(void *context, const sheet_cell *cell, const dv_error *error) {
    (void)context;
    printf("{\"at\":\"%s\"", sheet_address_of(cell->place).text);
    print_member("error", error->reason);
    puts("}");
}

static void print_failure(const dv_error *error) {
    print_fault(NULL, &(sheet_cell){.place.row = (uint32_t)error->line}, error);
}

static void print_row(const sheet_row *row) {
    static const char *const kinds[] = {"empty", "text",  "number",     "bool",   "date",
                                        "time",  "error", "uncomputed", "picture"};
    printf("{\"row\":%u,\"cells\":[", (unsigned)row->number);
    for (size_t i = 0; i < row->n_cells; i++) {
        const sheet_cell *cell = &row->cells[i];
        if (cell->text[cell->size] != '\0')
            abort();
        printf("%s[\"%s\",\"%s\",%u,", i ? "," : "", sheet_address_of(cell->place).text,
               kinds[cell->kind], cell->flags);
        print_text(cell->text, cell->size);
        putchar(']');
    }
    puts("]}");
}

static void print_column(const sheet_column *column) {
    printf("{\"column\":%u,\"base\":%d,\"shape\":%d,\"key\":%d,\"flags\":%u,\"min\":%g,\"max\":%g,"
           "\"format\":%d,\"code\":%d",
           (unsigned)column->number, (int)column->type.base, (int)column->type.shape,
           (int)column->type.key, (unsigned)column->options.flags, column->options.min,
           column->options.max, (int)column->options.format, column->gen_code);
    print_member("name", column->name);
    print_member("type_name", column->type.name);
    print_member("comment", column->comment);
    print_member("ref", column->options.ref);
    print_member("path", column->options.path);
    print_member("foreign", column->options.foreign);
    print_member("gen", column->gen);
    puts("}");
}

static void dump_table(sheet_book *book, size_t index) {
    sheet_table *table = sheet_table_open(
        book, index, NULL, &(sheet_reporter){.report = print_fault, .context = NULL});
    if (!table)
        return;
    const sheet_header *header = sheet_table_header(table);
    printf("{\"names_row\":%u,\"has_types\":%d}\n", (unsigned)header->names_row, header->has_types);
    for (size_t i = 0; i < header->n_columns; i++)
        print_column(&header->columns[i]);
    sheet_row row;
    while (sheet_table_next(table, &row) == SHEET_ROW)
        print_row(&row);
    sheet_table_close(table);
}

static void dump_cells(sheet_book *book, size_t index, bool only_counts) {
    dv_error error;
    sheet_rows *rows = sheet_rows_open(book, index, &error);
    sheet_step step = rows ? SHEET_ROW : SHEET_FAILED;
    size_t n_cells = 0;
    sheet_row row;
    while (rows && (step = sheet_rows_next(rows, &row, &error)) == SHEET_ROW) {
        n_cells += row.n_cells;
        if (!only_counts)
            print_row(&row);
    }
    if (step == SHEET_FAILED)
        print_failure(&error);
    else if (only_counts)
        printf("{\"count\":%zu}\n", n_cells);
    sheet_rows_close(rows);
}

int main(int argc, char **argv) {
    if (argc < 3)
        return 2;
    sheet_options options = {.limits.threads = 2, .encoding = argv[3]};
    dv_error error;
    sheet_book *book = sheet_book_open(argv[2], &options, &error);
    if (!book)
        print_failure(&error);
    for (size_t i = 0; book && i < sheet_book_count(book); i++) {
        printf("{\"index\":%zu", i);
        print_member("sheet", sheet_book_sheet_name(book, i));
        print_member("table", sheet_book_table_name(book, i));
        puts("}");
        if (strcmp(argv[1], "table") == 0)
            dump_table(book, i);
        else
            dump_cells(book, i, strcmp(argv[1], "count") == 0);
    }
    sheet_book_close(book);
    return 0;
}
