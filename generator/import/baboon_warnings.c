/* Finding what a load of Baboon ignored or may have misread. */
#include "import/baboon_warnings.h"

#include "support/report.h"

typedef struct ignored_keys {
    size_t rows;
    dv_error first;
} ignored_keys;

static bool count_row(void *context, const dv_error *error) {
    ignored_keys *ignored = context;
    if (ignored->rows++ == 0)
        ignored->first = *error;
    return true;
}

/* The text has loaded, so all that a strict load can refuse is an unknown key. */
static void warn_of_ignored_keys(const dv_mapping *strict, const dv_buffer *text,
                                 const imported_table *imported, const dv_options *options) {
    ignored_keys ignored = {0};
    dv_reporter reporter = {.report = count_row, .context = &ignored};
    table_list trials = {0};
    dv_store *store = &table_list_add(&trials, imported->schema, options)->store;
    dv_store_read(store, DV_FILE_NDJSON, strict, text->data, text->size, &reporter, NULL);
    table_list_free(&trials);
    if (ignored.rows == 0)
        return;
    const dv_error *first = &ignored.first;
    report_warning(&(report_place){.file = imported->path, .line = first->line},
                   "%s%s%s; Baboon ignores unknown keys, so values were lost in %s. Fix the keys "
                   "or the schema, or add --allow-unknown-fields",
                   first->path, first->path[0] ? ": " : "", first->reason,
                   plural(ignored.rows, "row"));
}

typedef struct hex_search {
    size_t values;     /* that are not empty */
    dv_buffer example; /* the last one, as the file has it */
} hex_search;

static bool could_be_hex(hex_search *search, const ProtobufCBinaryData *bytes) {
    if (bytes->len == 0)
        return true;
    search->values++;
    search->example.size = 0;
    need_memory(dv_stream_to_base64((const char *)bytes->data, bytes->len, &search->example, NULL));
    for (size_t i = 0; i < search->example.size; i++) {
        if (dv_hex_value(search->example.data[i]) < 0)
            return false;
    }
    return true;
}

static bool all_could_be_hex(hex_search *search, const dv_message *type, const void *message) {
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        if ((field->kind != DV_KIND_BYTES && field->kind != DV_KIND_MESSAGE) ||
            !dv_field_is_set(type, field, message))
            continue;
        bool is_list = dv_field_is_repeated(field);
        size_t count = is_list ? dv_list_count(field, message) : 1;
        for (size_t i = 0; i < count; i++) {
            const void *slot =
                is_list ? dv_list_slot(field, message, i) : dv_field_slot(field, message);
            if (field->kind == DV_KIND_BYTES
                    ? !could_be_hex(search, slot)
                    : !all_could_be_hex(search, field->message, dv_slot_pointer(slot)))
                return false;
        }
    }
    return true;
}

static void warn_of_hex(const imported_table *imported) {
    hex_search search = {0};
    bool is_all_hex = true;
    for (size_t i = 0; is_all_hex && i < imported->store.count; i++)
        is_all_hex = all_could_be_hex(&search, imported->schema->row, imported->store.rows[i]);
    if (is_all_hex && search.values)
        report_warning(
            &(report_place){.file = imported->path},
            "bytes were read as base64, but every value could also be hex, such as %s. Baboon's "
            "programs write hex: if one of them made this file, add --hex-bytes",
            dv_quote(search.example.data, search.example.size).text);
    dv_buffer_free(&search.example);
}

void baboon_warn_of_losses(const data_format *format, const dv_buffer *text,
                           const imported_table *imported, const dv_options *options) {
    const dv_mapping *strict = dv_strict_mapping(format->mapping);
    if (strict && !options->allow_unknown_fields)
        warn_of_ignored_keys(strict, text, imported, options);
    if (format->with_hex)
        warn_of_hex(imported);
}
