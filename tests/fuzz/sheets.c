/* From a file to rows, as the devian command goes: header, columns, cells, fields. */
#include "sheets.h"

#include "Sample.g.h"
#include "base/simd.h"
#include "sheet/doubts.h"
#include "sheet/table.h"
#include "sheet/value.h"

#include <stdlib.h>

static void check_cell(const sheet_cell *cell) {
    REQUIRE(cell->text && cell->text[cell->size] == '\0', "a cell without its terminator");
    REQUIRE(dv_is_utf8(cell->text, cell->size), cell->text);
    REQUIRE(cell->place.column <= SHEET_MAX_COLUMNS, sheet_address_of(cell->place).text);
}

static void count_fault(void *context, const sheet_cell *cell, const dv_error *error) {
    fuzz_accepted(false, error);
    if (cell->text)
        check_cell(cell);
    ++*(size_t *)context;
}

static void check_warning(void *context, const sheet_cell *cell, const char *message) {
    (void)context;
    check_cell(cell);
    REQUIRE(*message && cell->place.row, "a warning without a text or a place");
}

/* The field of the column's name, else the first that its type fits, else NULL. */
static const dv_field *field_for(const sheet_column *column) {
    const dv_message *type = &Sample_Everything_schema;
    const dv_field *named = dv_message_find_field(type, column->name, strlen(column->name));
    if (named && sheet_type_fits(&column->type, named))
        return named;
    for (size_t i = 1; i < type->n_fields; i++) {
        if (sheet_type_fits(&column->type, &type->fields[i]))
            return &type->fields[i];
    }
    return NULL;
}

static void read_row(const sheet_binding *bindings, const sheet_row *cells, fuzz_input input) {
    dv_options options = fuzz_options(input);
    dv_arena arena = dv_arena_make(&options);
    dv_error error;
    dv_builder builder = {&arena, &options, &error};
    for (size_t i = 0; i < cells->n_cells; i++) {
        const sheet_cell *cell = &cells->cells[i];
        check_cell(cell);
        REQUIRE(cell->place.row == cells->number &&
                    cell->place.column == bindings[i].column->number,
                sheet_address_of(cell->place).text);
        if (!bindings[i].field || !cell->size)
            continue;
        const char *doubt = sheet_cell_doubt(&bindings[i], cell);
        if (doubt)
            check_warning(NULL, cell, doubt);
        /* A copy checks all that a table would ask of the value. */
        Sample_Everything row = Sample_Everything_INIT;
        if (fuzz_accepted(sheet_read_cell(&builder, &bindings[i], cell, &row), &error))
            REQUIRE(dv_message_copy(&builder, &Sample_Everything_schema, &row), error.message);
    }
    dv_arena_release(&arena);
}

static void read_sheet(sheet_book *book, size_t index, fuzz_input input) {
    const dv_message *type = &Sample_Everything_schema;
    size_t n_faults = 0;
    sheet_table *table = sheet_table_open(
        book, index, input.flags & FUZZ_OWN_HIGH ? NULL : type,
        &(sheet_reporter){.report = count_fault, .context = &n_faults, .warn = check_warning});
    REQUIRE(table || n_faults, "a header was refused without a word");
    if (!table)
        return;
    sheet_table_warn_of_header(table, input.flags & FUZZ_OWN_HIGH ? NULL : type);
    const sheet_header *header = sheet_table_header(table);
    sheet_binding *bindings = calloc(header->n_columns + 1, sizeof *bindings);
    REQUIRE(bindings, "out of memory");
    for (size_t i = 0; i < header->n_columns; i++)
        bindings[i] = (sheet_binding){.column = &header->columns[i],
                                      .row_type = type,
                                      .field = field_for(&header->columns[i]),
                                      .compat = input.flags & FUZZ_OWN_LOW};
    sheet_row row;
    sheet_step step;
    for (uint32_t last = header->names_row; (step = sheet_table_next(table, &row)) == SHEET_ROW;
         last = row.number) {
        REQUIRE(row.n_cells == header->n_columns && row.number > last, "a row's shape");
        read_row(bindings, &row, input);
    }
    REQUIRE(step == SHEET_END || n_faults, "a sheet was refused without a word");
    free(bindings);
    sheet_table_close(table);
}

void fuzz_read_book(const char *path, const char *encoding, const char *bytes, size_t size,
                    fuzz_input input) {
    sheet_options options = {.limits = fuzz_options(input),
                             .encoding = encoding,
                             .drafts_schemas = input.flags & FUZZ_NULL,
                             .infers_schemas = input.flags & FUZZ_DFF_TEXT};
    dv_error error;
    sheet_book *book = sheet_book_open_memory(path, bytes, size, &options, &error);
    for (size_t i = 0; fuzz_accepted(book, &error) && i < sheet_book_count(book); i++) {
        const char *name = sheet_book_sheet_name(book, i);
        REQUIRE(dv_is_utf8(name, strlen(name)), name);
        read_sheet(book, i, input);
    }
    sheet_book_close(book);
}
