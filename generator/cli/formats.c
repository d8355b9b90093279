/* The formats that a table's file can have. */
#include "formats.h"

#include "dialect/dialects.h"
#include "table/save.h"

/* The first for a container is the one that detection gives. */
static const data_format formats[] = {
    {"ndjson", DV_FILE_NDJSON, dv_table_save_json, NULL},
    {"asset", DV_FILE_ASSET, dv_table_save_asset, NULL},
    {"base64", DV_FILE_BASE64, dv_table_save_base64, NULL},
    {"baboon", DV_FILE_NDJSON, NULL, &dv_baboon_mapping},
    {"baboon-wrapped", DV_FILE_NDJSON, NULL, &dv_baboon_wrapped_mapping},
    {"hyve", DV_FILE_NDJSON, NULL, &dv_hyve_mapping},
    {"protojson", DV_FILE_NDJSON, NULL, &dv_protojson_mapping},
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

static bool starts_with_other_key(const dv_buffer *text, const char *key, const dv_message *row) {
    const char *start = keep_format("{\"%s\":{", key);
    return strncmp(text->data, start, strlen(start)) == 0 &&
           !dv_message_find_field(row, key, strlen(key));
}

const data_format *format_detect_dialect(const data_format *detected, const dv_buffer *text,
                                         const dv_message *row) {
    if (!starts_with_other_key(text, "value", row) && !starts_with_other_key(text, "meta", row))
        return detected;
    const data_format *format = formats;
    while (format->mapping != &dv_hyve_mapping)
        format++;
    return format;
}

bool format_read(const data_format *format, dv_store *store, const dv_buffer *text,
                 const dv_reporter *reporter, dv_error *error) {
    return dv_store_read(store, format->container, format->mapping, text->data, text->size,
                         reporter, error);
}

bool format_write(const data_format *format, const dv_table *table, dv_buffer *out,
                  dv_error *error) {
    return format->save ? format->save(table, out, error)
                        : dv_table_save_lines(table, format->mapping, out, error);
}
