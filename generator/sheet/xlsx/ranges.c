/* Addresses and ranges as a workbook writes them, and the totals rows of Excel tables. */
#include "sheet/xlsx/parts.h"

bool xlsx_parse_place(dv_span text, sheet_place *place) {
    *place = (sheet_place){0, 0};
    for (size_t i = 0; i < text.size; i++) {
        unsigned letter = (unsigned char)((text.text[i] | 0x20) - 'a');
        if (dv_is_digit(text.text[i]))
            place->row = place->row * 10 + (uint32_t)(text.text[i] - '0');
        else if (letter < 26 && !place->row)
            place->column = place->column * 26 + letter + 1;
        else if (text.text[i] != '$')
            return false;
        if (place->row > SHEET_MAX_ROWS || place->column > SHEET_MAX_COLUMNS)
            return false;
    }
    return true;
}

bool xlsx_parse_range(dv_span text, sheet_range *range) {
    const char *colon = memchr(text.text, ':', text.size);
    size_t size = colon ? (size_t)(colon - text.text) : 0;
    if (!colon || !xlsx_parse_place((dv_span){text.text, size}, &range->first) ||
        !xlsx_parse_place(dv_span_after(text, size + 1), &range->last))
        return false;
    range->first.row += !range->first.row;
    range->first.column += !range->first.column;
    range->last.row = range->last.row ? range->last.row : SHEET_MAX_ROWS;
    range->last.column = range->last.column ? range->last.column : SHEET_MAX_COLUMNS;
    return true;
}

typedef struct table_reader {
    dv_buffer *totals;
    dv_error *error;
} table_reader;

static bool on_table_element(void *context, const xml_tag *tag, unsigned depth) {
    table_reader *reader = context;
    uint32_t n_rows = 0;
    sheet_range range;
    if (depth != 1 || !xml_parse_index(xml_find(tag, "totalsRowCount"), &n_rows) || !n_rows ||
        !xlsx_parse_range(xml_find(tag, "ref"), &range))
        return true;
    range.first.row = range.last.row;
    return dv_buffer_append(reader->totals, &range, sizeof range) || dv_fail_memory(reader->error);
}

bool xlsx_read_table(sheet_part *part, dv_buffer *totals, dv_error *error) {
    static const xml_handler handler = {.start = on_table_element};
    return xml_read(part, &handler, &(table_reader){totals, error}, error);
}
