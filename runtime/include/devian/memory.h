/* Memory that the runtime gives to callers: buffers and arenas. */
#ifndef DEVIAN_MEMORY_H
#define DEVIAN_MEMORY_H

#include "api.h"
#include "options.h"

DV_BEGIN_DECLS

/* Output. Starts as {0}. A call that succeeds replaces its content; one that fails changes nothing.
 */
typedef struct dv_buffer {
    char *data; /* NUL-terminated */
    size_t size;
    size_t capacity;        /* private */
    dv_allocator allocator; /* private */
} dv_buffer;

/* Releases the content and empties the buffer, which can be used again. Accepts NULL. */
DV_API void dv_buffer_free(dv_buffer *buffer);

/* Owns messages and values that are built outside a table. For one thread at a time. */
typedef struct dv_arena dv_arena;

/* NULL if out of memory. The arena holds at most options->max_table_bytes. */
DV_API dv_arena *dv_arena_new(const dv_options *options);

/* Releases the arena and all that was built in it. Accepts NULL. */
DV_API void dv_arena_free(dv_arena *arena);

DV_END_DECLS

#endif
