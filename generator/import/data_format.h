/* The formats that a table's file can have. */
#ifndef DV_IMPORT_DATA_FORMAT_H
#define DV_IMPORT_DATA_FORMAT_H

#include "internal_api.h"
#include "support/text.h"

typedef struct data_format {
    const char *name;
    dv_file_format container;
    bool (*save)(const dv_table *table, dv_buffer *out, dv_error *error);
    const dv_mapping *mapping;          /* of a dialect, which has no `save` */
    const struct data_format *with_hex; /* the same with bytes as hex, if there is one */
} data_format;

/* NULL after reporting that there is no such format. `asked_by` is for that error. */
const data_format *format_named(const char *name, bool hex_bytes, const char *asked_by);

const data_format *format_detect(const char *path, const dv_buffer *text);

/* Hyve, if the text starts as Hyve does and cannot be a `row`'s own JSON; else NULL. */
const data_format *format_detect_hyve(const dv_buffer *text, const dv_message *row);

/* NDJSON if the text loads as that; else the dialect that writes its rows just so; else NULL.
 * Loading is not proof enough, as the dialects take much that is a mistake in NDJSON. */
const data_format *format_that_wrote(const dv_buffer *text, const dv_table_schema *schema,
                                     const dv_options *options);

/* As dv_store_read. */
bool format_read(const data_format *format, dv_store *store, const dv_buffer *text,
                 const dv_reporter *reporter, dv_error *error);

/* Replaces the content of `out`. */
bool format_write(const data_format *format, const dv_table *table, dv_buffer *out,
                  dv_error *error);

#endif
