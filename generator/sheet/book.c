/* Opens a file: tells what it is, and gives it to that format's reader. */
#include "sheet/book.h"

#include "sheet/csv/csv.h"
#include "sheet/xlsx/workbook.h"

#include <stdlib.h>

#define SAVE_AS_XLSX "open it in a spreadsheet program and save it as .xlsx"

typedef struct sheet_names {
    const char *sheet;
    const char *table;
} sheet_names;

struct sheet_book {
    sheet_options options;
    dv_arena arena;
    dv_buffer file;
    size_t n_sheets;
    sheet_names *sheets;
    xlsx_book *workbook; /* NULL for CSV */
    csv_file csv;
};

typedef enum file_kind { FILE_OTHER, FILE_WORKBOOK, FILE_TEXT, FILE_FOREIGN } file_kind;

typedef struct extension {
    const char *text;
    file_kind kind;
    char separator;
} extension;

static extension extension_of(const char *path) {
    static const extension known[] = {{".xlsx", FILE_WORKBOOK, 0}, {".xlsm", FILE_WORKBOOK, 0},
                                      {".csv", FILE_TEXT, ','},    {".tsv", FILE_TEXT, '\t'},
                                      {".xls", FILE_FOREIGN, 0},   {".xlsb", FILE_FOREIGN, 0},
                                      {".ods", FILE_FOREIGN, 0},   {".numbers", FILE_FOREIGN, 0}};
    for (size_t i = 0; i < DV_COUNT(known); i++)
        if (sheet_span_ends(sheet_span(path), known[i].text))
            return known[i];
    return (extension){"", FILE_OTHER, 0};
}

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool sheet_path_is_sheet(const char *path) {
    return extension_of(path).kind != FILE_OTHER;
}

bool sheet_path_is_text(const char *path) {
    return extension_of(path).kind == FILE_TEXT;
}

bool sheet_path_is_lock_file(const char *path) {
    dv_span name = sheet_span(file_name(path));
    return dv_span_starts(name, "~$") || dv_span_starts(name, ".~lock.");
}

static bool reserve_sheets(sheet_book *book, size_t count, dv_error *error) {
    book->sheets = dv_arena_alloc_array(&book->arena, count, sizeof *book->sheets);
    return book->sheets || dv_arena_fail(&book->arena, error);
}

static bool add_sheet(sheet_book *book, dv_span name, dv_error *error) {
    sheet_names *entry = &book->sheets[book->n_sheets++];
    const char *at_sign = memchr(name.text, '@', name.size);
    dv_span table = {name.text, at_sign ? (size_t)(at_sign - name.text) : name.size};
    table = dv_span_trim(table);
    entry->sheet = dv_arena_copy_text(&book->arena, name.text, name.size);
    entry->table = dv_arena_copy_text(&book->arena, table.text, table.size);
    if (!entry->sheet || !entry->table)
        return dv_arena_fail(&book->arena, error);
    if (entry->table[0] == '#')
        entry->table = NULL;
    return true;
}

static bool starts_with(dv_span bytes, const char *signature) {
    size_t size = strlen(signature);
    return bytes.size >= size && memcmp(bytes.text, signature, size) == 0;
}

/* Both .xls files and encrypted workbooks are compound files; the streams' names tell which. */
static bool fail_compound_file(dv_span bytes, file_kind kind, dv_error *error) {
    static const char stream[] = "E\0n\0c\0r\0y\0p\0t\0";
    if (sheet_span_find(bytes, (dv_span){stream, sizeof stream - 1}))
        return dv_fail(error, DV_ERROR_FORMAT,
                       "the workbook is encrypted: remove its password and save it again");
    return dv_fail(error, DV_ERROR_FORMAT,
                   "this is an old .xls workbook%s, which cannot be read: " SAVE_AS_XLSX "%s",
                   kind == FILE_FOREIGN ? "" : " or an encrypted one",
                   kind == FILE_FOREIGN ? "" : ", without a password");
}

static bool open_text(sheet_book *book, const char *path, dv_span bytes, dv_error *error) {
    extension ending = extension_of(path);
    dv_span stem = sheet_span(file_name(path));
    stem.size -= strlen(ending.text);
    return reserve_sheets(book, 1, error) && add_sheet(book, stem, error) &&
           csv_open(&book->csv, bytes, book->options.encoding, ending.separator,
                    book->options.limits.max_table_bytes, error);
}

static bool open_workbook(sheet_book *book, dv_span bytes, dv_error *error) {
    book->workbook = xlsx_open(bytes, &book->options.limits, book->options.compat, error);
    if (!book->workbook || !reserve_sheets(book, xlsx_sheet_count(book->workbook), error))
        return false;
    for (size_t i = 0; i < xlsx_sheet_count(book->workbook); i++)
        if (!add_sheet(book, sheet_span(xlsx_sheet_name(book->workbook, i)), error))
            return false;
    return true;
}

static bool open_bytes(sheet_book *book, const char *path, dv_span bytes, dv_error *error) {
    extension ending = extension_of(path);
    if (starts_with(bytes, "\xD0\xCF\x11\xE0"))
        return fail_compound_file(bytes, ending.kind, error);
    if (ending.kind == FILE_FOREIGN)
        return dv_fail(error, DV_ERROR_FORMAT, "a file saved as %s cannot be read: " SAVE_AS_XLSX,
                       ending.text);
    if (starts_with(bytes, "PK\x03\x04"))
        return open_workbook(book, bytes, error);
    if (ending.kind == FILE_TEXT)
        return open_text(book, path, bytes, error);
    if (ending.kind == FILE_OTHER)
        return dv_fail(error, DV_ERROR_FORMAT,
                       "a sheet must be an .xlsx, .xlsm, .csv or .tsv file");
    if (starts_with(bytes, "version https://git-lfs"))
        return dv_fail(error, DV_ERROR_FORMAT,
                       "this is a Git LFS pointer, not the workbook: run `git lfs pull`");
    return dv_fail(error, DV_ERROR_FORMAT, "the file is %s",
                   bytes.size ? "named like a workbook, but is not a workbook: " SAVE_AS_XLSX
                              : "empty, so it is not a workbook");
}

static sheet_book *new_book(const sheet_options *options, dv_error *error) {
    dv_error_clear(error);
    sheet_book *book = calloc(1, sizeof *book);
    if (!book) {
        dv_fail_memory(error);
        return NULL;
    }
    if (options)
        book->options = *options;
    book->options.limits = dv_options_resolve(&book->options.limits);
    dv_options defaults = dv_options_resolve(NULL);
    book->arena = dv_arena_make(&defaults);
    return book;
}

static sheet_book *close_unless(bool ok, sheet_book *book) {
    if (ok)
        return book;
    sheet_book_close(book);
    return NULL;
}

sheet_book *sheet_book_open(const char *path, const sheet_options *options, dv_error *error) {
    sheet_book *book = new_book(options, error);
    if (!book || !dv_os_read_file(path, book->options.limits.max_table_bytes, &book->file, error))
        return close_unless(false, book);
    dv_span bytes = {book->file.size ? book->file.data : "", book->file.size};
    return close_unless(open_bytes(book, path, bytes, error), book);
}

sheet_book *sheet_book_open_memory(const char *path, const void *bytes, size_t size,
                                   const sheet_options *options, dv_error *error) {
    sheet_book *book = new_book(options, error);
    dv_span span = {size ? bytes : "", size};
    return close_unless(book && open_bytes(book, path, span, error), book);
}

void sheet_book_close(sheet_book *book) {
    if (!book)
        return;
    xlsx_close(book->workbook);
    dv_arena_release(&book->arena);
    dv_buffer_free(&book->file);
    dv_buffer_free(&book->csv.decoded);
    free(book);
}

bool sheet_book_is_workbook(const sheet_book *book) {
    return book->workbook != NULL;
}

const sheet_options *sheet_book_options(const sheet_book *book) {
    return &book->options;
}

size_t sheet_book_count(const sheet_book *book) {
    return book->n_sheets;
}

const char *sheet_book_sheet_name(const sheet_book *book, size_t index) {
    return book->sheets[index].sheet;
}

const char *sheet_book_table_name(const sheet_book *book, size_t index) {
    return book->sheets[index].table;
}

bool sheet_book_same_sheet(const sheet_book *earlier, size_t earlier_index, const sheet_book *book,
                           size_t index) {
    return earlier->workbook && book->workbook &&
           xlsx_same_sheet(earlier->workbook, earlier_index, book->workbook, index);
}

sheet_rows *sheet_rows_open(sheet_book *book, size_t index, dv_error *error) {
    sheet_rows *rows = sheet_rows_new(&book->options.limits, error);
    if (!rows)
        return NULL;
    if (book->workbook ? xlsx_start(book->workbook, index, rows) : csv_start(&book->csv, rows))
        return rows;
    if (error)
        *error = rows->error;
    sheet_rows_close(rows);
    return NULL;
}
