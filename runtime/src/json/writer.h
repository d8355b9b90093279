/* Rows to compact JSON. */
#ifndef DV_JSON_WRITER_H
#define DV_JSON_WRITER_H

#include "json/reader.h"

/* One of a row's own keys, for a caller that chooses their order and names. */
typedef struct dv_json_column {
    const dv_field *field;
    const char *key;
    bool null_when_unset;
} dv_json_column;

/* Writes rows of one type, with their keys prepared once. For one thread at a time. */
typedef struct dv_json_writer dv_json_writer;

/* With NULL `columns`, writes every field in declaration order. `options` are resolved, and must
 * outlive the writer. NULL if out of memory. */
dv_json_writer *dv_json_writer_new(const dv_message *type, const dv_mapping *mapping,
                                   const dv_json_column *columns, size_t n_columns,
                                   const dv_options *options);
void dv_json_writer_free(dv_json_writer *writer);

/* Appends one row, without a line end. On failure `out` keeps its size, and the error has a path
 * but no line. */
bool dv_json_write_row(dv_json_writer *writer, const void *row, dv_buffer *out, dv_error *error);

/* Why the rows that were written so far may not load again. */
typedef struct dv_json_risks {
    const char *advice; /* NULL, or the dialect changed something that a load checks */
    bool calls_codec;   /* whose values may be nested deeper than the row */
} dv_json_risks;

dv_json_risks dv_json_writer_risks(const dv_json_writer *writer);

/* Appends UTF-8 text in quotes, escaped as JSON.stringify does. False if out of memory. */
bool dv_json_append_string(dv_buffer *out, const char *text, size_t size);

#endif
