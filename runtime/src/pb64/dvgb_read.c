/* From a DVGB container to its row stream. Every length is checked before memory is taken on its
 * word, and then the blocks are inflated straight into their places. */
#include "base/error.h"
#include "base/os.h"
#include "pb64/dvgb.h"
#include "pb64/gzip.h"
#include "pb64/stream.h"
#include "pb64/varint.h"

/* A stream this large, and this many times its container's size, is screened first. */
#define SCREENED_SIZE ((size_t)32 << 20)
#define SCREENED_RATIO 32U

/* No loaded row takes less memory than an empty message and the pointer to it. */
#define SMALLEST_ROW (sizeof(ProtobufCMessage) + sizeof(void *))

typedef struct block {
    const char *member;
    size_t member_size;
    size_t plain_size;
    dv_gzip_status status;
} block;

typedef struct container {
    const char *bytes;
    size_t size;
    const dv_options *options;
    dv_error *error;
    size_t count;
    size_t stream_size;
    block *blocks;
    char *stream;
} container;

static size_t load_u32(const char *bytes) {
    const uint8_t *in = (const uint8_t *)bytes;
    return (uint32_t)in[0] | (uint32_t)in[1] << 8 | (uint32_t)in[2] << 16 | (uint32_t)in[3] << 24;
}

static bool read_header(container *dvgb) {
    if (dvgb->size > DV_DVGB_VERSION_OFFSET &&
        dvgb->bytes[DV_DVGB_VERSION_OFFSET] != DV_DVGB_VERSION)
        return dv_fail(dvgb->error, DV_ERROR_FORMAT,
                       "DVGB version %d is not supported; expected version %d",
                       (uint8_t)dvgb->bytes[DV_DVGB_VERSION_OFFSET], DV_DVGB_VERSION);
    if (dvgb->size < DV_DVGB_HEADER_SIZE)
        return dv_fail(dvgb->error, DV_ERROR_FORMAT, "the DVGB header is cut off");
    size_t block_size = load_u32(dvgb->bytes + DV_DVGB_BLOCK_SIZE_OFFSET);
    if (block_size != DV_DVGB_BLOCK_SIZE)
        return dv_fail(dvgb->error, DV_ERROR_FORMAT,
                       "DVGB block size %zu is not supported; expected %d", block_size,
                       DV_DVGB_BLOCK_SIZE);
    dvgb->count = load_u32(dvgb->bytes + DV_DVGB_COUNT_OFFSET);
    return true;
}

static bool fail_block(const container *dvgb, size_t index, const char *fault) {
    return dv_fail(dvgb->error, DV_ERROR_FORMAT, "DVGB block %zu of %zu: %s", index + 1,
                   dvgb->count, fault);
}

static bool check_status(const container *dvgb, size_t index, dv_gzip_status status) {
    switch (status) {
    case DV_GZIP_OK:
        return true;
    case DV_GZIP_MEMORY:
        return dv_fail_memory(dvgb->error);
    case DV_GZIP_CRC:
        return fail_block(dvgb, index, "the CRC does not match; the data is damaged");
    case DV_GZIP_CUT:
        return fail_block(dvgb, index, "wrong gzip length: the gzip member is cut off");
    case DV_GZIP_LENGTH:
        return fail_block(dvgb, index,
                          "wrong uncompressed length: the gzip member has a different length");
    case DV_GZIP_TRAILING:
        return fail_block(dvgb, index, "wrong gzip length: extra bytes after the gzip member");
    default:
        return fail_block(dvgb, index, "the gzip data is damaged");
    }
}

/* Reads the lengths of the block at *at, and moves past the block. */
static bool read_block(const container *dvgb, size_t index, size_t *at, block *out) {
    size_t left = dvgb->size - *at;
    if (left < DV_DVGB_BLOCK_HEADER_SIZE)
        return fail_block(dvgb, index, "missing: the data is cut off, or the block count is wrong");
    const char *lengths = dvgb->bytes + *at;
    *out = (block){lengths + DV_DVGB_BLOCK_HEADER_SIZE, load_u32(lengths + 4), load_u32(lengths),
                   DV_GZIP_OK};
    if (out->plain_size > DV_DVGB_BLOCK_SIZE)
        return fail_block(dvgb, index,
                          "wrong uncompressed length: it is larger than the block size");
    if (out->member_size > left - DV_DVGB_BLOCK_HEADER_SIZE)
        return fail_block(dvgb, index, "the data is cut off, or the gzip length is wrong");
    *at += DV_DVGB_BLOCK_HEADER_SIZE + out->member_size;
    if (out->plain_size < DV_DVGB_BLOCK_SIZE && index + 1 < dvgb->count)
        return fail_block(dvgb, index,
                          *at == dvgb->size
                              ? "the data ends here: it is cut off, or the block count is wrong"
                              : "wrong uncompressed length: only the last block may be shorter");
    if (out->member_size < DV_GZIP_MIN_SIZE ||
        out->member_size < out->plain_size / DV_GZIP_MAX_RATIO)
        return fail_block(dvgb, index,
                          "wrong length: there are too few gzip bytes for a block of this size");
    return true;
}

/* Checks the chain of blocks, and records it once dvgb->blocks has room. */
static bool walk_blocks(container *dvgb) {
    size_t at = DV_DVGB_HEADER_SIZE;
    dvgb->stream_size = 0;
    for (size_t i = 0; i < dvgb->count; i++) {
        block next = {0};
        if (!read_block(dvgb, i, &at, &next))
            return false;
        if (next.plain_size > dvgb->options->max_table_bytes - dvgb->stream_size)
            return dv_fail_table_size(dvgb->error, dvgb->options->max_table_bytes);
        dvgb->stream_size += next.plain_size;
        if (dvgb->blocks)
            dvgb->blocks[i] = next;
    }
    return at == dvgb->size ||
           dv_fail(dvgb->error, DV_ERROR_FORMAT, "extra bytes after the last DVGB block: %zu",
                   dvgb->size - at);
}

static dv_gzip_status inflate_block(const block *source, char *plain,
                                    const dv_allocator *allocator) {
    return dv_gzip_inflate(source->member, source->member_size, plain, source->plain_size,
                           allocator);
}

/* A view of the stream that is one block wide. */
typedef struct window {
    char *bytes;
    size_t size;
    size_t to_skip; /* what is left of the current row */
    size_t rows;
} window;

/* Passes over rows, and keeps only what may be the start of a length that the block cuts. */
static bool screen_window(const container *dvgb, window *view) {
    const dv_options *options = dvgb->options;
    const size_t most_rows = options->max_table_bytes / SMALLEST_ROW;
    const char *at = view->bytes;
    const char *end = at + view->size;
    for (;;) {
        size_t skipped = view->to_skip < (size_t)(end - at) ? view->to_skip : (size_t)(end - at);
        at += skipped;
        view->to_skip -= skipped;
        if (end - at < DV_VARINT32_ROOM)
            break;
        if (++view->rows > most_rows)
            return dv_fail_table_size(dvgb->error, options->max_table_bytes);
        if (!dv_stream_read_length(&at, end, options->max_row_bytes, &view->to_skip, dvgb->error))
            return dv_error_at(dvgb->error, "row", view->rows);
    }
    view->size = (size_t)(end - at);
    memmove(view->bytes, at, view->size);
    return true;
}

/* Finds damage, and rows past a limit, in the memory of one block. */
static bool screen(const container *dvgb) {
    const dv_allocator *allocator = &dvgb->options->allocator;
    window view = {.bytes = dv_alloc(allocator, DV_VARINT32_ROOM + DV_DVGB_BLOCK_SIZE)};
    if (!view.bytes)
        return dv_fail_memory(dvgb->error);
    bool ok = true;
    for (size_t i = 0; ok && i < dvgb->count; i++) {
        dv_gzip_status status = inflate_block(&dvgb->blocks[i], view.bytes + view.size, allocator);
        view.size += dvgb->blocks[i].plain_size;
        ok = check_status(dvgb, i, status) && screen_window(dvgb, &view);
    }
    dv_free(allocator, view.bytes);
    return ok;
}

static void inflate_job(void *context, size_t index, const dv_allocator *allocator) {
    const container *dvgb = context;
    block *source = &dvgb->blocks[index];
    source->status = inflate_block(source, dvgb->stream + index * DV_DVGB_BLOCK_SIZE, allocator);
}

static bool inflate_all(container *dvgb, dv_buffer *stream) {
    if (dvgb->stream_size > SCREENED_SIZE && dvgb->stream_size / SCREENED_RATIO > dvgb->size &&
        !screen(dvgb))
        return false;
    if (!dv_buffer_reserve(stream, dvgb->stream_size))
        return dv_fail_memory(dvgb->error);
    dvgb->stream = stream->data;
    dv_os_run_jobs(inflate_job, dvgb, dvgb->count, dvgb->options->threads,
                   &dvgb->options->allocator);
    for (size_t i = 0; i < dvgb->count; i++) {
        if (!check_status(dvgb, i, dvgb->blocks[i].status))
            return false;
    }
    stream->size = dvgb->stream_size;
    return true;
}

bool dv_dvgb_read(const char *bytes, size_t size, const dv_options *options, dv_buffer *stream,
                  dv_error *error) {
    container dvgb = {.bytes = bytes, .size = size, .options = options, .error = error};
    if (!read_header(&dvgb) || !walk_blocks(&dvgb))
        return false;
    dvgb.blocks = dv_alloc_array(&options->allocator, dvgb.count + 1, sizeof *dvgb.blocks);
    if (!dvgb.blocks)
        return dv_fail_memory(error);
    bool ok = walk_blocks(&dvgb) && inflate_all(&dvgb, stream);
    dv_free(&options->allocator, dvgb.blocks);
    return ok;
}
