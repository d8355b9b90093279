/* DFF as the JSON reader and the devian command use it: from a cell's text to a field. */
#ifndef DV_DFF_DFF_H
#define DV_DFF_DFF_H

#include "message/message.h"

/* Parses `text`, checks it against `field` of `type`, and sets that field of `message` unless the
 * text means unset. `depth` counts `message` and the messages around it. Times without an offset
 * are in builder->options->time_zone. The error's path starts below `field`. */
bool dv_dff_read_field(const dv_builder *builder, const dv_message *type, const dv_field *field,
                       void *message, const char *text, size_t size, unsigned depth);

/* The same for one element of a list, or a map's value, where unset is an error. */
bool dv_dff_read_value(const dv_builder *builder, const dv_field *field, void *slot,
                       const char *text, size_t size, unsigned depth);

#endif
