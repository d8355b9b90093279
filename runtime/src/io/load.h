/* From a file's text to a store's rows, each checked alone. Indexing and committing come after. */
#ifndef DV_IO_LOAD_H
#define DV_IO_LOAD_H

#include "table/store.h"
#include "json/reader.h"

typedef enum dv_file_format { DV_FILE_NDJSON, DV_FILE_BASE64, DV_FILE_ASSET } dv_file_format;

/* Tells the formats apart by content, and by the ending of `path` where that leaves doubt. */
dv_file_format dv_detect_format(const char *path, const char *text, size_t size);

/* Reads a table's file of any format, unless it is too long for options->max_table_bytes. */
bool dv_read_table_file(const char *path, const dv_options *options, dv_buffer *out,
                        dv_error *error);

/* Appends the rows of `text` to an empty store. `mapping` applies to NDJSON only. A reporter gets
 * each bad row, which is then left out; false means that reading could not go on. */
bool dv_store_read(dv_store *store, dv_file_format format, const dv_mapping *mapping,
                   const char *text, size_t size, const dv_reporter *reporter, dv_error *error);

/* The same for plain NDJSON, without linking the other formats. */
bool dv_store_read_lines(dv_store *store, const char *text, size_t size,
                         const dv_reporter *reporter, dv_error *error);

/* The same for a file of any format, up to the first bad row. The error does not name the file. */
bool dv_store_read_file(dv_store *store, const char *path, dv_error *error);

/* As dv_table_load_json, in a dialect that the table's options do not name. */
bool dv_table_load_lines(dv_table *table, const dv_mapping *mapping, const char *text, size_t size,
                         dv_load_mode mode, dv_error *error);

#endif
