/* The fast path: one pass over a row, led by the schema, straight into the arena. It reports no
 * errors: whatever it does not expect, it declines, and the reader of record takes the row. */
#ifndef DV_JSON_FAST_PATH_H
#define DV_JSON_FAST_PATH_H

#include "message/message.h"

/* The fast path checks no bounds within a line; it stops at the newline, and may read this far
 * past. */
#define DV_FAST_PATH_PADDING 64U

/* Reads the rows of one input on one thread, learning how their keys are written and ordered. */
typedef struct dv_fast_path {
    const dv_message *type;
    dv_builder builder; /* without an error */
    const char *end;
    dv_arena learned; /* holds the plans */
    struct dv_fast_path_plan *row_plan;
    struct dv_fast_path_plan *plans;
    dv_buffer stack; /* the elements of unfinished lists */
    bool stack_failed;
} dv_fast_path;

/* Allocates nothing yet. `options` must outlive the fast path. */
dv_fast_path dv_fast_path_make(const dv_message *type, dv_arena *arena, const dv_options *options);
void dv_fast_path_release(dv_fast_path *fast_path);

/* Reads the line at *line and moves past its newline; or declines, returning NULL. The text up to
 * `end` is valid UTF-8, ends with a newline, and has DV_FAST_PATH_PADDING readable bytes after it.
 */
void *dv_fast_path_read(dv_fast_path *fast_path, const char **line, const char *end);

/* Whether the fast path has declined because the allocator refused. */
bool dv_fast_path_is_out_of_memory(const dv_fast_path *fast_path);

#endif
