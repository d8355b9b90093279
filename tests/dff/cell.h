/* Reads a cell into a field of Sample's Everything, and tells the outcome as text. */
#ifndef TESTS_DFF_CELL_H
#define TESTS_DFF_CELL_H

#include <devian/dff.h>

/* The value as JSON, "unset", or "error: " and the message; cut short if long. */
typedef struct outcome {
    dv_error_code code;
    char text[1400];
} outcome;

const dv_field *field_named(const char *name);

/* In one call, as sheets and allow_dff_text do, and by the three public steps. */
outcome read_at_once(const char *field, const char *text, const dv_options *options);
outcome read_in_steps(const char *field, const char *text, const dv_options *options);

#endif
