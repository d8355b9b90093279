/* A queue of DVGB blocks, and the threads that compress them. */
#include "output/asset_writer.h"

#include "internal_api.h"
#include "output/earlier_asset.h"
#include "support/os.h"

#include <stdlib.h>

/* Past so many waiting blocks for each thread, the caller compresses too, to bound the memory. */
enum { MAX_WAITING = 2 };

struct asset_writer {
    dv_buffer stream; /* rows that fill no block yet */
    earlier_asset earlier;
    os_thread **workers;
    size_t n_workers;
    size_t threads;

    os_lock *lock;     /* of all below */
    dv_buffer *blocks; /* plain from n_taken on; compressed, or being so, before it */
    size_t n_blocks;
    size_t n_taken;
    bool is_closed;
};

asset_writer *asset_writer_new(const dv_options *options, const char *earlier_path) {
    unsigned threads = options->threads;
    asset_writer *writer = alloc(1, sizeof *writer);
    writer->earlier = earlier_asset_read(earlier_path, options->max_table_bytes);
    writer->threads = threads;
    writer->workers = alloc(threads, sizeof *writer->workers);
    writer->lock = os_lock_new();
    need_memory(writer->lock != NULL);
    return writer;
}

/* Called with the lock, which it gives up while it works. */
static void compress_next(asset_writer *writer) {
    size_t index = writer->n_taken++;
    dv_buffer plain = writer->blocks[index];
    os_lock_release(writer->lock);
    dv_buffer packed = {0};
    dv_span block = earlier_asset_block(&writer->earlier, index, &plain);
    if (!block.size) {
        need_memory(dv_dvgb_compress_block(plain.data, plain.size, &packed, NULL));
        block = (dv_span){packed.data, packed.size};
    }
    dv_buffer tight = {0};
    need_memory(dv_buffer_append(&tight, block.text, block.size));
    dv_buffer_free(&packed);
    dv_buffer_free(&plain);
    os_lock_acquire(writer->lock);
    writer->blocks[index] = tight;
}

static void work(void *context) {
    asset_writer *writer = context;
    os_lock_acquire(writer->lock);
    while (writer->n_taken < writer->n_blocks || !writer->is_closed) {
        if (writer->n_taken < writer->n_blocks)
            compress_next(writer);
        else
            os_lock_wait(writer->lock);
    }
    os_lock_release(writer->lock);
}

static void queue_block(asset_writer *writer, const char *bytes, size_t size) {
    dv_buffer plain = {0};
    need_memory(dv_buffer_append(&plain, bytes, size));
    os_lock_acquire(writer->lock);
    *PUSH(writer->blocks, writer->n_blocks) = plain;
    os_lock_notify_all(writer->lock);
    if (size == DV_DVGB_BLOCK_SIZE && writer->n_workers + 1 < writer->threads) {
        os_thread *worker = os_thread_start(work, writer);
        if (worker)
            writer->workers[writer->n_workers++] = worker;
    }
    if (writer->n_blocks - writer->n_taken > MAX_WAITING * writer->n_workers)
        compress_next(writer);
    os_lock_release(writer->lock);
}

void asset_writer_add(asset_writer *writer, const char *row, size_t size) {
    dv_buffer *stream = &writer->stream;
    need_memory(dv_stream_append(stream, row, size, NULL));
    size_t queued = 0;
    for (; stream->size - queued >= DV_DVGB_BLOCK_SIZE; queued += DV_DVGB_BLOCK_SIZE)
        queue_block(writer, stream->data + queued, DV_DVGB_BLOCK_SIZE);
    if (queued) {
        stream->size -= queued;
        memmove(stream->data, stream->data + queued, stream->size);
    }
}

static void close_queue(asset_writer *writer, bool drop_waiting) {
    os_lock_acquire(writer->lock);
    writer->is_closed = true;
    if (drop_waiting)
        writer->n_taken = writer->n_blocks;
    os_lock_notify_all(writer->lock);
    os_lock_release(writer->lock);
    work(writer);
    for (; writer->n_workers > 0; writer->n_workers--)
        os_thread_join(writer->workers[writer->n_workers - 1]);
}

void asset_writer_finish(asset_writer *writer, const char *name, dv_buffer *out) {
    if (writer->stream.size)
        queue_block(writer, writer->stream.data, writer->stream.size);
    close_queue(writer, false);
    need_memory(dv_blocks_to_asset(writer->blocks, writer->n_blocks, name, out, NULL));
}

void asset_writer_free(asset_writer *writer) {
    if (!writer)
        return;
    close_queue(writer, true);
    for (size_t i = 0; i < writer->n_blocks; i++)
        dv_buffer_free(&writer->blocks[i]);
    dv_buffer_free(&writer->stream);
    earlier_asset_free(&writer->earlier);
    os_lock_free(writer->lock);
}
