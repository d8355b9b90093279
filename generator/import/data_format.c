/* The formats that a table's file can have. */
#include "import/data_format.h"

#include "import/imported_table.h"
#include "import/strings/chunks.h"
#include "internal_api.h"

static const data_format baboon_hex = {"baboon", DV_FILE_NDJSON, NULL, &dv_baboon_hex_mapping,
                                       NULL};
static const data_format baboon_wrapped_hex = {"baboon-wrapped", DV_FILE_NDJSON, NULL,
                                               &dv_baboon_wrapped_hex_mapping, NULL};

/* The first for a container is the one that detection gives. */
static const data_format formats[] = {
    {"ndjson", DV_FILE_NDJSON, dv_table_save_json, NULL, NULL},
    {"asset", DV_FILE_ASSET, dv_table_save_asset, NULL, NULL},
    {"base64", DV_FILE_BASE64, dv_table_save_base64, NULL, NULL},
    {"baboon", DV_FILE_NDJSON, NULL, &dv_baboon_mapping, &baboon_hex},
    {"baboon-wrapped", DV_FILE_NDJSON, NULL, &dv_baboon_wrapped_mapping, &baboon_wrapped_hex},
    {"hyve", DV_FILE_NDJSON, NULL, &dv_hyve_mapping, NULL},
    {"protojson", DV_FILE_NDJSON, NULL, &dv_protojson_mapping, NULL},
};

const data_format *format_named(const char *name, bool hex_bytes, const char *asked_by) {
    const char *names = NULL;
    dv_nearest nearest = {.text = name, .size = strlen(name)};
    for (size_t i = 0; i < DV_COUNT(formats); i++) {
        if (same_text(name, formats[i].name))
            return hex_bytes && formats[i].with_hex ? formats[i].with_hex : &formats[i];
        dv_nearest_offer(&nearest, formats[i].name);
        names = names ? alloc_format("%s, %s", names, formats[i].name) : formats[i].name;
    }
    report_error(NULL, DV_ERROR_ARGUMENT, "unknown format \"%s\"%s; %s takes %s", name,
                 dv_nearest_phrase(&nearest).text, asked_by, names);
    return NULL;
}

const data_format *format_detect(const char *path, const dv_buffer *text) {
    dv_file_format container = dv_detect_format(path, text->data, text->size);
    const data_format *format = formats;
    while (format->container != container)
        format++;
    return format;
}

/* Moves past `token` and the spaces before it, if it comes next. */
static bool take_token(const char **at, const char *token) {
    const char *start = *at + strspn(*at, " \t\r\n");
    if (strncmp(start, token, strlen(token)) != 0)
        return false;
    *at = start + strlen(token);
    return true;
}

static bool starts_as_hyve(const char *at, const dv_message *row) {
    static const char *const parts[][2] = {{"value", "{"}, {"meta", "{"}, {"scope", "["}};
    take_token(&at, "\xEF\xBB\xBF");
    if (!take_token(&at, "{"))
        return false;
    for (size_t i = 0; i < DV_COUNT(parts); i++) {
        const char *key = parts[i][0];
        if (take_token(&at, alloc_format("\"%s\"", key)))
            return take_token(&at, ":") && take_token(&at, parts[i][1]) &&
                   !dv_message_find_field(row, key, strlen(key));
    }
    return false;
}

const data_format *format_detect_hyve(const dv_buffer *text, const dv_message *row) {
    if (!starts_as_hyve(text->data, row))
        return NULL;
    const data_format *format = formats;
    while (format->mapping != &dv_hyve_mapping)
        format++;
    return format;
}

static bool writes_again(const data_format *format, const dv_store *store, const dv_buffer *text,
                         const dv_message *row, const dv_options *options) {
    dv_json_writer *writer = dv_json_writer_new(row, format->mapping, NULL, 0, options);
    need_memory(writer != NULL);
    dv_buffer line = {0};
    dv_error error;
    const char *at = text->data;
    bool is_same = true;
    for (size_t i = 0; is_same && i < store->count; i++) {
        line.size = 0;
        is_same = dv_json_write_row(writer, store->rows[i], &line, &error);
        append(&line, "");
        is_same = is_same && take_token(&at, line.data);
    }
    dv_buffer_free(&line);
    dv_json_writer_free(writer);
    return is_same;
}

const data_format *format_that_wrote(const dv_buffer *text, const dv_table_schema *schema,
                                     const dv_options *options) {
    const data_format *found = NULL;
    for (const data_format *format = formats; !found && format < formats + DV_COUNT(formats);
         format++) {
        if (format->container != DV_FILE_NDJSON)
            continue;
        table_list trials = {0};
        dv_store *store = &table_list_add(&trials, schema, options)->store;
        dv_error error;
        if (format_read(format, store, text, NULL, &error) &&
            (!format->mapping || writes_again(format, store, text, schema->row, options)))
            found = format;
        table_list_free(&trials);
    }
    return found;
}

bool format_read(const data_format *format, dv_store *store, const dv_buffer *text,
                 const dv_reporter *reporter, dv_error *error) {
    if (dv_holds_texts(store->view.schema->row) && !format->mapping)
        return dv_store_read_strings(store, format->container, text->data, text->size, reporter,
                                     error);
    return dv_store_read(store, format->container, format->mapping, text->data, text->size,
                         reporter, error);
}

bool format_write(const data_format *format, const dv_table *table, dv_buffer *out,
                  dv_error *error) {
    const dv_table_schema *schema = dv_table_get_schema(table);
    if (dv_holds_texts(schema->row) && format->container != DV_FILE_NDJSON) {
        out->size = 0;
        append_chunks(dv_table_all(table), format->container == DV_FILE_ASSET ? schema->name : NULL,
                      out);
        return true;
    }
    return format->save ? format->save(table, out, error)
                        : dv_table_save_lines(table, format->mapping, out, error);
}
