/* Warnings about data that lies where the header or its titles should be. */
#ifndef DV_SHEET_HEADER_DOUBTS_H
#define DV_SHEET_HEADER_DOUBTS_H

#include "sheet/header.h"

/* `row_type` may be NULL. */
void sheet_warn_of_header(const sheet_top *top, const sheet_header *header,
                          const dv_message *row_type, const sheet_reporter *reporter);

/* Warns of each filled cell of `row` whose column is not read, unless its name starts with #.
 * `names` is the whole row that holds the header's names. */
void sheet_warn_of_unread(const sheet_row *names, const sheet_header *header, const sheet_row *row,
                          const sheet_reporter *reporter);

#endif
