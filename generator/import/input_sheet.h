/* The sheets to import, with their headers, and errors that name their cells. */
#ifndef DV_IMPORT_INPUT_SHEET_H
#define DV_IMPORT_INPUT_SHEET_H

#include "import/catalog.h"
#include "sheet/table.h"
#include "sheet/value.h"

typedef struct input_sheet {
    const char *path;
    const char *name;
    const char *table_name;
    sheet_book *book;
    size_t index;
    sheet_header header;
    sheet_column *columns;          /* the header's own */
    const dv_table_schema *table;   /* NULL while no schema declares it */
    const dv_message *declared_row; /* by a --proto, which helps to find the header; or NULL */
    bool is_detected;               /* as a string table, which no schema declares */
    bool is_broken;                 /* an error was reported, and its rows cannot be read */
    bool is_doubtful;              /* the header that was found may not be the one that was meant */
    bool is_compared;              /* with what the Node builder would write, for --compat */
    bool were_rows_read;           /* and so have had their warnings */
    struct json_t *reported_cells; /* a set of addresses */
} input_sheet;

typedef struct sheet_list {
    input_sheet *sheets; /* without the # and empty ones */
    size_t count;
    struct open_book *books;
    size_t n_books;
} sheet_list;

/* Opens the files, reads each header, and finds its table in `set`. Reports what is wrong. */
sheet_list sheet_list_open(const import_options *options, const text_list *paths,
                           const dv_schema_set *set);
void sheet_list_close(sheet_list *list);

/* Closes one file early, if it is still open. Its sheets must not be used again. */
void sheet_list_close_book(sheet_list *list, const sheet_book *book);

/* Starts on the rows; the caller closes the table. NULL after reporting. */
sheet_table *input_sheet_open_rows(input_sheet *sheet);

/* Looks through a sheet that is skipped, and warns of signs that its header was misread. */
bool input_sheet_holds_rows(input_sheet *sheet);

bool input_sheet_has_key(const input_sheet *sheet);

/* What the key column fills, put in `value`; NULL unless a schema makes that a key. */
const dv_field *input_sheet_key_field(const input_sheet *sheet, dv_field *value);

/* The sheet itself, for a NULL cell. */
report_place cell_place(const input_sheet *sheet, const sheet_cell *cell);

/* A column's cell in one of the header's rows. */
sheet_cell header_cell(const input_sheet *sheet, const sheet_column *column, unsigned row);

/* These report at most one error for a cell, however often it is read, and return false. */
bool cell_report(input_sheet *sheet, const sheet_cell *cell, const dv_error *error);
bool cell_error(input_sheet *sheet, sheet_cell cell, dv_error_code code, const char *format, ...)
    DV_PRINTF(4, 5);

void cell_warning(const input_sheet *sheet, sheet_cell cell, const char *format, ...)
    DV_PRINTF(3, 4);

/* Warns if the cell may not mean what it will be read as. Call it for each cell that is read. */
void cell_warn_of_doubt(const input_sheet *sheet, const sheet_binding *column,
                        const sheet_cell *cell);

#endif
