/* What the files that write a draft share. Only for this folder. */
#ifndef DV_DRAFT_DRAFTER_H
#define DV_DRAFT_DRAFTER_H

#include "draft/draft.h"

typedef struct drafter {
    draft_request request;
    const char *package;
    memory_proto body;
    text_list strings; /* the string tables that it declares */
    text_list imports;
    text_list enums; /* that gen: makes */
} drafter;

drafter draft_start(const draft_request *request);

/* Adds the package, the imports and the file's options to `draft`, and then moves the body there.
 */
void draft_finish(drafter *d, memory_proto *draft);

/* The sheet of this table that no --proto declares, broken or not; or NULL. */
const input_sheet *draft_find_sheet(const drafter *d, const char *name);

/* A sheet's message has its table's name, or that with Row after it where the name is taken: a
 * sheet Rarity may well make the enum Rarity. */
const char *draft_message_name(const drafter *d, const input_sheet *sheet);

/* The enum or table of this name in the file that is being replaced, or NULL. Letter case and
 * underscores may have changed. */
const dv_schema_type *draft_earlier_type(drafter *d, const char *name, bool is_enum);

/* What a --proto declares under a name that a header uses; NULL if nothing or several things. */
const dv_schema_type *draft_declared_type(const drafter *d, const char *name);

/* Whether a --proto declares this enum in the draft's own domain. */
bool is_declared_enum(const drafter *d, const char *name);

/* A column's type as a .proto writes it, with its import noted. An unknown type is reported,
 * and the column becomes one of text. */
const char *draft_column_type(drafter *d, input_sheet *sheet, sheet_column *column);

/* Adds the options that a column of a four-row header gives its field, each as "name = value". */
void draft_column_options(drafter *d, input_sheet *sheet, const sheet_column *column,
                          text_list *options);

/* The enums that the sheet's gen: options make. */
void draft_enums(drafter *d, input_sheet *sheet);

void draft_import(drafter *d, const char *file);
void draft_enum(drafter *d, input_sheet *sheet, size_t key_column);
void draft_message(drafter *d, input_sheet *sheet);

#endif
