/* What export and check share: from the sheets of a call to checked tables. */
#ifndef DV_CLI_PIPELINE_H
#define DV_CLI_PIPELINE_H

#include "import/imported_table.h"
#include "output/encoder.h"

typedef struct project {
    dv_schema_set *set; /* NULL if the .proto files have errors */
    sheet_list sheets;
    table_list tables;
    table_files *files; /* of each sheet whose domain is known, skipped ones too */
    size_t n_files;
    size_t n_skipped;
} project;

/* Loads the schemas and reads the sheets, reporting all that is wrong but for references. */
void project_read(project *work, const command_call *call, const text_list *paths,
                  bool makes_files);
void project_free(project *work);

#endif
