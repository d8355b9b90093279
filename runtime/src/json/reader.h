/* The JSON reader of record: takes any text, through jansson, and reports every error. */
#ifndef DV_JSON_READER_H
#define DV_JSON_READER_H

#include "message/message.h"

/* A dialect, as json/mapping.h describes it. NULL is Devian's own JSON. */
typedef struct dv_mapping dv_mapping;

/* Builds a message from one JSON object. NULL on failure, with a path but no line in the error. */
void *dv_json_read_row(const dv_builder *builder, const dv_mapping *mapping, const dv_message *type,
                       const char *text, size_t size);

#endif
