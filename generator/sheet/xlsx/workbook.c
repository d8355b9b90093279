/* A workbook: its list of sheets, and the strings and styles that they share. */
#include "sheet/xlsx/workbook.h"

#include "sheet/xlsx/package.h"
#include "sheet/xlsx/parts.h"

#include <stdlib.h>

enum { MAX_SHEETS = 4096 };

typedef struct listed_sheet {
    const char *name;
    const char *part_name;
    zip_int64_t part;
    dv_buffer totals;      /* sheet_range */
    uint8_t *strings_read; /* once it was started */
    bool is_size_checked;
} listed_sheet;

struct xlsx_book {
    xlsx_package package;
    zip_int64_t styles_part; /* negative if there is none */
    xlsx_shared shared;
    dv_buffer sheets; /* listed_sheet */
};

typedef struct workbook_reader {
    xlsx_book *workbook;
    package_reader *package;
} workbook_reader;

static bool add_sheet(xlsx_book *workbook, package_reader *reader, const xml_tag *tag) {
    dv_span typed = xml_find(tag, "name");
    const char *id = package_copy_text(reader, xml_find(tag, "id"));
    char *name = package_copy_text(reader, typed);
    if (!id || !name)
        return false;
    const relationship *found = package_find_id(reader, id);
    if (!found)
        return !*id || sheet_fail_damaged(reader->error, "a sheet has no part");
    if (found->role != ROLE_SHEET) /* a chart or a macro sheet */
        return true;
    if (xlsx_sheet_count(workbook) == MAX_SHEETS)
        return dv_fail(reader->error, DV_ERROR_LIMIT, "the workbook is over the limit of %d sheets",
                       MAX_SHEETS);
    /* Counted again, since many sheets could name one large part. */
    listed_sheet sheet = {
        .name = name, .part_name = found->target, .part = package_require(reader, found->target)};
    if (sheet.part < 0 || !package_add_size(reader, (zip_uint64_t)sheet.part, &reader->sheet_bytes))
        return false;
    name[xlsx_unescape(name, typed.size)] = '\0';
    return dv_buffer_append(&workbook->sheets, &sheet, sizeof sheet) ||
           dv_fail_memory(reader->error);
}

static bool read_switch(const xml_tag *tag, const char *name, bool if_absent) {
    dv_span value = xml_find(tag, name);
    return value.size ? dv_span_is(value, "1") || dv_span_is(value, "true") : if_absent;
}

static bool on_workbook_element(void *context, const xml_tag *tag, unsigned depth) {
    xlsx_book *workbook = ((workbook_reader *)context)->workbook;
    package_reader *reader = ((workbook_reader *)context)->package;
    if (depth == 1 && !xml_is(tag->name, "workbook"))
        return dv_fail(reader->error, DV_ERROR_FORMAT,
                       "the file is some other Office document, not a workbook");
    xlsx_shared *shared = &workbook->shared;
    if (depth == 2 && xml_is(tag->name, "workbookPr"))
        shared->is_1904 = read_switch(tag, "date1904", false);
    if (depth == 2 && xml_is(tag->name, "calcPr")) {
        shared->computes_on_load = read_switch(tag, "fullCalcOnLoad", false);
        shared->has_stale_formulas =
            xml_is(xml_find(tag, "calcMode"), "manual") && !read_switch(tag, "calcOnSave", true);
    }
    return depth != 3 || !xml_is(tag->name, "sheet") || add_sheet(workbook, reader, tag);
}

static listed_sheet *sheet_at(const xlsx_book *workbook, size_t index) {
    return (listed_sheet *)(void *)workbook->sheets.data + index;
}

static int compare_ranges(const void *left, const void *right) {
    sheet_place first = ((const sheet_range *)left)->first;
    sheet_place second = ((const sheet_range *)right)->first;
    if (first.row != second.row)
        return first.row < second.row ? -1 : 1;
    return (first.column > second.column) - (first.column < second.column);
}

static bool find_totals_rows(package_reader *reader, listed_sheet *sheet) {
    reader->wants_tables_only = true;
    if (!package_read_relationships(reader, sheet->part_name, false))
        return false;
    const relationship *tables = (const relationship *)(void *)reader->relationships.data;
    for (size_t i = 0; i < reader->relationships.size / sizeof *tables; i++) {
        zip_int64_t index = package_locate(reader->package->archive, tables[i].target);
        if (index >= 0 &&
            !xlsx_read_table(package_open_counted(reader, index), &sheet->totals, reader->error))
            return false;
    }
    if (sheet->totals.size)
        qsort(sheet->totals.data, sheet->totals.size / sizeof(sheet_range), sizeof(sheet_range),
              compare_ranges);
    return true;
}

static bool read_workbook(xlsx_book *workbook, package_reader *reader) {
    static const xml_handler handler = {.start = on_workbook_element};
    if (!package_read_relationships(reader, "", false))
        return false;
    const char *name = package_find_role(reader, ROLE_WORKBOOK, "xl/workbook.xml");
    bool is_binary = name && sheet_span_ends(sheet_span(name), ".bin");
    if (is_binary || (!name && package_locate(workbook->package.archive, "mimetype") >= 0))
        return dv_fail(
            reader->error, DV_ERROR_FORMAT,
            "the file is named like a workbook, but was saved as %s, which cannot be read: open it "
            "in a spreadsheet program and save it as .xlsx",
            is_binary ? ".xlsb" : ".ods");
    if (!name)
        return dv_fail(reader->error, DV_ERROR_FORMAT, "the file is a zip archive, not a workbook");
    if (!package_read_relationships(reader, name, true) ||
        !xml_read(package_open_part(reader, name), &handler, &(workbook_reader){workbook, reader},
                  reader->error))
        return false;
    /* Some programs name parts that they never write. A cell that needs one will tell. */
    const char *styles = package_find_role(reader, ROLE_STYLES, "xl/styles.xml");
    workbook->styles_part = styles ? package_locate(workbook->package.archive, styles) : -1;
    if (workbook->styles_part >= 0 &&
        !xlsx_read_styles(package_open_part(reader, styles), &workbook->shared, reader->error))
        return false;
    const char *strings = package_find_role(reader, ROLE_STRINGS, "xl/sharedStrings.xml");
    return !strings || package_locate(workbook->package.archive, strings) < 0 ||
           xlsx_read_strings(package_open_part(reader, strings), &workbook->shared,
                             reader->package->limits.max_row_bytes, reader->error);
}

xlsx_book *xlsx_open(dv_span bytes, const dv_options *limits, bool compat, dv_error *error) {
    xlsx_book *workbook = calloc(1, sizeof *workbook);
    if (!workbook) {
        dv_fail_memory(error);
        return NULL;
    }
    dv_options defaults = dv_options_resolve(NULL);
    workbook->shared.compat = compat;
    workbook->package.limits = *limits;
    workbook->package.arena = dv_arena_make(&defaults);
    package_reader reader = {.package = &workbook->package, .error = error};
    bool ok = package_open(&reader, bytes) && read_workbook(workbook, &reader);
    for (size_t i = 0; ok && i < xlsx_sheet_count(workbook); i++)
        ok = find_totals_rows(&reader, sheet_at(workbook, i));
    dv_buffer_free(&reader.relationships);
    if (ok)
        return workbook;
    xlsx_close(workbook);
    return NULL;
}

size_t xlsx_sheet_count(const xlsx_book *workbook) {
    return workbook->sheets.size / sizeof(listed_sheet);
}

const char *xlsx_sheet_name(const xlsx_book *workbook, size_t index) {
    return sheet_at(workbook, index)->name;
}

static bool start_part(const xlsx_book *book, const listed_sheet *sheet, sheet_rows *rows) {
    return xlsx_start_sheet(package_open_index(&book->package, sheet->part, &rows->error),
                            &book->shared, (const sheet_range *)(void *)sheet->totals.data,
                            sheet->totals.size / sizeof(sheet_range), rows);
}

/* Whether a small sheet could pass the limit on a table by naming long strings many times. */
static bool may_pass_limit(const xlsx_book *book, zip_int64_t part) {
    zip_stat_t status;
    return zip_stat_index(book->package.archive, (zip_uint64_t)part, 0, &status) == 0 &&
           status.size <= QUICK_BYTES &&
           book->shared.longest_string / strlen("<c t='s'><v>0</v></c>") >
               book->package.limits.max_table_bytes / (status.size + 1);
}

/* Reads the sheet through, so that a limit refuses it before the caller has kept its rows. */
static bool check_text_size(const xlsx_book *book, const listed_sheet *sheet, dv_error *error) {
    sheet_rows *rows = sheet_rows_new(&book->package.limits, error);
    if (!rows)
        return false;
    sheet_row row;
    for (bool has_more = start_part(book, sheet, rows); has_more;)
        has_more = sheet_rows_next(rows, &row, NULL) == SHEET_ROW;
    bool is_within = rows->error.code != DV_ERROR_LIMIT;
    if (!is_within)
        *error = rows->error;
    sheet_rows_close(rows);
    return is_within;
}

bool xlsx_start(xlsx_book *workbook, size_t index, sheet_rows *rows) {
    listed_sheet *sheet = sheet_at(workbook, index);
    if (!sheet->strings_read)
        sheet->strings_read = calloc(xlsx_string_count(&workbook->shared) / 8 + 1, 1);
    workbook->shared.strings_read = sheet->strings_read;
    if (!sheet->is_size_checked && may_pass_limit(workbook, sheet->part) &&
        !check_text_size(workbook, sheet, &rows->error))
        return false;
    sheet->is_size_checked = true;
    return start_part(workbook, sheet, rows);
}

static bool same_bytes(const dv_buffer *a, const dv_buffer *b) {
    return a->size == b->size && (a->size == 0 || memcmp(a->data, b->data, a->size) == 0);
}

/* By the size and the checksum that the archives state. A negative index is no part. */
static bool same_part(const xlsx_book *a, zip_int64_t in_a, const xlsx_book *b, zip_int64_t in_b) {
    zip_stat_t first;
    zip_stat_t second;
    if (in_a < 0 || in_b < 0)
        return in_a == in_b;
    return zip_stat_index(a->package.archive, (zip_uint64_t)in_a, 0, &first) == 0 &&
           zip_stat_index(b->package.archive, (zip_uint64_t)in_b, 0, &second) == 0 &&
           first.size == second.size && first.crc == second.crc;
}

bool xlsx_same_sheet(const xlsx_book *earlier, size_t earlier_index, const xlsx_book *workbook,
                     size_t index) {
    const listed_sheet *before = sheet_at(earlier, earlier_index);
    const listed_sheet *now = sheet_at(workbook, index);
    const xlsx_shared *a = &earlier->shared;
    const xlsx_shared *b = &workbook->shared;
    return same_part(earlier, before->part, workbook, now->part) &&
           same_part(earlier, earlier->styles_part, workbook, workbook->styles_part) &&
           same_bytes(&before->totals, &now->totals) && a->is_1904 == b->is_1904 &&
           a->computes_on_load == b->computes_on_load &&
           a->has_stale_formulas == b->has_stale_formulas && before->strings_read &&
           xlsx_same_strings(a, before->strings_read, b);
}

void xlsx_close(xlsx_book *workbook) {
    if (!workbook)
        return;
    package_close(&workbook->package);
    dv_buffer_free(&workbook->shared.strings);
    dv_buffer_free(&workbook->shared.string_ends);
    dv_buffer_free(&workbook->shared.styles);
    for (size_t i = 0; i < xlsx_sheet_count(workbook); i++) {
        dv_buffer_free(&sheet_at(workbook, i)->totals);
        free(sheet_at(workbook, i)->strings_read);
    }
    dv_buffer_free(&workbook->sheets);
    free(workbook);
}
