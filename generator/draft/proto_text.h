/* Writing the lines of a .proto, in which users' text stays text. */
#ifndef DV_DRAFT_PROTO_TEXT_H
#define DV_DRAFT_PROTO_TEXT_H

#include "import/catalog.h"

/* One line; `origin` is NULL if no cell is its cause. */
void proto_line(memory_proto *draft, const report_place *origin, const char *format, ...)
    DV_PRINTF(3, 4);

/* " [a, b]", or "" for none. */
const char *proto_options(const text_list *options);

/* A // line for each line of `text`. */
void proto_comment(memory_proto *draft, const char *indent, const char *text);

/* Literals. */
const char *proto_string(const char *text);
const char *proto_number(double value);

/* `text` with _ for each character that a name cannot hold; NULL if it is not all ASCII. */
const char *proto_name_part(const char *text);

#endif
