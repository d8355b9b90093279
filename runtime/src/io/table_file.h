/* A table's file as a source of text, with its format. */
#ifndef DV_IO_TABLE_FILE_H
#define DV_IO_TABLE_FILE_H

#include "base/source.h"
#include "io/load.h"

/* `text` points at the struct, which must stay where it is. */
typedef struct dv_table_file {
    dv_source text;
    dv_file_format format;
    dv_os_file handle;
    dv_source_buffers buffers;
} dv_table_file;

/* Fails as dv_read_table_file does. On success the caller closes the file. */
bool dv_table_file_open(dv_table_file *file, const char *path, const dv_options *options,
                        dv_error *error);
void dv_table_file_close(dv_table_file *file);

#endif
