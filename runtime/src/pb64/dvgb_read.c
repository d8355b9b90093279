/* From a DVGB container to its row stream. Every length is checked before memory is taken on its
 * word, and a block is inflated only when it is read. */
#include "base/error.h"
#include "base/os.h"
#include "base/varint.h"
#include "pb64/dvgb.h"
#include "pb64/gzip.h"
#include "pb64/stream.h"

/* A stream this large, and this many times its container's size, is screened first. */
#define SCREENED_SIZE ((size_t)32 << 20)
#define SCREENED_RATIO 32U

/* No loaded row takes less memory than an empty message and the pointer to it. */
#define SMALLEST_ROW (sizeof(ProtobufCMessage) + sizeof(void *))

typedef struct dv_dvgb_block {
    size_t member_offset;
    size_t member_size;
    size_t plain_size;
} block;

/* A container that is being opened. */
typedef struct container {
    dv_stream_source *source;
    size_t size;
    size_t count;
    dv_source_buffers buffers;
    dv_error *error;
} container;

static size_t load_u32(const char *bytes) {
    const uint8_t *in = (const uint8_t *)bytes;
    return (uint32_t)in[0] | (uint32_t)in[1] << 8 | (uint32_t)in[2] << 16 | (uint32_t)in[3] << 24;
}

static bool read_header(container *dvgb, const char *header) {
    if (dvgb->size > DV_DVGB_VERSION_OFFSET && header[DV_DVGB_VERSION_OFFSET] != DV_DVGB_VERSION)
        return dv_fail(dvgb->error, DV_ERROR_FORMAT,
                       "DVGB version %d is not supported; expected version %d",
                       (uint8_t)header[DV_DVGB_VERSION_OFFSET], DV_DVGB_VERSION);
    if (dvgb->size < DV_DVGB_HEADER_SIZE)
        return dv_fail(dvgb->error, DV_ERROR_FORMAT, "the DVGB header is cut off");
    size_t block_size = load_u32(header + DV_DVGB_BLOCK_SIZE_OFFSET);
    if (block_size != DV_DVGB_BLOCK_SIZE)
        return dv_fail(dvgb->error, DV_ERROR_FORMAT,
                       "DVGB block size %zu is not supported; expected %d", block_size,
                       DV_DVGB_BLOCK_SIZE);
    dvgb->count = load_u32(header + DV_DVGB_COUNT_OFFSET);
    return true;
}

static bool fail_block(dv_error *error, size_t index, size_t count, const char *fault) {
    return dv_fail(error, DV_ERROR_FORMAT, "DVGB block %zu of %zu: %s", index + 1, count, fault);
}

static bool check_status(dv_gzip_status status, size_t index, size_t count, dv_error *error) {
    static const char *const faults[] = {
        [DV_GZIP_DAMAGED] = "the gzip data is damaged",
        [DV_GZIP_CRC] = "the CRC does not match; the data is damaged",
        [DV_GZIP_CUT] = "wrong gzip length: the gzip member is cut off",
        [DV_GZIP_LENGTH] = "wrong uncompressed length: the gzip member has a different length",
        [DV_GZIP_TRAILING] = "wrong gzip length: extra bytes after the gzip member"};
    if (status == DV_GZIP_MEMORY)
        return dv_fail_memory(error);
    return status == DV_GZIP_OK || fail_block(error, index, count, faults[status]);
}

/* What is wrong with a block's lengths, or NULL. */
static const char *fault_of_lengths(const container *dvgb, size_t index, const block *next) {
    size_t left = dvgb->size - next->member_offset;
    if (next->plain_size > DV_DVGB_BLOCK_SIZE)
        return "wrong uncompressed length: it is larger than the block size";
    if (next->member_size > left)
        return "the data is cut off, or the gzip length is wrong";
    if (next->plain_size < DV_DVGB_BLOCK_SIZE && index + 1 < dvgb->count)
        return next->member_size == left
                   ? "the data ends here: it is cut off, or the block count is wrong"
                   : "wrong uncompressed length: only the last block may be shorter";
    if (next->member_size < DV_GZIP_MIN_SIZE ||
        next->member_size < next->plain_size / DV_GZIP_MAX_RATIO)
        return "wrong length: there are too few gzip bytes for a block of this size";
    return NULL;
}

/* Reads the lengths of the block at `at`. */
static bool read_block(container *dvgb, size_t index, size_t at, block *out) {
    if (dvgb->size - at < DV_DVGB_BLOCK_HEADER_SIZE)
        return fail_block(dvgb->error, index, dvgb->count,
                          "missing: the data is cut off, or the block count is wrong");
    const char *lengths = dv_source_read(dvgb->source->bytes, at, DV_DVGB_BLOCK_HEADER_SIZE,
                                         &dvgb->buffers, dvgb->error);
    if (!lengths)
        return false;
    *out = (block){at + DV_DVGB_BLOCK_HEADER_SIZE, load_u32(lengths + 4), load_u32(lengths)};
    const char *fault = fault_of_lengths(dvgb, index, out);
    return !fault || fail_block(dvgb->error, index, dvgb->count, fault);
}

/* Checks the chain of blocks, and records it once the source has room for that. */
static bool walk_blocks(container *dvgb) {
    dv_stream_source *source = dvgb->source;
    size_t max_bytes = source->options->max_table_bytes;
    size_t at = DV_DVGB_HEADER_SIZE;
    source->rows.size = 0;
    for (size_t i = 0; i < dvgb->count; i++) {
        block next = {0};
        if (!read_block(dvgb, i, at, &next))
            return false;
        if (next.plain_size > max_bytes - source->rows.size)
            return dv_fail_table_size(dvgb->error, max_bytes);
        source->rows.size += next.plain_size;
        at = next.member_offset + next.member_size;
        if (source->blocks)
            source->blocks[i] = next;
    }
    return at == dvgb->size ||
           dv_fail(dvgb->error, DV_ERROR_FORMAT, "extra bytes after the last DVGB block: %zu",
                   dvgb->size - at);
}

/* `compressed` is for the block's gzip member. */
static bool inflate_block(const dv_stream_source *source, size_t index, char *plain,
                          dv_buffer *compressed, dv_error *error) {
    const block *wanted = &source->blocks[index];
    dv_source_buffers buffers = {.bytes = *compressed};
    const char *member =
        dv_source_read(source->bytes, wanted->member_offset, wanted->member_size, &buffers, error);
    *compressed = buffers.bytes;
    return member && check_status(dv_gzip_inflate(member, wanted->member_size, plain,
                                                  wanted->plain_size, &compressed->allocator),
                                  index, source->rows.n_blocks, error);
}

static char *fill(const dv_source *rows, size_t offset, size_t size, dv_source_buffers *buffers,
                  dv_error *error) {
    char *plain = dv_source_room(&buffers->bytes, size, error);
    bool ok = plain && inflate_block(rows->origin, offset / DV_DVGB_BLOCK_SIZE, plain,
                                     &buffers->compressed, error);
    return ok ? plain : NULL;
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
    const dv_options *options = dvgb->source->options;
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
static bool screen(container *dvgb) {
    const dv_stream_source *source = dvgb->source;
    window view = {.bytes = dv_source_room(&dvgb->buffers.bytes,
                                           DV_VARINT32_ROOM + DV_DVGB_BLOCK_SIZE, dvgb->error)};
    bool ok = view.bytes != NULL;
    for (size_t i = 0; ok && i < dvgb->count; i++) {
        ok = inflate_block(source, i, view.bytes + view.size, &dvgb->buffers.compressed,
                           dvgb->error);
        view.size += source->blocks[i].plain_size;
        ok = ok && screen_window(dvgb, &view);
    }
    return ok;
}

static bool open_container(container *dvgb, const char *header) {
    dv_stream_source *source = dvgb->source;
    if (!read_header(dvgb, header))
        return false;
    source->rows = (dv_source){
        .fill = fill, .origin = source, .block_size = DV_DVGB_BLOCK_SIZE, .n_blocks = dvgb->count};
    if (!walk_blocks(dvgb))
        return false;
    source->blocks = dv_alloc_array(&source->options->allocator, dvgb->count, sizeof(block));
    if (!source->blocks)
        return dv_fail_memory(dvgb->error);
    if (!walk_blocks(dvgb))
        return false;
    size_t size = source->rows.size;
    return size <= SCREENED_SIZE || size / SCREENED_RATIO <= dvgb->size || screen(dvgb);
}

bool dv_stream_source_open(dv_stream_source *source, const dv_source *bytes,
                           const dv_options *options, dv_error *error) {
    *source = (dv_stream_source){*bytes, bytes, options, NULL};
    container dvgb = {source, bytes->size, 0, dv_source_buffers_make(&options->allocator), error};
    size_t size = bytes->size < DV_DVGB_HEADER_SIZE ? bytes->size : DV_DVGB_HEADER_SIZE;
    const char *header = dv_source_read(bytes, 0, size, &dvgb.buffers, error);
    bool ok = header != NULL;
    if (ok && size >= strlen(DV_DVGB_MAGIC) &&
        memcmp(header, DV_DVGB_MAGIC, strlen(DV_DVGB_MAGIC)) == 0)
        ok = open_container(&dvgb, header);
    else if (ok && bytes->size > options->max_table_bytes)
        ok = dv_fail_table_size(error, options->max_table_bytes);
    dv_source_buffers_free(&dvgb.buffers);
    return ok;
}

void dv_stream_source_close(dv_stream_source *source) {
    dv_free(&source->options->allocator, source->blocks);
    source->blocks = NULL;
}

/* A container in memory, being inflated into one buffer. */
typedef struct inflation {
    const dv_stream_source *source;
    char *stream;
    bool ok;
    dv_error *error;
} inflation;

static void inflate_blocks(void *context, dv_job_queue *queue, const dv_allocator *allocator) {
    inflation *work = context;
    dv_buffer compressed = dv_buffer_make(allocator);
    for (size_t index; dv_jobs_take(queue, &index);) {
        dv_error fault;
        bool ok = inflate_block(work->source, index, work->stream + index * DV_DVGB_BLOCK_SIZE,
                                &compressed, &fault);
        /* In turn, so that the error is about the first bad block. */
        dv_jobs_begin_turn(queue, index);
        if (!ok && work->ok) {
            work->ok = dv_report(NULL, &fault, work->error);
            dv_jobs_cancel(queue);
        }
        dv_jobs_end_turn(queue);
    }
    dv_buffer_free(&compressed);
}

static bool inflate_all(const dv_stream_source *source, dv_buffer *stream, dv_error *error) {
    if (!dv_buffer_reserve(stream, source->rows.size))
        return dv_fail_memory(error);
    inflation work = {source, stream->data, true, error};
    dv_os_run_workers(inflate_blocks, &work, source->rows.n_blocks, source->options->threads,
                      &source->options->allocator);
    stream->size = work.ok ? source->rows.size : 0;
    return work.ok;
}

bool dv_stream_inflate(dv_buffer *bytes, const dv_options *options, dv_error *error) {
    dv_source in_memory = dv_source_of_memory(bytes->data, bytes->size);
    dv_buffer stream = dv_buffer_make(&options->allocator);
    dv_stream_source source;
    bool ok = dv_stream_source_open(&source, &in_memory, options, error);
    if (ok && source.blocks)
        ok = inflate_all(&source, &stream, error) &&
             (dv_buffer_move(&stream, bytes) || dv_fail_memory(error));
    dv_stream_source_close(&source);
    dv_buffer_free(&stream);
    return ok;
}
