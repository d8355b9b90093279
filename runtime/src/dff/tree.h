/* The stages behind dff.h and devian/dff.h: text to a tree, and the tree to a message. */
#ifndef DV_DFF_TREE_H
#define DV_DFF_TREE_H

#include "dff/dff.h"
#include "dff/scan.h"

#include <devian/dff.h>

/* What is expected at a place in the text. */
typedef struct dv_dff_target {
    const dv_field *field; /* NULL: whatever the punctuation suggests */
    bool is_element;       /* one item of the field's list */
    bool no_objects;       /* without a field: take a=b as text */
    unsigned depth;        /* the messages and maps around it */
} dv_dff_target;

/* Parses all that is left to the scanner into a zeroed `value`. */
bool dv_dff_parse_all(dv_dff_scanner *scanner, dv_dff_target target, dv_dff_value *value);

/* From a tree that was parsed for a field, into that field, or into one value's slot. */
bool dv_dff_build_field(const dv_builder *builder, const dv_dff_value *value,
                        const dv_message *type, void *message);
bool dv_dff_build_slot(const dv_builder *builder, const dv_dff_value *value, void *slot);

/* A Timestamp or a Duration, whichever `type` is, into a message slot. */
bool dv_dff_convert_time(const dv_builder *builder, const dv_message *type, dv_span text,
                         void *slot);

/* Puts a member's step in front of the error's path. Returns false. */
bool dv_dff_error_in_member(dv_error *error, const dv_message *type, const dv_dff_value *child);

#endif
