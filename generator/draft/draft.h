/* A draft: the .proto that four-row headers describe. */
#ifndef DV_DRAFT_DRAFT_H
#define DV_DRAFT_DRAFT_H

#include "import/input_sheet.h"

#define DEFAULT_TIME_ZONE "+09:00"
#define DRAFT_NAME "devian-sheets.proto"

/* How a draft starts. Files of every release are known by it, so it must not change. */
#define DRAFT_MARK "// Written by `devian schema`"

typedef struct draft_request {
    const import_options *options;
    const dv_schema_set *set; /* of the --proto files */
    sheet_list *sheets;       /* those without a table are drafted */

    /* The file that is being replaced, if there is one: as `set` has it, if a --proto imports it,
     * and in a set of its own. */
    const dv_schema_file *replaced;
    const dv_schema_set *earlier_set;
    const dv_schema_file *earlier;
    text_list *kept_types; /* gets the full name of each earlier type whose numbers are kept */

    /* The draft serves only to read rows, so a ref may name a table that is not there. */
    bool is_for_rows;
} draft_request;

/* Whether a sheet is readable and lacks a schema. */
bool needs_draft(const input_sheet *sheet);

/* Fills a draft that has only its name. Reports what is wrong in the headers, and goes on as well
 * as it can, so that the other cells can be checked too. The caller releases the text. */
void draft_write(memory_proto *draft, const draft_request *request);

/* Gives each sheet without a schema the one that its header describes. *schemas is freed, and
 * replaced by a set that also has those; it stays if the draft has errors. Returns the draft, whose
 * text the caller releases. */
memory_proto draft_missing_schemas(const import_options *options, sheet_list *sheets,
                                   dv_schema_set **schemas);

#endif
