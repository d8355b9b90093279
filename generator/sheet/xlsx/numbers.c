/* Stored numbers and dates, as the text that a designer would type for what the sheet shows. */
#include "sheet/xlsx/parts.h"

#include <math.h>
#include <stdio.h>

enum { MILLIS_PER_DAY = 86400000 };

/* Serial numbers of 1970-01-01. */
enum { EPOCH_1900 = 25569, EPOCH_1904 = 24107 };

static void show(sheet_cell *cell, sheet_cell_kind kind, const char *text, const char *end) {
    cell->kind = kind;
    cell->text = text;
    cell->size = (size_t)(end - text);
}

static const char *skip_digits(const char *at, const char *end) {
    while (at < end && dv_is_digit(*at))
        at++;
    return at;
}

/* Whether the text is short and plain, such as 12 or -0.05, and so is its own shortest form. */
static bool is_as_shown(dv_span text) {
    const char *end = text.text + text.size;
    const char *first = text.text + (text.text[0] == '-');
    const char *point = skip_digits(first, end);
    if (point == first || end - first > SHEET_SHOWN_DIGITS || (*first == '0' && point - first > 1))
        return false;
    if (point == end)
        return *first != '0' || text.size == 1;
    return *point == '.' && skip_digits(point + 1, end) == end && end[-1] > '0' &&
           !dv_span_starts((dv_span){first, (size_t)(end - first)}, "0.000000");
}

static void show_time(sheet_cell *cell, int64_t millis, xlsx_scratch *scratch) {
    unsigned long long rest = (unsigned long long)(millis < 0 ? -millis : millis);
    int size = snprintf(scratch->text, sizeof scratch->text, "%s%02llu:%02llu:%02llu.%03llu",
                        millis < 0 ? "-" : "", rest / 3600000, rest / 60000 % 60, rest / 1000 % 60,
                        rest % 1000);
    show(cell, SHEET_CELL_TIME, scratch->text, scratch->text + size - (rest % 1000 ? 0 : 4));
}

static bool show_date(sheet_cell *cell, int64_t millis, bool is_1904, xlsx_scratch *scratch) {
    int64_t day = millis / MILLIS_PER_DAY;
    /* The 1900 system counts a 29 February 1900, which never was. */
    if (millis < 0 || (!is_1904 && (day == 0 || day == 60)))
        return false;
    day -= is_1904 ? EPOCH_1904 : EPOCH_1900 - (day < 60);
    millis %= MILLIS_PER_DAY;
    dv_time time = {day * 86400 + millis / 1000, (int32_t)(millis % 1000 * 1000000)};
    if (!dv_timestamp_is_valid(time))
        return false;
    char *end = dv_format_timestamp(scratch->text, time, 0) - 1; /* the Z: this is local time */
    scratch->text[10] = ' ';
    show(cell, SHEET_CELL_DATE, scratch->text, millis ? end : scratch->text + 10);
    return true;
}

static bool show_serial(sheet_cell *cell, double days, xlsx_format format, bool is_1904,
                        xlsx_scratch *scratch) {
    if (fabs(days) > 1e9)
        return false;
    int64_t millis = llround(days * MILLIS_PER_DAY);
    bool is_dayless = format == XLSX_DATE_AND_TIME && !is_1904 && days >= 0 && days < 1;
    if (format != XLSX_TIME && !is_dayless)
        return show_date(cell, millis, is_1904, scratch);
    show_time(cell, millis, scratch);
    return true;
}

static void show_date_or_time(sheet_cell *cell, double days, const xlsx_style *style, bool is_1904,
                              xlsx_scratch *scratch) {
    if (!show_serial(cell, days, style->format, is_1904, scratch)) {
        show(cell, SHEET_CELL_DATE, scratch->text, sheet_format_shown(scratch->text, days));
        cell->flags |= SHEET_CELL_NO_SUCH_DAY;
    } else if (style->format == XLSX_TIME && style->clock_hours &&
               days * 24 >= style->clock_hours) {
        cell->flags |= SHEET_CELL_HIDDEN_HOURS;
    }
}

static unsigned shown_digits_flags(dv_span number, const xlsx_style *style) {
    const char *end = number.text + number.size;
    const char *first = number.text + (number.text[0] == '-');
    const char *point = skip_digits(first, end);
    ptrdiff_t decimals = point < end ? end - point - 1 : 0;
    if (point - first < style->min_digits)
        return SHEET_CELL_OTHER_DIGITS | SHEET_CELL_LEADING_ZEROS;
    return decimals < style->min_decimals || decimals > style->max_decimals
               ? SHEET_CELL_OTHER_DIGITS
               : 0;
}

bool xlsx_show_number(sheet_cell *cell, const xlsx_style *style, const xlsx_shared *shared,
                      xlsx_scratch *scratch) {
    xlsx_format format = style->format;
    cell->kind = SHEET_CELL_NUMBER;
    cell->flags |= style->flags;
    if (format != XLSX_PLAIN || !is_as_shown(sheet_cell_span(cell))) {
        double value = 0;
        if (dv_parse_double(cell->text, cell->size, &value) != DV_NUMBER_OK)
            return false;
        if (format != XLSX_PLAIN && format != XLSX_GROUPED) {
            show_date_or_time(cell, value, style, shared->is_1904, scratch);
            return true;
        }
        show(cell, SHEET_CELL_NUMBER, scratch->text,
             shared->compat ? dv_format_double(scratch->text, value)
                            : sheet_format_shown(scratch->text, value));
        if (format == XLSX_GROUPED && fabs(value) >= 1000)
            cell->flags |= SHEET_CELL_GROUPED;
    }
    if (style->has_digits)
        cell->flags |= shown_digits_flags(sheet_cell_span(cell), style);
    return true;
}

/* Some programs write the whole expansion of a double as the fraction of a second. Like a serial
 * number, it is good to a millisecond. Cuts such a fraction from `text` and returns it, or -1. */
static int64_t take_long_fraction(char *text, size_t *size) {
    char *point = memchr(text, '.', *size);
    const char *end = point ? skip_digits(point + 1, text + *size) : NULL;
    if (!point || end - point <= 4)
        return -1;
    int64_t tenths = 0;
    for (int i = 1; i <= 4; i++)
        tenths = tenths * 10 + (point[i] - '0');
    memmove(point, end, (size_t)(text + *size - end));
    *size -= (size_t)(end - point);
    return (tenths + 5) / 10;
}

/* The milliseconds of 10:59:59 or 2DT10H59M59S, or -1 if it is neither. */
static int64_t count_millis(dv_span text) {
    static const char units[] = "DHMS";
    static const int64_t seconds[] = {86400, 3600, 60, 1};
    int64_t total = 0;
    int64_t number = 0;
    size_t n_colons = 0;
    for (size_t i = 0; i < text.size; i++) {
        const char *unit = memchr(units, text.text[i], sizeof units - 1);
        if (text.text[i] == ':' && n_colons < 2)
            unit = &units[++n_colons];
        if (unit) {
            total += number * seconds[unit - units];
            number = 0;
        } else if (dv_is_digit(text.text[i]) && number < 100000000) {
            number = number * 10 + (text.text[i] - '0');
        } else {
            return -1;
        }
    }
    return (total + number) * 1000;
}

/* Rounds the time that the cell shows from `scratch`. */
static bool round_time(sheet_cell *cell, xlsx_scratch *scratch) {
    int64_t fraction = take_long_fraction(scratch->text, &cell->size);
    if (fraction < 0)
        return true;
    bool is_negative = cell->text[0] == '-';
    int64_t millis = count_millis(dv_span_after(sheet_cell_span(cell), is_negative));
    if (millis >= 0)
        show_time(cell, (millis + fraction) * (is_negative ? -1 : 1), scratch);
    return millis >= 0;
}

/* The same for a date and time, which keeps any offset that follows it. */
static bool round_date(sheet_cell *cell, xlsx_scratch *scratch) {
    enum { LOCAL_SIZE = sizeof "2026-03-01T09:30:15" - 1, LONGEST_OFFSET = sizeof "+09:00" - 1 };
    int64_t fraction = take_long_fraction(scratch->text, &cell->size);
    if (fraction < 0)
        return true;
    if (cell->size < LOCAL_SIZE || cell->size > LOCAL_SIZE + LONGEST_OFFSET)
        return false;
    char offset[LONGEST_OFFSET];
    size_t offset_size = cell->size - LOCAL_SIZE;
    memcpy(offset, scratch->text + LOCAL_SIZE, offset_size);
    scratch->text[10] = 'T';
    scratch->text[LOCAL_SIZE] = 'Z';
    dv_time time;
    if (!dv_parse_timestamp(scratch->text, LOCAL_SIZE + 1, &time))
        return false;
    time = (dv_time){time.seconds + fraction / 1000, (int32_t)(fraction % 1000 * 1000000)};
    if (!dv_timestamp_is_valid(time))
        return false;
    char *end = dv_format_timestamp(scratch->text, time, 0) - 1;
    scratch->text[10] = ' ';
    show(cell, SHEET_CELL_DATE, scratch->text,
         (char *)memcpy(end, offset, offset_size) + offset_size);
    return true;
}

/* PT1H30M and P2DT3H read as a duration once their P and T are gone. */
static bool show_iso_duration(sheet_cell *cell, xlsx_scratch *scratch) {
    char *out = scratch->text;
    bool has_time = false;
    for (size_t i = 0; i < cell->size; i++) {
        char character = cell->text[i];
        has_time |= character == 'T';
        if (character == 'Y' || (character == 'M' && !has_time))
            return false;
        if (character != 'P' && character != 'T')
            *out++ = character;
    }
    show(cell, SHEET_CELL_TIME, scratch->text, out);
    return !sheet_span_ends(sheet_cell_span(cell), "s") || round_time(cell, scratch);
}

static bool is_ascii(dv_span text) {
    for (size_t i = 0; i < text.size; i++)
        if (text.text[i] & 0x80)
            return false;
    return true;
}

/* 2026-03-01, alone or before a time. An offset right after it would pass for a time. */
static bool starts_with_day(dv_span text) {
    if (text.size < 10 || text.text[4] != '-')
        return false;
    dv_span rest = dv_span_after(text, 10);
    return !rest.size || dv_span_is(rest, "z") || dv_span_starts(rest, "t") ||
           dv_span_starts(rest, " ");
}

bool xlsx_show_iso_date(sheet_cell *cell, xlsx_format format, xlsx_scratch *scratch) {
    dv_span text = sheet_cell_span(cell);
    if (text.size > sizeof scratch->text || !is_ascii(text))
        return false;
    if (dv_span_starts(text, "p") || dv_span_starts(text, "-p"))
        return show_iso_duration(cell, scratch);
    /* A time of day may come with the day that serial numbers start from. */
    if (dv_span_starts(text, "1899-12-30t") || dv_span_starts(text, "1899-12-31t") ||
        (format == XLSX_TIME && dv_span_starts(text, "1904-01-01t")))
        text = dv_span_after(text, 10);
    text = dv_span_after(text, dv_span_starts(text, "t"));
    bool is_time = text.size >= 5 && text.text[2] == ':';
    if (!is_time && !starts_with_day(text))
        return false;
    text.size -= is_time && sheet_span_ends(text, "z");
    char *end = (char *)memcpy(scratch->text, text.text, text.size) + text.size;
    if (is_time && text.size == 5)
        end = (char *)memcpy(end, ":00", 4) + 3;
    if (!is_time && text.size > 10)
        scratch->text[10] = ' ';
    show(cell, is_time ? SHEET_CELL_TIME : SHEET_CELL_DATE, scratch->text, end);
    return is_time ? round_time(cell, scratch) : round_date(cell, scratch);
}
