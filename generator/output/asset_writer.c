/* A queue of DVGB blocks, and the threads that compress them. */
#include "output/asset_writer.h"

#include "pb64/pb64.h"

#include <pthread.h>
#include <stdlib.h>

/* Past so many waiting blocks for each thread, the reader compresses too: that bounds the memory.
 */
enum { MOST_WAITING = 2 };

struct asset_packer {
    dv_buffer stream; /* rows that fill no block yet */
    pthread_t *workers;
    size_t n_workers;
    size_t threads;

    pthread_mutex_t lock; /* of all below */
    pthread_cond_t changed;
    dv_buffer *blocks; /* plain from n_taken on; compressed, or being so, before it */
    size_t n_blocks;
    size_t n_taken;
    bool is_closed;
};

asset_packer *packer_new(unsigned threads) {
    asset_packer *packer = keep(1, sizeof *packer);
    packer->threads = threads;
    packer->workers = keep(threads, sizeof *packer->workers);
    need_memory(pthread_mutex_init(&packer->lock, NULL) == 0 &&
                pthread_cond_init(&packer->changed, NULL) == 0);
    return packer;
}

/* Called with the lock, which it gives up while it works. */
static void compress_next(asset_packer *packer) {
    size_t index = packer->n_taken++;
    dv_buffer plain = packer->blocks[index];
    pthread_mutex_unlock(&packer->lock);
    dv_buffer packed = {0};
    need_memory(dv_dvgb_compress_block(plain.data, plain.size, &packed, NULL));
    dv_buffer tight = {0};
    need_memory(dv_buffer_append(&tight, packed.data, packed.size));
    dv_buffer_free(&packed);
    dv_buffer_free(&plain);
    pthread_mutex_lock(&packer->lock);
    packer->blocks[index] = tight;
}

static void *work(void *context) {
    asset_packer *packer = context;
    pthread_mutex_lock(&packer->lock);
    while (packer->n_taken < packer->n_blocks || !packer->is_closed) {
        if (packer->n_taken < packer->n_blocks)
            compress_next(packer);
        else
            pthread_cond_wait(&packer->changed, &packer->lock);
    }
    pthread_mutex_unlock(&packer->lock);
    return NULL;
}

static void queue_block(asset_packer *packer, const char *bytes, size_t size) {
    dv_buffer plain = {0};
    need_memory(dv_buffer_append(&plain, bytes, size));
    pthread_mutex_lock(&packer->lock);
    *PUSH(packer->blocks, packer->n_blocks) = plain;
    pthread_cond_signal(&packer->changed);
    if (size == DV_DVGB_BLOCK_SIZE && packer->n_workers + 1 < packer->threads &&
        pthread_create(&packer->workers[packer->n_workers], NULL, work, packer) == 0)
        packer->n_workers++;
    if (packer->n_blocks - packer->n_taken > MOST_WAITING * packer->n_workers)
        compress_next(packer);
    pthread_mutex_unlock(&packer->lock);
}

void packer_add(asset_packer *packer, const char *row, size_t size) {
    dv_buffer *stream = &packer->stream;
    need_memory(dv_stream_append(stream, row, size, NULL));
    size_t queued = 0;
    for (; stream->size - queued >= DV_DVGB_BLOCK_SIZE; queued += DV_DVGB_BLOCK_SIZE)
        queue_block(packer, stream->data + queued, DV_DVGB_BLOCK_SIZE);
    if (queued) {
        stream->size -= queued;
        memmove(stream->data, stream->data + queued, stream->size);
    }
}

static void close_queue(asset_packer *packer, bool drop_waiting) {
    pthread_mutex_lock(&packer->lock);
    packer->is_closed = true;
    if (drop_waiting)
        packer->n_taken = packer->n_blocks;
    pthread_cond_broadcast(&packer->changed);
    pthread_mutex_unlock(&packer->lock);
    work(packer);
    for (; packer->n_workers > 0; packer->n_workers--)
        pthread_join(packer->workers[packer->n_workers - 1], NULL);
}

void packer_finish(asset_packer *packer, const char *name, dv_buffer *out) {
    if (packer->stream.size)
        queue_block(packer, packer->stream.data, packer->stream.size);
    close_queue(packer, false);
    need_memory(dv_blocks_to_asset(packer->blocks, packer->n_blocks, name, out, NULL));
}

void packer_free(asset_packer *packer) {
    if (!packer)
        return;
    close_queue(packer, true);
    for (size_t i = 0; i < packer->n_blocks; i++)
        dv_buffer_free(&packer->blocks[i]);
    dv_buffer_free(&packer->stream);
    pthread_cond_destroy(&packer->changed);
    pthread_mutex_destroy(&packer->lock);
}
