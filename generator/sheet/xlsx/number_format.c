/* What a number format such as #,##0.00 or yyyy-mm-dd makes of a number. */
#include "sheet/xlsx/parts.h"

/* Ids from 27 on are East Asian and Thai. Some are a date in one language and a time in another. */
static xlsx_format built_in_format(uint32_t id) {
    static const struct {
        uint8_t first;
        uint8_t last;
        xlsx_format format;
    } ranges[] = {{14, 17, XLSX_DATE},    {18, 21, XLSX_TIME},         {22, 22, XLSX_DATE_AND_TIME},
                  {27, 31, XLSX_DATE},    {32, 33, XLSX_TIME},         {34, 36, XLSX_DATE_AND_TIME},
                  {37, 44, XLSX_GROUPED}, {45, 47, XLSX_TIME},         {50, 58, XLSX_DATE_AND_TIME},
                  {61, 62, XLSX_GROUPED}, {71, 74, XLSX_DATE},         {75, 76, XLSX_TIME},
                  {78, 80, XLSX_TIME},    {77, 81, XLSX_DATE_AND_TIME}};
    for (size_t i = 0; i < DV_COUNT(ranges); i++)
        if (id >= ranges[i].first && id <= ranges[i].last)
            return ranges[i].format;
    return XLSX_PLAIN;
}

static bool is_elapsed_time(dv_span code) {
    static const char *const units[] = {"[h]", "[hh]", "[m]", "[mm]", "[s]", "[ss]"};
    for (size_t i = 0; i < DV_COUNT(units); i++)
        if (dv_span_starts(code, units[i]))
            return true;
    return false;
}

/* The size of the literal text, colour or condition that `code` starts with, or 0. */
static size_t literal_size(dv_span code) {
    char first = code.text[0];
    if (first == '\\' || first == '_' || first == '*')
        return code.size < 2 ? code.size : 2;
    if (first != '"' && first != '[')
        return 0;
    const char *close = memchr(code.text + 1, first == '"' ? '"' : ']', code.size - 1);
    return close ? (size_t)(close - code.text) + 1 : code.size;
}

static bool is_digit_place(char character) {
    return character == '0' || character == '#' || character == '?';
}

/* General, as some programs write it in other languages. */
static bool is_general(dv_span code) {
    static const char *const names[] = {"general", "standard", "g/"};
    for (size_t i = 0; i < DV_COUNT(names); i++)
        if (dv_span_starts(code, names[i]))
            return true;
    return false;
}

static bool is_letter(char character) {
    return (unsigned char)((character | 0x20) - 'a') < 26;
}

/* An era (g), its year (e, r), a Buddhist year (b) or a weekday (aaa). These letters are common in
 * words, so they count only in a word that has no others. */
static bool starts_with_calendar_word(dv_span code) {
    if (!is_letter(code.text[0]) || (dv_span_starts(code, "a") && !dv_span_starts(code, "aaa")))
        return false;
    for (size_t i = 0; i < code.size && is_letter(code.text[i]); i++)
        if (!strchr("gerba", code.text[i] | 0x20))
            return false;
    return true;
}

static xlsx_format find_format(dv_span code) {
    bool has_digits = false;
    bool has_day = false;
    bool has_month = false; /* or minutes */
    bool has_time = false;
    bool is_in_word = false;
    for (size_t step = 0; code.size; code = dv_span_after(code, step ? step : 1)) {
        step = literal_size(code);
        if (step)
            continue;
        if (has_digits && code.text[0] == ',' && code.size > 1 && is_digit_place(code.text[1]))
            return XLSX_GROUPED;
        has_digits |= (is_digit_place(code.text[0]) && !has_time) || is_general(code);
        int letter = has_digits ? 0 : code.text[0] | 0x20;
        has_day |= letter == 'y' || letter == 'd' ||
                   (letter && !is_in_word && starts_with_calendar_word(code));
        has_month |= letter == 'm';
        has_time |= letter == 'h' || letter == 's';
        is_in_word = is_letter(code.text[0]);
    }
    if (has_time)
        return has_day ? XLSX_DATE_AND_TIME : XLSX_TIME;
    return has_day || has_month ? XLSX_DATE : XLSX_PLAIN;
}

static bool has_elapsed_time(dv_span code) {
    for (size_t step = 0; code.size; code = dv_span_after(code, step ? step : 1)) {
        if (is_elapsed_time(code))
            return true;
        step = literal_size(code);
    }
    return false;
}

/* Whether a literal shows more than spaces: "kg", \m or [$USD], but not _) or [Red]. */
static bool shows_text(dv_span literal) {
    if (dv_span_starts(literal, "[$"))
        return literal.size > 3 && literal.text[2] != '-';
    if (literal.text[0] != '"' && literal.text[0] != '\\')
        return false;
    for (size_t i = 1; i < literal.size; i++)
        if (literal.text[i] != ' ' && literal.text[i] != '"')
            return true;
    return false;
}

static void count(uint8_t *digits, bool is_one_more) {
    if (is_one_more && *digits < UINT8_MAX)
        ++*digits;
}

/* Reads the code's first section, which is for positive numbers. */
static void read_digits(dv_span code, xlsx_style *style) {
    bool is_after_point = false;
    bool shows_general = false;
    for (size_t step = 0; code.size && code.text[0] != ';';
         code = dv_span_after(code, step ? step : 1)) {
        char character = code.text[0];
        step = literal_size(code);
        shows_general |= is_general(code);
        if (step) {
            style->flags |= shows_text((dv_span){code.text, step}) ? SHEET_CELL_UNIT : 0;
        } else if (is_digit_place(character)) {
            style->has_digits = true;
            count(is_after_point ? &style->min_decimals : &style->min_digits, character == '0');
            count(&style->max_decimals, is_after_point);
        } else if (character == '%') {
            style->flags |= SHEET_CELL_PERCENT;
        } else if (!strchr(".,@ ", character) && !shows_general) {
            style->flags |= SHEET_CELL_UNIT;
        }
        is_after_point |= character == '.';
    }
}

xlsx_style xlsx_style_of_code(dv_span code) {
    if (has_elapsed_time(code))
        return (xlsx_style){.format = XLSX_TIME};
    xlsx_style style = {.format = find_format(code)};
    if (style.format == XLSX_PLAIN || style.format == XLSX_GROUPED)
        read_digits(code, &style);
    style.clock_hours =
        memchr(code.text, 'h', code.size) || memchr(code.text, 'H', code.size) ? 24 : 1;
    return style;
}

xlsx_style xlsx_style_of_id(uint32_t id) {
    static const char *const codes[] = {
        [1] = "0",          [2] = "0.00",   [3] = "#,##0",     [4] = "#,##0.00",
        [5] = "$#,##0",     [6] = "$#,##0", [7] = "$#,##0.00", [8] = "$#,##0.00",
        [9] = "0%",         [10] = "0.00%", [11] = "0.00E+00", [12] = "# ?/?",
        [13] = "# ?\?/?\?", [45] = "mm:ss", [47] = "mm:ss.0",  [46] = "[h]:mm:ss",
        [79] = "[h]:mm:ss"};
    if (id < DV_COUNT(codes) && codes[id])
        return xlsx_style_of_code(sheet_span(codes[id]));
    return (xlsx_style){.format = built_in_format(id), .clock_hours = 24};
}
