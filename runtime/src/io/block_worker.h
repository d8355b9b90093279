/* One thread's work on one block: it fetches the block into a buffer of its own, cuts it between
 * rows, and reads those. Blocks must be cut in order, one at a time: each cut finishes the row that
 * the one before left unfinished. */
#ifndef DV_IO_BLOCK_WORKER_H
#define DV_IO_BLOCK_WORKER_H

#include "io/row_reader.h"

/* It must stay where it is. */
typedef struct dv_block_worker {
    dv_row_reader reader;
    dv_source_buffers buffers;
    size_t index;
    const char *bytes; /* of the block; once it is cut, only its whole rows */
    size_t size;
    dv_buffer first_row; /* one that started in an earlier block */
} dv_block_worker;

/* As dv_row_reader_init. The functions that return bool fill `error` on failure. */
void dv_block_worker_init(dv_block_worker *worker, const dv_row_input *input, dv_store *store,
                          dv_arena *arena, const dv_options *options, dv_error *error);
void dv_block_worker_release(dv_block_worker *worker);

bool dv_block_fetch(dv_block_worker *worker, size_t index);

/* `unfinished` goes from cut to cut, with the start of a row. It has the workers' allocator. */
bool dv_block_cut(dv_block_worker *worker, dv_buffer *unfinished);

/* `threads` is how many share the rest of the input. */
bool dv_block_read(dv_block_worker *worker, unsigned threads);

#endif
