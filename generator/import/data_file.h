/* A table's file: finding its format and its table, and loading its rows. */
#ifndef DV_IMPORT_DATA_FILE_H
#define DV_IMPORT_DATA_FILE_H

#include "import/data_format.h"
#include "import/imported_table.h"

typedef struct data_file {
    const char *path;
    dv_buffer text; /* the caller releases it */
    const data_format *format;
} data_file;

/* Whether the call has a --proto and a --from that is known, if any. Else reports a bad call. */
bool data_call_is_valid(const command_call *call);

/* "-" is standard input. False after reporting. */
bool data_file_read(const command_call *call, const char *path, data_file *file);

/* The folder that a game would give to Bootstrap_LoadDirectory for this file. */
const char *data_file_folder(const char *path);

/* The table that the file's own name means. */
table_match data_file_named_table(const command_call *call, const dv_schema_set *set,
                                  const char *path);

/* The one table of all these files: by --table, their names, an asset's m_Name, or as the only one
 * that there is or that takes their rows. NULL after reporting a bad call. */
const dv_table_schema *data_files_table(const command_call *call, const dv_schema_set *set,
                                        const data_file *files, size_t count);

/* Adds the file's rows as an indexed source, and reports each bad one. */
imported_table *data_file_load(const command_call *call, const data_file *file,
                               const dv_table_schema *schema, table_list *tables);

#endif
