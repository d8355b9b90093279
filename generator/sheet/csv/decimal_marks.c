/* Points and commas in the numbers of a file with semicolons. */
#include "sheet/csv/decimal_marks.h"

enum { NO_MARK, POINT, COMMA };

/* The one mark of a number such as -1.5. `may_group` is set for 1.200 and its like. */
static uint8_t find_mark(dv_span text, bool *may_group) {
    text = dv_span_trim(text);
    text = dv_span_after(text, dv_span_starts(text, "-"));
    size_t at = text.size;
    for (size_t i = 0; i < text.size; i++) {
        if (dv_is_digit(text.text[i]))
            continue;
        if (at < i || (text.text[i] != '.' && text.text[i] != ','))
            return NO_MARK;
        at = i;
    }
    if (at == 0 || at + 1 >= text.size)
        return NO_MARK;
    *may_group = at <= 3 && text.size == at + 4 && text.text[0] != '0';
    return text.text[at] == '.' ? POINT : COMMA;
}

void decimal_marks_add(decimal_marks *marks, uint32_t column, dv_span text) {
    bool may_group = false;
    uint8_t mark = find_mark(text, &may_group);
    if (may_group || column > SHEET_MAX_COLUMNS)
        return;
    marks->in_file |= mark;
    marks->in_column[column] |= mark;
}

/* A column's own numbers count first, since 1,2 elsewhere may be a list, and 1.5 a version. */
unsigned decimal_marks_flags(const decimal_marks *marks, uint32_t column, dv_span text) {
    bool may_group = false;
    uint8_t mark = find_mark(text, &may_group);
    uint8_t seen = marks->in_column[column] ? marks->in_column[column] : marks->in_file;
    unsigned flags = SHEET_CELL_DECIMAL_COMMA;
    if (may_group && mark == POINT && seen != POINT)
        flags |= SHEET_CELL_POINT_MAY_GROUP;
    if (may_group && mark == COMMA && seen == POINT)
        flags |= SHEET_CELL_COMMA_MAY_GROUP;
    return flags;
}
