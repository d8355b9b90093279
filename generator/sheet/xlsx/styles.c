/* A workbook's styles, of which only one thing matters: whether a number is shown as a date, as a
 * time, or with thousands separators. */
#include "sheet/xlsx/parts.h"

#include <stdlib.h>

typedef struct custom_format {
    uint32_t id;
    xlsx_format format;
} custom_format;

typedef struct styles_reader {
    dv_error *error;
    enum { IN_OTHER, IN_FORMATS, IN_CELL_STYLES } section;
    dv_buffer customs;    /* custom_format */
    dv_buffer format_ids; /* uint32_t for each style */
} styles_reader;

/* Ids from 27 on are East Asian and Thai. Some are a date in one language and a time in another. */
static xlsx_format built_in_format(uint32_t id) {
    static const struct {
        uint8_t first;
        uint8_t last;
        xlsx_format format;
    } ranges[] = {
        {3, 8, XLSX_GROUPED},         {14, 17, XLSX_DATE},    {18, 21, XLSX_TIME},
        {22, 22, XLSX_DATE_AND_TIME}, {27, 31, XLSX_DATE},    {32, 33, XLSX_TIME},
        {34, 36, XLSX_DATE_AND_TIME}, {37, 44, XLSX_GROUPED}, {45, 47, XLSX_TIME},
        {50, 58, XLSX_DATE_AND_TIME}, {61, 62, XLSX_GROUPED}, {71, 74, XLSX_DATE},
        {75, 76, XLSX_TIME},          {78, 80, XLSX_TIME},    {77, 81, XLSX_DATE_AND_TIME}};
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
        return dv_span_starts(code, "standard") ? strlen("standard") : 0; /* General in German */
    const char *close = memchr(code.text + 1, first == '"' ? '"' : ']', code.size - 1);
    return close ? (size_t)(close - code.text) + 1 : code.size;
}

static bool is_digit_place(char character) {
    return character == '0' || character == '#' || character == '?';
}

static xlsx_format classify(dv_span code) {
    bool has_digits = false;
    bool has_day = false;
    bool has_month = false; /* or minutes */
    bool has_time = false;
    for (size_t step = 0; code.size; code = dv_span_after(code, step ? step : 1)) {
        if (is_elapsed_time(code))
            return XLSX_TIME;
        step = literal_size(code);
        if (step)
            continue;
        if (has_digits && code.text[0] == ',' && code.size > 1 && is_digit_place(code.text[1]))
            return XLSX_GROUPED;
        has_digits |= is_digit_place(code.text[0]) && !has_time;
        int letter = has_digits ? 0 : code.text[0] | 0x20;
        has_day |= letter == 'y' || letter == 'd';
        has_month |= letter == 'm';
        has_time |= letter == 'h' || letter == 's';
    }
    if (has_time)
        return has_day ? XLSX_DATE_AND_TIME : XLSX_TIME;
    return has_day || has_month ? XLSX_DATE : XLSX_PLAIN;
}

static bool on_start(void *context, const xml_tag *tag, unsigned depth) {
    styles_reader *reader = context;
    if (depth == 2 && xml_is(tag->name, "numFmts"))
        reader->section = IN_FORMATS;
    else if (depth == 2)
        reader->section = xml_is(tag->name, "cellXfs") ? IN_CELL_STYLES : IN_OTHER;
    if (depth != 3 || reader->section == IN_OTHER)
        return true;
    uint32_t id = 0;
    xml_parse_index(xml_find(tag, "numFmtId"), &id);
    if (reader->section == IN_CELL_STYLES)
        return dv_buffer_append(&reader->format_ids, &id, sizeof id) ||
               dv_fail_memory(reader->error);
    custom_format custom = {id, classify(xml_find(tag, "formatCode"))};
    return dv_buffer_append(&reader->customs, &custom, sizeof custom) ||
           dv_fail_memory(reader->error);
}

static int compare_ids(const void *left, const void *right) {
    const custom_format *first = left;
    const custom_format *second = right;
    return (first->id > second->id) - (first->id < second->id);
}

static bool resolve_styles(styles_reader *reader, dv_buffer *formats) {
    size_t n_customs = reader->customs.size / sizeof(custom_format);
    if (n_customs)
        qsort(reader->customs.data, n_customs, sizeof(custom_format), compare_ids);
    const uint32_t *ids = (const uint32_t *)(void *)reader->format_ids.data;
    for (size_t i = 0; i < reader->format_ids.size / sizeof *ids; i++) {
        custom_format key = {.id = ids[i]};
        const custom_format *custom =
            n_customs ? bsearch(&key, reader->customs.data, n_customs, sizeof key, compare_ids)
                      : NULL;
        char format = (char)(custom ? custom->format : built_in_format(ids[i]));
        if (!dv_buffer_append(formats, &format, 1))
            return dv_fail_memory(reader->error);
    }
    return true;
}

bool xlsx_read_styles(sheet_part *part, xlsx_shared *shared, dv_error *error) {
    static const xml_handler handler = {.start = on_start};
    styles_reader reader = {.error = error};
    bool ok = xml_read(part, &handler, &reader, error) && resolve_styles(&reader, &shared->formats);
    dv_buffer_free(&reader.customs);
    dv_buffer_free(&reader.format_ids);
    return ok;
}
