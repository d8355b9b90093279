/* A workbook's package: follows its relationships to the sheets, strings and styles. */
#include "sheet/xlsx/workbook.h"

#include "sheet/xlsx/parts.h"

#include <stdlib.h>

enum { MAX_SHEETS = 4096, MAX_RELATIONSHIPS = 4 * MAX_SHEETS };

/* So much XML is read in a fraction of a second. */
enum { QUICK_BYTES = 32 << 20 };

typedef struct listed_sheet {
    const char *name;
    const char *part_name;
    zip_int64_t part;
    dv_buffer totals; /* sheet_range */
    bool is_size_checked;
} listed_sheet;

struct xlsx_book {
    dv_options limits;
    dv_arena arena;
    zip_t *archive;
    xlsx_shared shared;
    dv_buffer sheets; /* listed_sheet */
};

typedef enum role {
    ROLE_WORKBOOK,
    ROLE_SHEET,
    ROLE_STRINGS,
    ROLE_STYLES,
    ROLE_TABLE,
    ROLE_OTHER
} role;

typedef struct relationship {
    const char *id;
    role role;
    const char *target; /* from the package's root */
} relationship;

typedef struct package_reader {
    xlsx_book *book;
    dv_error *error;
    dv_span folder;          /* of the part whose relationships these are, with its slash */
    dv_buffer relationships; /* sorted by id */
    bool wants_tables_only;  /* a worksheet has a relationship for each of its links too */
    zip_uint64_t sheet_bytes;
} package_reader;

static char *copy_text(const package_reader *reader, dv_span text) {
    char *copy = dv_arena_copy_text(&reader->book->arena, text.text, text.size);
    if (!copy)
        dv_arena_fail(&reader->book->arena, reader->error);
    return copy;
}

static bool fail_size(const package_reader *reader) {
    return dv_fail(
        reader->error, DV_ERROR_LIMIT,
        "the workbook's unpacked parts are over the limit of %zu bytes (max_table_bytes)",
        reader->book->limits.max_table_bytes);
}

/* Counts a part against the limit. */
static bool add_size(const package_reader *reader, zip_uint64_t index, zip_uint64_t *total) {
    zip_t *archive = reader->book->archive;
    zip_stat_t status;
    if (zip_stat_index(archive, index, 0, &status) != 0)
        return sheet_fail_zip(reader->error, zip_get_error(archive));
    if (status.size > reader->book->limits.max_table_bytes - *total)
        return fail_size(reader);
    *total += status.size;
    return true;
}

/* Part names ignore case, and some Windows programs write them with backslashes. */
static zip_int64_t locate(zip_t *archive, const char *name) {
    zip_int64_t index = zip_name_locate(archive, name, 0);
    if (index < 0)
        index = zip_name_locate(archive, name, ZIP_FL_NOCASE);
    char other[256];
    if (index >= 0 || strlen(name) >= sizeof other)
        return index;
    memcpy(other, name, strlen(name) + 1);
    for (char *slash = other; (slash = strchr(slash, '/')) != NULL;)
        *slash = '\\';
    return zip_name_locate(archive, other, 0);
}

static zip_int64_t require_part(const package_reader *reader, const char *name) {
    zip_int64_t index = locate(reader->book->archive, name);
    if (index < 0)
        dv_fail(reader->error, DV_ERROR_FORMAT,
                "the file is damaged or not a workbook: it has no part %s",
                dv_quote(name, strlen(name)).text);
    return index;
}

static sheet_part *open_index(const xlsx_book *book, zip_int64_t index, dv_error *error) {
    if (index < 0)
        return NULL;
    return sheet_part_open(book->archive, (zip_uint64_t)index, book->limits.threads > 1, error);
}

static sheet_part *open_part(const package_reader *reader, const char *name) {
    return open_index(reader->book, require_part(reader, name), reader->error);
}

/* Relationships. */

static const char *resolve_target(const package_reader *reader, dv_span target) {
    dv_span folder = reader->folder;
    if (dv_span_starts(target, "/")) {
        folder.size = 0;
        target = dv_span_after(target, 1);
    }
    while (dv_span_starts(target, "./") || dv_span_starts(target, "../")) {
        bool is_up = target.text[1] == '.';
        target = dv_span_after(target, is_up ? 3 : 2);
        folder.size -= is_up && folder.size;
        while (folder.size && folder.text[folder.size - 1] != '/')
            folder.size--;
    }
    char *name = dv_arena_alloc(&reader->book->arena, folder.size + target.size + 1);
    if (!name) {
        dv_arena_fail(&reader->book->arena, reader->error);
        return NULL;
    }
    memcpy(name, folder.text, folder.size);
    memcpy(name + folder.size, target.text, target.size);
    name[folder.size + target.size] = '\0';
    return name;
}

static bool on_relationship(void *context, const xml_tag *tag, unsigned depth) {
    static const char *const types[] = {"/officedocument", "/worksheet", "/sharedstrings",
                                        "/styles", "/table"};
    package_reader *reader = context;
    role found_role = ROLE_WORKBOOK;
    while (found_role < ROLE_OTHER && !sheet_span_ends(xml_find(tag, "Type"), types[found_role]))
        found_role++;
    if (depth != 2 || (reader->wants_tables_only && found_role != ROLE_TABLE))
        return true;
    if (reader->relationships.size == MAX_RELATIONSHIPS * sizeof(relationship))
        return dv_fail(reader->error, DV_ERROR_LIMIT, "the workbook is over the limit of %d parts",
                       MAX_RELATIONSHIPS);
    relationship found = {copy_text(reader, xml_find(tag, "Id")), found_role,
                          resolve_target(reader, xml_find(tag, "Target"))};
    return found.id && found.target &&
           (dv_buffer_append(&reader->relationships, &found, sizeof found) ||
            dv_fail_memory(reader->error));
}

static int compare_ids(const void *left, const void *right) {
    return strcmp(((const relationship *)left)->id, ((const relationship *)right)->id);
}

/* A part that many sheets may name, and so is counted against the limit each time. */
static sheet_part *open_counted(package_reader *reader, zip_int64_t index) {
    if (!add_size(reader, (zip_uint64_t)index, &reader->sheet_bytes))
        return NULL;
    return open_index(reader->book, index, reader->error);
}

/* Those of the part `owner`, or of the package for "". */
static bool read_relationships(package_reader *reader, const char *owner, bool is_required) {
    static const xml_handler handler = {.start = on_relationship};
    const char *slash = strrchr(owner, '/');
    reader->folder = (dv_span){owner, slash ? (size_t)(slash + 1 - owner) : 0};
    reader->relationships.size = 0;
    dv_buffer name = {0};
    if (!dv_buffer_format(&name, "%.*s_rels/%s.rels", (int)reader->folder.size, owner,
                          owner + reader->folder.size))
        return dv_fail_memory(reader->error);
    zip_int64_t index =
        is_required ? require_part(reader, name.data) : locate(reader->book->archive, name.data);
    dv_buffer_free(&name);
    if (index < 0)
        return !is_required;
    bool ok = xml_read(open_counted(reader, index), &handler, reader, reader->error);
    if (reader->relationships.size)
        qsort(reader->relationships.data, reader->relationships.size / sizeof(relationship),
              sizeof(relationship), compare_ids);
    return ok;
}

/* The part that has that role, else the one of the usual name, else NULL. */
static const char *find_role(const package_reader *reader, role wanted, const char *usual) {
    const relationship *all = (const relationship *)(void *)reader->relationships.data;
    for (size_t i = 0; i < reader->relationships.size / sizeof *all; i++)
        if (all[i].role == wanted)
            return all[i].target;
    return locate(reader->book->archive, usual) >= 0 ? usual : NULL;
}

/* The workbook. */

static bool add_sheet(package_reader *reader, const xml_tag *tag) {
    xlsx_book *workbook = reader->book;
    dv_span typed = xml_find(tag, "name");
    relationship key = {.id = copy_text(reader, xml_find(tag, "id"))};
    char *name = copy_text(reader, typed);
    if (!key.id || !name)
        return false;
    size_t count = reader->relationships.size / sizeof key;
    const relationship *found =
        count ? bsearch(&key, reader->relationships.data, count, sizeof key, compare_ids) : NULL;
    if (!found)
        return !*key.id || sheet_fail_damaged(reader->error, "a sheet has no part");
    if (found->role != ROLE_SHEET) /* a chart or a macro sheet */
        return true;
    if (xlsx_sheet_count(workbook) == MAX_SHEETS)
        return dv_fail(reader->error, DV_ERROR_LIMIT, "the workbook is over the limit of %d sheets",
                       MAX_SHEETS);
    /* Counted again, since many sheets could name one large part. */
    listed_sheet sheet = {
        .name = name, .part_name = found->target, .part = require_part(reader, found->target)};
    if (sheet.part < 0 || !add_size(reader, (zip_uint64_t)sheet.part, &reader->sheet_bytes))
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
    package_reader *reader = context;
    if (depth == 1 && !xml_is(tag->name, "workbook"))
        return dv_fail(reader->error, DV_ERROR_FORMAT,
                       "the file is some other Office document, not a workbook");
    xlsx_shared *shared = &reader->book->shared;
    if (depth == 2 && xml_is(tag->name, "workbookPr"))
        shared->is_1904 = read_switch(tag, "date1904", false);
    if (depth == 2 && xml_is(tag->name, "calcPr")) {
        shared->computes_on_load = read_switch(tag, "fullCalcOnLoad", false);
        shared->has_stale_formulas =
            xml_is(xml_find(tag, "calcMode"), "manual") && !read_switch(tag, "calcOnSave", true);
    }
    return depth != 3 || !xml_is(tag->name, "sheet") || add_sheet(reader, tag);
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
    if (!read_relationships(reader, sheet->part_name, false))
        return false;
    const relationship *tables = (const relationship *)(void *)reader->relationships.data;
    for (size_t i = 0; i < reader->relationships.size / sizeof *tables; i++) {
        zip_int64_t index = locate(reader->book->archive, tables[i].target);
        if (index >= 0 &&
            !xlsx_read_table(open_counted(reader, index), &sheet->totals, reader->error))
            return false;
    }
    if (sheet->totals.size)
        qsort(sheet->totals.data, sheet->totals.size / sizeof(sheet_range), sizeof(sheet_range),
              compare_ranges);
    return true;
}

static bool read_workbook(package_reader *reader) {
    static const xml_handler handler = {.start = on_workbook_element};
    xlsx_book *workbook = reader->book;
    if (!read_relationships(reader, "", false))
        return false;
    const char *name = find_role(reader, ROLE_WORKBOOK, "xl/workbook.xml");
    bool is_binary = name && sheet_span_ends(sheet_span(name), ".bin");
    if (is_binary || (!name && locate(workbook->archive, "mimetype") >= 0))
        return dv_fail(
            reader->error, DV_ERROR_FORMAT,
            "the file is named like a workbook, but was saved as %s, which cannot be read: open it "
            "in a spreadsheet program and save it as .xlsx",
            is_binary ? ".xlsb" : ".ods");
    if (!name)
        return dv_fail(reader->error, DV_ERROR_FORMAT, "the file is a zip archive, not a workbook");
    if (!read_relationships(reader, name, true) ||
        !xml_read(open_part(reader, name), &handler, reader, reader->error))
        return false;
    /* Some programs name parts that they never write. A cell that needs one will tell. */
    const char *styles = find_role(reader, ROLE_STYLES, "xl/styles.xml");
    if (styles && locate(workbook->archive, styles) >= 0 &&
        !xlsx_read_styles(open_part(reader, styles), &workbook->shared, reader->error))
        return false;
    const char *strings = find_role(reader, ROLE_STRINGS, "xl/sharedStrings.xml");
    return !strings || locate(workbook->archive, strings) < 0 ||
           xlsx_read_strings(open_part(reader, strings), &workbook->shared,
                             reader->book->limits.max_row_bytes, reader->error);
}

static bool open_archive(package_reader *reader, dv_span bytes) {
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_buffer_create(bytes.text, bytes.size, 0, &cause);
    zip_t *archive = source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    if (!archive) {
        zip_source_free(source);
        sheet_fail_zip(reader->error, &cause);
    }
    zip_error_fini(&cause);
    reader->book->archive = archive;
    zip_uint64_t total = 0;
    for (zip_int64_t i = 0; archive && i < zip_get_num_entries(archive, 0); i++)
        if (!add_size(reader, (zip_uint64_t)i, &total))
            return false;
    for (zip_int64_t i = 0; total > QUICK_BYTES && i < zip_get_num_entries(archive, 0); i++)
        if (!sheet_part_check_size(archive, (zip_uint64_t)i, reader->error))
            return false;
    return archive != NULL;
}

xlsx_book *xlsx_open(dv_span bytes, const dv_options *limits, dv_error *error) {
    xlsx_book *workbook = calloc(1, sizeof *workbook);
    if (!workbook) {
        dv_fail_memory(error);
        return NULL;
    }
    dv_options defaults = dv_options_resolve(NULL);
    workbook->limits = *limits;
    workbook->arena = dv_arena_make(&defaults);
    package_reader reader = {.book = workbook, .error = error};
    bool ok = open_archive(&reader, bytes) && read_workbook(&reader);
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
    return xlsx_start_sheet(open_index(book, sheet->part, &rows->error), &book->shared,
                            (const sheet_range *)(void *)sheet->totals.data,
                            sheet->totals.size / sizeof(sheet_range), rows);
}

/* Whether a small sheet could pass the limit on a table by naming long strings many times. */
static bool may_pass_limit(const xlsx_book *book, zip_int64_t part) {
    zip_stat_t status;
    return zip_stat_index(book->archive, (zip_uint64_t)part, 0, &status) == 0 &&
           status.size <= QUICK_BYTES &&
           book->shared.longest_string / strlen("<c t='s'><v>0</v></c>") >
               book->limits.max_table_bytes / (status.size + 1);
}

/* Reads the sheet through, so that a limit refuses it before the caller has kept its rows. */
static bool check_text_size(const xlsx_book *book, const listed_sheet *sheet, dv_error *error) {
    sheet_rows *rows = sheet_rows_new(&book->limits, error);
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
    if (!sheet->is_size_checked && may_pass_limit(workbook, sheet->part) &&
        !check_text_size(workbook, sheet, &rows->error))
        return false;
    sheet->is_size_checked = true;
    return start_part(workbook, sheet, rows);
}

void xlsx_close(xlsx_book *workbook) {
    if (!workbook)
        return;
    if (workbook->archive)
        zip_discard(workbook->archive);
    dv_buffer_free(&workbook->shared.strings);
    dv_buffer_free(&workbook->shared.string_ends);
    dv_buffer_free(&workbook->shared.styles);
    for (size_t i = 0; i < xlsx_sheet_count(workbook); i++)
        dv_buffer_free(&sheet_at(workbook, i)->totals);
    dv_buffer_free(&workbook->sheets);
    dv_arena_release(&workbook->arena);
    free(workbook);
}
