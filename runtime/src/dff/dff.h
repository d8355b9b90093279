/* DFF as the JSON reader and the devian command use it: from a cell's text to a field. */
#ifndef DV_DFF_DFF_H
#define DV_DFF_DFF_H

#include "message/message.h"
#include "text/span.h"

/* Parses `text`, checks it against `field` of `type`, and sets that field of `message` unless the
 * text means unset. `depth` counts `message` and the messages around it. Times without an offset
 * are in builder->options->time_zone. The error's path starts below `field`. */
bool dv_dff_read_field(const dv_builder *builder, const dv_message *type, const dv_field *field,
                       void *message, const char *text, size_t size, unsigned depth);

/* The same for one element of a list, or a map's value, where unset is an error. */
bool dv_dff_read_value(const dv_builder *builder, const dv_field *field, void *slot,
                       const char *text, size_t size, unsigned depth);

/* Whether one value of the field is typed as key=value pairs. */
static inline bool dv_dff_has_members(const dv_field *field) {
    return field->kind == DV_KIND_MESSAGE &&
           (field->message->role == DV_ROLE_PLAIN || field->message->role == DV_ROLE_MAP_ENTRY);
}

/* Refuses to set `field` while another member of its oneof is set. The error has no path. */
bool dv_dff_check_oneof(const dv_message *type, const dv_field *field, const void *message,
                        dv_error *error);

/* Converts the text of a value that has no members, free of quotes and escapes, into its slot. */
bool dv_dff_convert(const dv_builder *builder, const dv_field *field, dv_span text, void *slot);

/* Refuses options that ask for DFF in a build that leaves it out. */
bool dv_dff_check_options(const dv_options *options, dv_error *error);

#endif
