/* A data file (one table, exported): finding its format and its table, and loading its rows. */
#ifndef DV_IMPORT_DATA_FILE_H
#define DV_IMPORT_DATA_FILE_H

#include "import/data_format.h"
#include "import/imported_table.h"

typedef struct data_file {
    const char *path;
    dv_buffer text; /* the caller releases it */
    const data_format *format;
} data_file;

/* "-" is standard input. False after reporting. */
bool data_file_read(const import_options *options, const char *path, data_file *file);

/* The folder that a game would give to Bootstrap_LoadDirectory for this file. */
const char *data_file_folder(const char *path);

/* The table that the file's own name means. */
table_match data_file_named_table(const import_options *options, const dv_schema_set *set,
                                  const char *path);

/* The one table of all these files: by --table, their names, an asset's m_Name, or as the only one
 * that there is or that takes their rows. NULL after reporting that it must be named. */
const dv_table_schema *data_files_table(const import_options *options, const dv_schema_set *set,
                                        const data_file *files, size_t count);

/* Adds the file's rows as an indexed table, and reports each bad one. */
imported_table *data_file_load(const import_options *options, const data_file *file,
                               const dv_table_schema *schema, table_list *tables);

/* Says that options->audience does not get the table which options->table, the file's name or its
 * asset names. NULL if that is not so. `file` may have only a path. */
const char *data_file_explain_left_out(const import_options *options, const data_file *file);

#endif
