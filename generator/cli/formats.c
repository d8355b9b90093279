/* The formats that a table's file can have. */
#include "formats.h"

/* The first for a container is the one that detection gives. */
static const data_format formats[] = {
    {"ndjson", DV_FILE_NDJSON, dv_table_save_json},
    {"asset", DV_FILE_ASSET, dv_table_save_asset},
    {"base64", DV_FILE_BASE64, dv_table_save_base64},
};

const data_format *format_named(const command_call *call, const char *flag, const char *name) {
    const char *names = NULL;
    dv_nearest nearest = {.text = name, .size = strlen(name)};
    for (size_t i = 0; i < DV_COUNT(formats); i++) {
        if (same_text(name, formats[i].name))
            return &formats[i];
        dv_nearest_offer(&nearest, formats[i].name);
        names = names ? keep_format("%s, %s", names, formats[i].name) : formats[i].name;
    }
    call_refuse(call, "unknown format \"%s\"%s; %s takes %s", name,
                dv_nearest_phrase(&nearest).text, flag, names);
    return NULL;
}

const data_format *format_detect(const char *path, const dv_buffer *text) {
    dv_file_format container = dv_detect_format(path, text->data, text->size);
    const data_format *format = formats;
    while (format->container != container)
        format++;
    return format;
}

bool format_read(const data_format *format, dv_store *store, const dv_buffer *text,
                 const dv_reporter *reporter, dv_error *error) {
    return dv_store_read(store, format->container, NULL, text->data, text->size, reporter, error);
}

bool format_write(const data_format *format, const command_call *call, const dv_table *table,
                  dv_buffer *out, dv_error *error) {
    (void)call;
    return format->save(table, out, error);
}
