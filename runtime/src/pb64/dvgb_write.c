/* From a row stream to DVGB blocks. */
#include "base/error.h"
#include "base/os.h"
#include "pb64/dvgb.h"
#include "pb64/gzip.h"

static void store_u32(char *out, size_t value) {
    for (unsigned i = 0; i < 4; i++)
        out[i] = (char)(value >> 8 * i & 0xFF);
}

void dv_dvgb_write_header(char header[DV_DVGB_HEADER_SIZE], size_t count) {
    memcpy(header, DV_DVGB_MAGIC, sizeof DV_DVGB_MAGIC);
    header[DV_DVGB_VERSION_OFFSET] = DV_DVGB_VERSION;
    store_u32(header + DV_DVGB_BLOCK_SIZE_OFFSET, DV_DVGB_BLOCK_SIZE);
    store_u32(header + DV_DVGB_COUNT_OFFSET, count);
}

bool dv_dvgb_compress_block(const char *plain, size_t size, dv_buffer *block, dv_error *error) {
    static const char lengths[DV_DVGB_BLOCK_HEADER_SIZE] = {0};
    size_t start = block->size;
    if (!dv_buffer_append(block, lengths, sizeof lengths) || !dv_gzip_deflate(plain, size, block)) {
        block->size = start;
        return dv_fail_memory(error);
    }
    store_u32(block->data + start, size);
    store_u32(block->data + start + 4, block->size - start - sizeof lengths);
    return true;
}

typedef struct compression {
    const char *stream;
    size_t size;
    const dv_allocator *owner;
    dv_buffer *blocks; /* one that failed stays empty */
} compression;

static void compress_job(void *context, size_t index, const dv_allocator *allocator) {
    const compression *work = context;
    size_t start = index * DV_DVGB_BLOCK_SIZE;
    size_t left = work->size - start;
    dv_buffer block = dv_buffer_make(allocator);
    dv_dvgb_compress_block(work->stream + start,
                           left < DV_DVGB_BLOCK_SIZE ? left : DV_DVGB_BLOCK_SIZE, &block, NULL);
    block.allocator = *work->owner;
    work->blocks[index] = block;
}

dv_buffer *dv_dvgb_compress(const char *stream, size_t size, const dv_options *options,
                            size_t *count) {
    *count = size / DV_DVGB_BLOCK_SIZE + (size % DV_DVGB_BLOCK_SIZE != 0);
    compression work = {stream, size, &options->allocator, NULL};
    work.blocks = dv_alloc_array(work.owner, *count + 1, sizeof *work.blocks);
    if (!work.blocks)
        return NULL;
    dv_os_run_jobs(compress_job, &work, *count, options->threads, work.owner);
    for (size_t i = 0; i < *count; i++) {
        if (work.blocks[i].size == 0) {
            dv_dvgb_free_blocks(work.blocks, *count, work.owner);
            return NULL;
        }
    }
    return work.blocks;
}

void dv_dvgb_free_blocks(dv_buffer *blocks, size_t count, const dv_allocator *allocator) {
    for (size_t i = 0; i < count; i++)
        dv_buffer_free(&blocks[i]);
    dv_free(allocator, blocks);
}
