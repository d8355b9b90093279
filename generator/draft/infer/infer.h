/* A first .proto for sheets that have only a row of names, inferred from their cells. */
#ifndef DV_DRAFT_INFER_INFER_H
#define DV_DRAFT_INFER_INFER_H

#include "import/options.h"

typedef struct inferred_schema {
    dv_buffer text;
    size_t n_tables; /* that have a key */
    size_t n_rows;
    size_t n_doubts;
    text_list left_out; /* the files in which no sheet has a key */
} inferred_schema;

/* Reads the sheets in `files`, and reports what it is unsure of. Writes no file. The caller
 * releases the text, which is of no use once an error is reported. */
inferred_schema infer_schema(const import_options *options, const text_list *files);

#endif
