/* A worksheet's XML to rows of cells. */
#include "sheet/xlsx/parts.h"

#include <stdio.h>
#include <stdlib.h>

/* <worksheet><sheetData><row><c><v> */
enum { SECTION_DEPTH = 2, ROW_DEPTH, CELL_DEPTH, CONTENT_DEPTH };

typedef enum stored_type {
    STORED_NUMBER,
    STORED_SHARED,
    STORED_TEXT,
    STORED_BOOL,
    STORED_ERROR,
    STORED_DATE,
    STORED_UNKNOWN
} stored_type;

typedef struct worksheet {
    sheet_rows *rows;
    const xlsx_shared *shared;
    const sheet_range *totals; /* those that are still ahead */
    size_t n_totals;
    xml_reader *xml;
    enum { IN_OTHER, IN_DATA, IN_MERGES } section;
    bool is_in_row;
    bool is_in_cell;
    bool is_in_inline_string;
    sheet_place place; /* of the open cell, or of the last one */
    uint32_t previous_row;

    stored_type type;
    uint32_t style;
    bool has_value;
    bool has_formula;
    bool has_rich_value; /* which lies in another part, while the cell says #VALUE! */
    dv_buffer value;
    dv_buffer formula;
    xlsx_text text; /* into one of those two */
} worksheet;

static bool fail_cell(const worksheet *sheet, const char *fault) {
    char detail[128];
    snprintf(detail, sizeof detail, "cell %s %s", sheet_address_of(sheet->place).text, fault);
    return sheet_fail_damaged(&sheet->rows->error, detail);
}

static bool fail_address(const worksheet *sheet, dv_span address) {
    char detail[320];
    snprintf(detail, sizeof detail, "the address %s is out of order, or over the limit XFD1048576",
             dv_quote(address.text, address.size).text);
    return sheet_fail_damaged(&sheet->rows->error, detail);
}

static bool start_row(worksheet *sheet, const xml_tag *tag) {
    dv_span address = xml_find(tag, "r");
    sheet->previous_row = sheet->place.row;
    sheet->place = (sheet_place){sheet->place.row + 1, 0};
    if (address.size && !xml_parse_index(address, &sheet->place.row))
        return fail_address(sheet, address);
    if (!address.size && sheet->place.row > SHEET_MAX_ROWS)
        return dv_fail(&sheet->rows->error, DV_ERROR_LIMIT,
                       "the sheet is over the limit of %u rows", SHEET_MAX_ROWS);
    if (sheet->place.row <= sheet->previous_row || sheet->place.row > SHEET_MAX_ROWS)
        return fail_address(sheet, address);
    return true;
}

static bool place_cell(worksheet *sheet, dv_span address) {
    sheet_place place;
    if (!xlsx_parse_place(address, &place))
        return fail_address(sheet, address);
    place.row = place.row ? place.row : sheet->place.row;
    place.column = place.column ? place.column : sheet->place.column + 1;
    /* A row without a number of its own takes its first cell's. */
    bool is_in_row =
        sheet->place.column ? place.row == sheet->place.row : place.row > sheet->previous_row;
    if (!is_in_row || place.column <= sheet->place.column || place.column > SHEET_MAX_COLUMNS)
        return fail_address(sheet, address);
    sheet->place = place;
    return true;
}

static stored_type parse_type(dv_span type) {
    if (xml_is(type, "s"))
        return STORED_SHARED;
    if (xml_is(type, "n") || !type.size)
        return STORED_NUMBER;
    if (xml_is(type, "str") || xml_is(type, "inlineStr"))
        return STORED_TEXT;
    if (xml_is(type, "b"))
        return STORED_BOOL;
    if (xml_is(type, "e"))
        return STORED_ERROR;
    return xml_is(type, "d") ? STORED_DATE : STORED_UNKNOWN;
}

static bool start_cell(worksheet *sheet, const xml_tag *tag) {
    dv_span address = {"", 0};
    sheet->type = STORED_NUMBER;
    sheet->style = 0;
    sheet->has_value = sheet->has_formula = sheet->has_rich_value = false;
    sheet->value.size = sheet->formula.size = 0;
    for (size_t i = 0; i < tag->n_attributes; i++) {
        const xml_attribute *attribute = &tag->attributes[i];
        if (xml_is(attribute->name, "r"))
            address = attribute->value;
        else if (xml_is(attribute->name, "t"))
            sheet->type = parse_type(attribute->value);
        else if (xml_is(attribute->name, "s"))
            xml_parse_index(attribute->value, &sheet->style);
        else if (xml_is(attribute->name, "vm"))
            sheet->has_rich_value = true;
    }
    return place_cell(sheet, address);
}

static void start_content(worksheet *sheet, const xml_tag *tag) {
    sheet->is_in_inline_string = xml_is(tag->name, "is");
    if (sheet->is_in_inline_string || (xml_is(tag->name, "v") && !sheet->has_value)) {
        sheet->has_value = true;
        sheet->value.size = 0;
        sheet->text.out = &sheet->value;
    } else if (xml_is(tag->name, "f")) {
        sheet->has_formula = true;
        sheet->text.out = &sheet->formula;
    } else {
        return;
    }
    if (sheet->is_in_inline_string)
        sheet->type = STORED_TEXT;
    else
        xlsx_text_open_piece(&sheet->text, CONTENT_DEPTH);
}

static bool add_merged(worksheet *sheet, dv_span address) {
    sheet_range range;
    if (!memchr(address.text, ':', address.size))
        return true;
    if (!xlsx_parse_range(address, &range))
        return fail_address(sheet, address);
    return dv_buffer_append(&sheet->rows->merged, &range, sizeof range) ||
           dv_fail_memory(&sheet->rows->error);
}

static bool on_start(void *context, const xml_tag *tag, unsigned depth) {
    worksheet *sheet = context;
    if (depth == CELL_DEPTH) {
        sheet->is_in_cell = sheet->is_in_row && xml_is(tag->name, "c");
        return !sheet->is_in_cell || start_cell(sheet, tag);
    }
    if (depth == ROW_DEPTH) {
        sheet->is_in_row = sheet->section == IN_DATA && xml_is(tag->name, "row");
        if (sheet->section == IN_MERGES)
            return add_merged(sheet, xml_find(tag, "ref"));
        return !sheet->is_in_row || start_row(sheet, tag);
    }
    if (depth == CONTENT_DEPTH && sheet->is_in_cell) {
        start_content(sheet, tag);
    } else if (depth > CONTENT_DEPTH && sheet->is_in_inline_string) {
        xlsx_text_start(&sheet->text, tag, depth);
    } else if (depth == SECTION_DEPTH) {
        sheet->section = xml_is(tag->name, "mergeCells") ? IN_MERGES : IN_OTHER;
        if (xml_is(tag->name, "sheetData"))
            sheet->section = IN_DATA;
    }
    return true;
}

static bool on_text(void *context, dv_span piece) {
    worksheet *sheet = context;
    return xlsx_text_add(&sheet->text, piece) ||
           dv_error_at(&sheet->rows->error, "row", sheet->place.row);
}

static bool find_shared(const xlsx_shared *shared, sheet_cell *cell) {
    uint32_t index = 0;
    if (!xml_parse_index(sheet_cell_span(cell), &index) || index >= xlsx_string_count(shared))
        return false;
    if (shared->strings_read)
        shared->strings_read[index / 8] |= (uint8_t)(1U << index % 8);
    dv_span text = xlsx_string(shared, index);
    cell->text = text.text;
    cell->size = text.size;
    return true;
}

static bool show_bool(sheet_cell *cell) {
    dv_span stored = sheet_cell_span(cell);
    bool is_true = dv_span_is(stored, "1") || dv_span_is(stored, "true");
    cell->kind = SHEET_CELL_BOOL;
    cell->text = is_true ? "true" : "false";
    cell->size = strlen(cell->text);
    return is_true || dv_span_is(stored, "0") || dv_span_is(stored, "false");
}

static const xlsx_style *cell_style(const worksheet *sheet) {
    static const xlsx_style plain = {0};
    static const xlsx_style lost = {.flags = SHEET_CELL_LOST_FORMAT};
    const dv_buffer *styles = &sheet->shared->styles;
    if (sheet->style < styles->size / sizeof(xlsx_style))
        return (const xlsx_style *)(void *)styles->data + sheet->style;
    return sheet->style ? &lost : &plain;
}

static bool show_value(const worksheet *sheet, sheet_cell *cell, xlsx_scratch *scratch) {
    switch (sheet->type) {
    case STORED_NUMBER:
        return xlsx_show_number(cell, cell_style(sheet), sheet->shared, scratch) ||
               fail_cell(sheet, "is marked as a number, and is not one");
    case STORED_SHARED:
        return find_shared(sheet->shared, cell) ||
               fail_cell(sheet, "names a missing shared string");
    case STORED_TEXT:
        return true;
    case STORED_BOOL:
        return show_bool(cell) || fail_cell(sheet, "is marked as a bool, and is not one");
    case STORED_ERROR:
        cell->kind = sheet->has_rich_value && xml_is(sheet_cell_span(cell), "#VALUE!")
                         ? SHEET_CELL_PICTURE
                         : SHEET_CELL_ERROR;
        return true;
    case STORED_DATE:
        return xlsx_show_iso_date(cell, cell_style(sheet)->format, scratch) ||
               fail_cell(sheet, "is marked as a date, and is not one");
    default:
        return fail_cell(sheet, "has an unknown type");
    }
}

static dv_span formula_text(const worksheet *sheet) {
    return (dv_span){sheet->formula.size ? sheet->formula.data : "", sheet->formula.size};
}

/* A formula that has no text for a value. If that is its result, only a picture is of interest. */
static bool add_bare_formula(worksheet *sheet) {
    bool is_empty_result = sheet->type == STORED_TEXT && sheet->has_value;
    dv_span formula = formula_text(sheet);
    sheet->value.size = 0;
    if (!dv_buffer_append_text(&sheet->value, "=") ||
        !dv_buffer_append(&sheet->value, formula.text, formula.size))
        return dv_fail_memory(&sheet->rows->error);
    sheet_cell cell = {sheet->value.data, sheet->value.size, sheet->place, SHEET_CELL_UNCOMPUTED,
                       0};
    xlsx_mark_formula(sheet->shared, formula, sheet_span(""), &cell);
    return (is_empty_result && cell.kind != SHEET_CELL_PICTURE) ||
           sheet_rows_add_cell(sheet->rows, &cell, false);
}

static bool is_in_totals_row(worksheet *sheet) {
    sheet_place place = sheet->place;
    for (; sheet->n_totals; sheet->totals++, sheet->n_totals--) {
        sheet_range next = *sheet->totals;
        if (next.first.row > place.row)
            return false;
        if (next.first.row == place.row && next.last.column >= place.column)
            return next.first.column <= place.column;
    }
    return false;
}

static bool end_cell(worksheet *sheet) {
    bool is_total = is_in_totals_row(sheet);
    if (is_total && !(sheet->shared->compat && sheet->value.size))
        return true;
    dv_span stored = {sheet->value.data, sheet->value.size};
    if (stored.size && sheet->type != STORED_TEXT &&
        !(dv_is_digit(stored.text[0]) && dv_is_digit(stored.text[stored.size - 1])))
        stored = dv_span_trim(stored);
    if (!stored.size && sheet->type == STORED_ERROR)
        stored = sheet_span("#ERROR!");
    if (!stored.size)
        return !sheet->has_formula || add_bare_formula(sheet);
    sheet_cell cell = {stored.text, stored.size, sheet->place, SHEET_CELL_TEXT,
                       is_total ? SHEET_CELL_TOTALS : 0};
    xlsx_scratch scratch;
    if (!show_value(sheet, &cell, &scratch))
        return false;
    if (sheet->has_formula)
        xlsx_mark_formula(sheet->shared, formula_text(sheet), stored, &cell);
    return sheet_rows_add_cell(sheet->rows, &cell, sheet->type == STORED_SHARED);
}

static bool on_end(void *context, unsigned depth) {
    worksheet *sheet = context;
    if (depth >= CONTENT_DEPTH) {
        xlsx_text_end(&sheet->text, depth);
        sheet->is_in_inline_string &= depth > CONTENT_DEPTH;
    } else if (depth == CELL_DEPTH && sheet->is_in_cell) {
        return end_cell(sheet) || dv_error_at(&sheet->rows->error, "row", sheet->place.row);
    } else if (depth == ROW_DEPTH && sheet->is_in_row) {
        return sheet_rows_end_row(sheet->rows, sheet->place.row, 0);
    }
    return true;
}

static bool read_block(sheet_rows *rows) {
    worksheet *sheet = rows->reader;
    return xml_step(sheet->xml, &rows->is_done);
}

static void release_sheet(void *context) {
    worksheet *sheet = context;
    xml_close(sheet->xml);
    dv_buffer_free(&sheet->value);
    dv_buffer_free(&sheet->formula);
    free(sheet);
}

bool xlsx_start_sheet(sheet_part *part, const xlsx_shared *shared, const sheet_range *totals,
                      size_t n_totals, sheet_rows *rows) {
    xml_handler handler = {on_start, on_text, on_end, "row>", shared->compat};
    worksheet *sheet = calloc(1, sizeof *sheet);
    if (!sheet) {
        sheet_part_close(part);
        return dv_fail_memory(&rows->error);
    }
    sheet->rows = rows;
    sheet->shared = shared;
    sheet->totals = totals;
    sheet->n_totals = n_totals;
    sheet->text = (xlsx_text){.max_bytes = rows->limits.max_row_bytes, .error = &rows->error};
    sheet->xml = xml_open(part, &handler, sheet, &rows->error);
    rows->reader = sheet;
    rows->fill = read_block;
    rows->release = release_sheet;
    return sheet->xml != NULL;
}
