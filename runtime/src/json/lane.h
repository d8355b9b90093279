/* The fast lane: one pass over a row, led by the schema, straight into the arena. It words no
 * errors: whatever it does not expect, it declines, and the reader of record takes the row. */
#ifndef DV_JSON_LANE_H
#define DV_JSON_LANE_H

#include "core/message.h"

/* The lane checks no bounds within a line; it stops at the newline, and may read this far past. */
#define DV_LANE_PADDING 64U

/* Reads the rows of one input on one thread, learning how their keys are spelled and ordered. */
typedef struct dv_lane {
    const dv_message *type;
    dv_builder builder; /* without an error */
    const char *end;
    dv_arena learned; /* holds the plans */
    struct dv_lane_plan *row_plan;
    struct dv_lane_plan *plans;
    dv_buffer stack; /* the elements of unfinished lists */
    bool stack_failed;
} dv_lane;

/* Allocates nothing yet. `options` must outlive the lane. */
dv_lane dv_lane_make(const dv_message *type, dv_arena *arena, const dv_options *options);
void dv_lane_release(dv_lane *lane);

/* Reads the line at *line and moves past its newline; or declines, returning NULL. The text up to
 * `end` is valid UTF-8, ends with a newline, and has DV_LANE_PADDING readable bytes after it. */
void *dv_lane_read(dv_lane *lane, const char **line, const char *end);

/* Whether the lane has declined because the allocator refused. */
bool dv_lane_is_out_of_memory(const dv_lane *lane);

#endif
