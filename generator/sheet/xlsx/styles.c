/* A workbook's styles, of which only the number formats matter. */
#include "sheet/xlsx/parts.h"

#include <stdlib.h>

/* Excel itself stops at 65,490. */
enum { MAX_STYLES = 1 << 22 };

typedef struct custom_format {
    uint32_t id;
    xlsx_style style;
} custom_format;

typedef struct styles_reader {
    dv_error *error;
    enum { IN_OTHER, IN_FORMATS, IN_CELL_STYLES } section;
    dv_buffer customs;    /* custom_format */
    dv_buffer format_ids; /* uint32_t for each style */
} styles_reader;

static bool on_start(void *context, const xml_tag *tag, unsigned depth) {
    styles_reader *reader = context;
    if (depth == 2 && xml_is(tag->name, "numFmts"))
        reader->section = IN_FORMATS;
    else if (depth == 2)
        reader->section = xml_is(tag->name, "cellXfs") ? IN_CELL_STYLES : IN_OTHER;
    if (depth != 3 || reader->section == IN_OTHER)
        return true;
    if (reader->format_ids.size == MAX_STYLES * sizeof(uint32_t))
        return dv_fail(reader->error, DV_ERROR_LIMIT, "the workbook is over the limit of %d styles",
                       MAX_STYLES);
    uint32_t id = 0;
    xml_parse_index(xml_find(tag, "numFmtId"), &id);
    if (reader->section == IN_CELL_STYLES)
        return dv_buffer_append(&reader->format_ids, &id, sizeof id) ||
               dv_fail_memory(reader->error);
    custom_format custom = {id, xlsx_style_of_code(xml_find(tag, "formatCode"))};
    return dv_buffer_append(&reader->customs, &custom, sizeof custom) ||
           dv_fail_memory(reader->error);
}

static int compare_ids(const void *left, const void *right) {
    const custom_format *first = left;
    const custom_format *second = right;
    return (first->id > second->id) - (first->id < second->id);
}

static bool resolve_styles(styles_reader *reader, dv_buffer *styles) {
    size_t n_customs = reader->customs.size / sizeof(custom_format);
    if (n_customs)
        qsort(reader->customs.data, n_customs, sizeof(custom_format), compare_ids);
    const uint32_t *ids = (const uint32_t *)(void *)reader->format_ids.data;
    for (size_t i = 0; i < reader->format_ids.size / sizeof *ids; i++) {
        custom_format key = {.id = ids[i]};
        const custom_format *custom =
            n_customs ? bsearch(&key, reader->customs.data, n_customs, sizeof key, compare_ids)
                      : NULL;
        xlsx_style style = custom ? custom->style : xlsx_style_of_id(ids[i]);
        if (!dv_buffer_append(styles, &style, sizeof style))
            return dv_fail_memory(reader->error);
    }
    return true;
}

bool xlsx_read_styles(sheet_part *part, xlsx_shared *shared, dv_error *error) {
    static const xml_handler handler = {.start = on_start};
    styles_reader reader = {.error = error};
    bool ok = xml_read(part, &handler, &reader, error) && resolve_styles(&reader, &shared->styles);
    dv_buffer_free(&reader.customs);
    dv_buffer_free(&reader.format_ids);
    return ok;
}
