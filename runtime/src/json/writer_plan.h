/* What the writer prepares for each message type, the first time that it meets one. */
#ifndef DV_JSON_WRITER_PLAN_H
#define DV_JSON_WRITER_PLAN_H

#include "json/form.h"
#include "json/output.h"
#include "json/writer.h"

/* Keys and enum names are copied in blocks of this size, and stored with room for that. */
#define DV_LITERAL_BLOCK 16U

/* Text that is ready to copy. */
typedef struct dv_literal {
    const char *text;
    size_t size;
} dv_literal;

/* How to write one value. */
typedef struct dv_write_value {
    dv_form form;
    const dv_field *field;
    struct dv_write_plan *plan; /* of a message or an enum, once one has been met */
    /* A value that a dialect converts looks like a message that has not been met, so that only the
     * slow path has to ask. */
    const struct dv_converter *converter;
    const dv_field *owner;
    struct dv_write_value *inner; /* the value without that converter; or the one in a wrapper */
} dv_write_value;

typedef struct dv_write_step {
    dv_literal key; /* ,"name": */
    /* The field is set if the pointer at `offset` is not `unset`, or else by its presence. */
    uint32_t offset;
    uint32_t presence_offset;
    uint32_t presence;
    const void *unset;
    /* Whether there is more to decide if it is not. A dialect's steps never look set. */
    bool is_conditional;
    unsigned presence_flags; /* dv_presence_flag */
    dv_write_value value;
    dv_write_value *map_key; /* if a dialect converts it */
    dv_write_value element;  /* of a list, or a map's value */
} dv_write_step;

typedef struct dv_write_plan {
    size_t count;
    dv_write_step *steps; /* of a message */
    dv_literal *names;    /* of an enum: in quotes, by number, for the numbers from 0 to count */
    const void *type;
    struct dv_write_plan *next;
} dv_write_plan;

struct dv_json_writer {
    dv_output output;
    const dv_options *options;
    dv_arena arena;    /* holds the plans */
    dv_buffer scratch; /* text being put together, also by converters */
    const dv_mapping *mapping;
    dv_json_risks risks;
    dv_field row_field; /* the row, as if it were a field's value */
    dv_write_value row;
    dv_write_plan *plans;
};

/* The plan of a field's nested message or enum. NULL if out of memory, with the error filled. */
dv_write_plan *dv_write_plan_for(dv_json_writer *writer, const dv_field *field);

#endif
