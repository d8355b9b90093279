/* One argument of diff or convert, whatever it is, as tables. */
#ifndef DV_CLI_TABLE_SOURCE_H
#define DV_CLI_TABLE_SOURCE_H

#include "cli/arguments.h"
#include "cli/pipeline.h"
#include "import/data_file.h"

typedef enum source_kind { SOURCE_DATA, SOURCE_CSV, SOURCE_WORKBOOK, SOURCE_FOLDER } source_kind;

/* Starts as {0}. */
typedef struct table_source {
    source_kind kind;
    const char *path;
    data_file file; /* if its name did not tell its kind */
    import_options options;
    pipeline work; /* has its tables */
} table_source;

/* The sources of one command, and their schemas. Starts as {0}. */
typedef struct source_list {
    table_source sources[2];
    size_t count;
    dv_schema_set *set;
    const char *table;    /* the only one to read, or NULL */
    const char *language; /* the only one that is wanted of a string table, or NULL */
} source_list;

/* Reads args->inputs, which are one or two. If one holds a single table, or --table names one, only
 * that table is read. Reports what is wrong. References are not checked. */
exit_status sources_read(source_list *list, command_args *args);

/* False for a language other than the wanted one. */
bool sources_want(const source_list *list, const imported_table *table);

void sources_free(source_list *list);

#endif
