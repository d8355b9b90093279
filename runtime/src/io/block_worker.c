/* Fetching a block, cutting it between rows, and reading them. */
#include "io/block_worker.h"

#include "base/varint.h"
#include "text/ascii.h"

void dv_block_worker_init(dv_block_worker *worker, const dv_row_input *input, dv_store *store,
                          dv_arena *arena, const dv_options *options, dv_error *error) {
    dv_row_reader_init(&worker->reader, input, store, arena, options, error);
    worker->buffers = dv_source_buffers_make(&options->allocator);
    worker->first_row = dv_buffer_make(&options->allocator);
}

void dv_block_worker_release(dv_block_worker *worker) {
    dv_row_reader_release(&worker->reader);
    dv_source_buffers_free(&worker->buffers);
    dv_buffer_free(&worker->first_row);
}

bool dv_block_fetch(dv_block_worker *worker, size_t index) {
    const dv_row_input *input = worker->reader.input;
    const dv_source *source = input->source;
    dv_error *error = worker->reader.error;
    size_t offset = index * source->block_size;
    worker->index = index;
    worker->size = dv_source_block_size(source, index);
    if (input->framing->changes_bytes)
        worker->bytes = source->fill(source, offset, worker->size, &worker->buffers, error);
    else
        worker->bytes = dv_source_read(source, offset, worker->size, &worker->buffers, error);
    return worker->bytes != NULL;
}

/* Of a line that is past the limit already, it only matters whether it is blank. A stream's row is
 * never that long, since its length comes first. */
static bool extend_row(dv_buffer *row, const char *bytes, size_t size, size_t row_limit) {
    if (row->size <= DV_VARINT32_ROOM || row->size - DV_VARINT32_ROOM <= row_limit)
        return dv_buffer_append(row, bytes, size);
    const char *visible = dv_skip_spaces(bytes, bytes + size);
    return dv_buffer_append(row, visible, visible < bytes + size);
}

/* Moves the block's first `size` bytes to the unfinished row, which then is the worker's. */
static bool finish_row(dv_block_worker *worker, dv_buffer *row, size_t size) {
    if (!dv_buffer_append(row, worker->bytes, size) || !dv_buffer_reserve(row, DV_SOURCE_PADDING))
        return false;
    memset(row->data + row->size, 0, DV_SOURCE_PADDING);
    dv_buffer spare = worker->first_row;
    worker->first_row = *row;
    *row = spare;
    worker->bytes += size;
    worker->size -= size;
    return true;
}

/* False if out of memory. */
static bool cut(dv_block_worker *worker, dv_buffer *unfinished) {
    const dv_row_input *input = worker->reader.input;
    size_t row_limit = worker->reader.builder.options->max_row_bytes;
    bool is_last = worker->index + 1 == input->source->n_blocks;
    size_t size = worker->size;
    worker->first_row.size = 0;
    if (unfinished->size) {
        size_t rest = input->framing->rest_of_row(unfinished, worker->bytes, size, row_limit);
        if (rest > size && !is_last) {
            worker->size = 0;
            return extend_row(unfinished, worker->bytes, size, row_limit);
        }
        if (!finish_row(worker, unfinished, rest < size ? rest : size))
            return false;
    }
    if (is_last)
        return true;
    size = worker->size;
    worker->size = input->framing->whole_rows(worker->bytes, size, row_limit);
    return dv_buffer_append(unfinished, worker->bytes + worker->size, size - worker->size);
}

bool dv_block_cut(dv_block_worker *worker, dv_buffer *unfinished) {
    return cut(worker, unfinished) || dv_fail_memory(worker->reader.error);
}

bool dv_block_read(dv_block_worker *worker, unsigned threads) {
    dv_row_reader *reader = &worker->reader;
    const dv_source *source = reader->input->source;
    const dv_framing *framing = reader->input->framing;
    const dv_buffer *first_row = &worker->first_row;
    /* Rows take about as much memory as their text, or more. */
    reader->builder.arena->expected = (source->size - worker->index * source->block_size) / threads;
    bool ok = (!first_row->size || framing->read(reader, first_row->data, first_row->size)) &&
              framing->read(reader, worker->bytes, worker->size);
    reader->builder.arena->expected = 0;
    return ok;
}
