/* What --watch keeps of one reading from its last good round, so that the next round reads only the
 * tables whose sheets have changed, and checks them against all the others. */
#ifndef DV_CLI_KEPT_TABLES_H
#define DV_CLI_KEPT_TABLES_H

#include "cli/export_run.h"
#include "support/inputs.h"

/* Starts as {0}. Its arrays are in the memory of the round that made it, and point into the
 * pipelines of that round and of earlier ones. */
typedef struct kept_tables {
    input_notes files;
    struct kept_part *parts;
    size_t n_parts;
    const pipeline *first; /* the first with the schemas that still hold */
} kept_tables;

/* Reads and checks what has changed since `kept`. `notes` has the versions of the sheets' files.
 * Returns what is to be kept if the round succeeds; read->work.content then lists the files of all
 * tables, so that none is pruned. */
kept_tables kept_tables_update(const kept_tables *kept, export_read *read, input_notes notes);

/* After a good round: frees the rows and the open files that only `before` or `work` needed. */
void kept_tables_release(const kept_tables *before, const kept_tables *after, pipeline *work);

/* Whether it points into the pipeline, which must then not be freed. */
bool kept_tables_need(const kept_tables *kept, const pipeline *work);

#endif
