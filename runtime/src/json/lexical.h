/* The syntax of JSON's numbers and escapes, for both readers. */
#ifndef DV_JSON_LEXICAL_H
#define DV_JSON_LEXICAL_H

#include <stddef.h>
#include <stdint.h>

/* The length of the JSON number that starts at `text`, or 0. */
size_t dv_json_number_length(const char *text, const char *end);

/* What dv_json_read_escape gives for half of a surrogate pair. */
#define DV_LONE_SURROGATE UINT32_MAX

/* Reads the escape whose backslash is at `text`. Returns its length, or 0 if it is malformed. */
size_t dv_json_read_escape(const char *text, const char *end, uint32_t *code_point);

#endif
