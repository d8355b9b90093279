/* One row's JSON as a jansson tree that loses nothing. jansson keeps no number's text, merges
 * repeated keys, and cannot say which field a bad string is in; so a pass over the text disguises
 * those three first, and the functions here take the disguises off. */
#ifndef DV_JSON_TREE_H
#define DV_JSON_TREE_H

#include "message/message.h"

#include <jansson.h>

typedef struct dv_json_tree {
    json_t *root;
    /* About the first bad string, if its code is not DV_OK. The row must then be refused. */
    dv_error bad_string;
} dv_json_tree;

/* Parses one object, whose brackets may nest `spare_depth` deeper than the limit. On success the
 * caller releases tree->root with json_decref. */
bool dv_json_parse(dv_json_tree *tree, const char *text, size_t size, const dv_options *options,
                   unsigned spare_depth, dv_error *error);

/* The same for a value of any type. */
bool dv_json_parse_value(dv_json_tree *tree, const char *text, size_t size,
                         const dv_options *options, unsigned spare_depth, dv_error *error);

typedef enum dv_json_type {
    DV_JSON_NULL,
    DV_JSON_BOOL,
    DV_JSON_NUMBER,
    DV_JSON_STRING,
    DV_JSON_BAD_STRING,
    DV_JSON_ARRAY,
    DV_JSON_OBJECT
} dv_json_type;

typedef struct dv_json_value {
    dv_json_type type;
    const char *text; /* a string's content, or how a number, bool or null was written */
    size_t size;
    json_t *node;
} dv_json_value;

dv_json_value dv_json_view(json_t *node);

/* The key at a jansson iterator, as a string or a bad string. Keys come in the order written. */
dv_json_value dv_json_key(void *iterator);

static inline bool dv_json_text_is(dv_json_value value, const char *text) {
    return value.size == strlen(text) && memcmp(value.text, text, value.size) == 0;
}

/* Appends a value that has no bad string as compact JSON. False if out of memory. */
bool dv_json_append_value(dv_buffer *out, dv_json_value value);

#endif
