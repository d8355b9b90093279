/* Each worker takes a block, fetches it into a buffer of its own, and reads its rows. Between the
 * two it has its turn, in the order of the blocks: it finishes the row that the block before left
 * unfinished, and leaves its own unfinished row for the next. One thread does the same, alone. */
#include "io/block_reader.h"

#include "io/row_reader.h"
#include "pb64/varint.h"
#include "text/ascii.h"

/* The rows of one block, when several threads read. */
typedef struct part {
    dv_store store;
    size_t lines;
    dv_error_code outcome;
} part;

typedef struct reading {
    dv_store *store;
    const dv_row_input *input;
    dv_buffer unfinished; /* the start of a row that goes on in the next block */
    part *parts;
} reading;

typedef struct worker {
    reading *shared;
    dv_row_reader reader;
    dv_source_buffers buffers;
    const char *bytes; /* of the block; after the turn, only its whole rows */
    size_t size;
    dv_buffer first_row; /* one that started in an earlier block */
} worker;

static void start_worker(worker *self, reading *shared, dv_arena *arena, const dv_options *options,
                         dv_error *error) {
    self->shared = shared;
    dv_row_reader_init(&self->reader, shared->input, shared->store, arena, options, error);
    self->buffers = dv_source_buffers_make(&options->allocator);
    self->first_row = dv_buffer_make(&options->allocator);
}

static void end_worker(worker *self) {
    dv_row_reader_release(&self->reader);
    dv_source_buffers_free(&self->buffers);
    dv_buffer_free(&self->first_row);
}

static bool fetch_block(worker *self, size_t index) {
    const dv_row_input *input = self->shared->input;
    const dv_source *source = input->source;
    size_t offset = index * source->block_size;
    self->size = dv_source_block_size(source, index);
    if (input->framing->changes_bytes)
        self->bytes = source->fill(source, offset, self->size, &self->buffers, self->reader.error);
    else
        self->bytes =
            dv_source_read(source, offset, self->size, &self->buffers, self->reader.error);
    return self->bytes != NULL;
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
static bool finish_row(worker *self, size_t size) {
    dv_buffer *row = &self->shared->unfinished;
    if (!dv_buffer_append(row, self->bytes, size) || !dv_buffer_reserve(row, DV_SOURCE_PADDING))
        return false;
    memset(row->data + row->size, 0, DV_SOURCE_PADDING);
    dv_buffer spare = self->first_row;
    self->first_row = *row;
    *row = spare;
    self->bytes += size;
    self->size -= size;
    return true;
}

/* The worker's turn. False if out of memory. */
static bool cut_block(worker *self, size_t index) {
    const dv_row_input *input = self->shared->input;
    const dv_framing *framing = input->framing;
    dv_buffer *unfinished = &self->shared->unfinished;
    size_t row_limit = self->reader.builder.options->max_row_bytes;
    bool is_last = index + 1 == input->source->n_blocks;
    size_t size = self->size;
    self->first_row.size = 0;
    if (unfinished->size) {
        size_t rest = framing->rest_of_row(unfinished, self->bytes, size, row_limit);
        if (rest > size && !is_last) {
            self->size = 0;
            return extend_row(unfinished, self->bytes, size, row_limit);
        }
        if (!finish_row(self, rest < size ? rest : size))
            return false;
    }
    if (is_last)
        return true;
    size = self->size;
    self->size = framing->whole_rows(self->bytes, size, row_limit);
    return dv_buffer_append(unfinished, self->bytes + self->size, size - self->size);
}

static bool read_block_rows(worker *self, size_t index, unsigned threads) {
    const dv_row_input *input = self->shared->input;
    dv_row_reader *reader = &self->reader;
    /* Rows take about as much memory as their text, or more. */
    reader->builder.arena->expected =
        (input->source->size - index * input->source->block_size) / threads;
    bool ok = (!self->first_row.size ||
               input->framing->read(reader, self->first_row.data, self->first_row.size)) &&
              input->framing->read(reader, self->bytes, self->size);
    reader->builder.arena->expected = 0;
    return ok;
}

static bool read_alone(reading *shared, dv_error *error) {
    dv_store *store = shared->store;
    worker self;
    start_worker(&self, shared, &store->arena, &store->table->options, error);
    bool ok = true;
    for (size_t i = 0; ok && i < shared->input->source->n_blocks; i++)
        ok = fetch_block(&self, i) && (cut_block(&self, i) || dv_fail_memory(error)) &&
             read_block_rows(&self, i, 1);
    end_worker(&self);
    return ok;
}

/* The parts together must not take much more than the table limit. */
static size_t share_of_limit(const worker *self) {
    const dv_options *options = self->reader.builder.options;
    size_t size = self->first_row.size + self->size;
    double share =
        (double)options->max_table_bytes / (double)self->shared->input->source->size * (double)size;
    return share < (double)options->max_table_bytes ? (size_t)share : options->max_table_bytes;
}

/* `like` is the worker's last part, or NULL. */
static bool read_part(worker *self, size_t index, const part *like) {
    dv_row_reader *reader = &self->reader;
    const dv_options *options = reader->builder.options;
    part *own = &self->shared->parts[index];
    dv_arena *arena = reader->builder.arena;
    size_t share = share_of_limit(self);
    arena->max_bytes += share < SIZE_MAX - arena->max_bytes ? share : 0;
    /* On the stack, where no other thread's writes share its cache lines. */
    dv_store store = own->store;
    store.arena.allocator = options->allocator;
    reader->store = &store;
    reader->line = 0;
    size_t guess = like && self->size ? like->store.count + like->store.count / 8 : 0;
    bool ok = dv_store_reserve(&store, guess, true, reader->error) &&
              read_block_rows(self, index, options->threads);
    reader->store = NULL;
    store.arena.allocator = store.table->options.allocator;
    own->store = store;
    own->lines = reader->line;
    return ok;
}

static void read_parts(void *context, dv_job_queue *queue, const dv_allocator *allocator) {
    reading *shared = context;
    dv_options options = shared->store->table->options;
    options.allocator = *allocator;
    dv_arena arena = dv_arena_make(&options);
    arena.max_bytes = 0;
    dv_error error;
    worker self;
    start_worker(&self, shared, &arena, &options, &error);
    part *last = NULL;
    for (size_t index; dv_jobs_take(queue, &index); last = &shared->parts[index]) {
        bool ok = fetch_block(&self, index);
        dv_jobs_begin_turn(queue, index);
        shared->unfinished.allocator = *allocator;
        ok = ok && (cut_block(&self, index) || dv_fail_memory(&error));
        dv_jobs_end_turn(queue);
        if (!ok || !read_part(&self, index, last)) {
            shared->parts[index].outcome = error.code;
            dv_jobs_cancel(queue);
        }
    }
    end_worker(&self);
    if (last)
        dv_arena_merge(&last->store.arena, &arena);
}

static dv_error_code join_parts(dv_store *store, part *parts, size_t count) {
    dv_error_code outcome = DV_OK;
    size_t rows = 0;
    for (size_t i = 0; i < count; i++) {
        rows += parts[i].store.count;
        if (outcome == DV_OK || parts[i].outcome == DV_ERROR_MEMORY)
            outcome = parts[i].outcome;
    }
    dv_error error;
    if (outcome == DV_OK && !dv_store_reserve(store, rows, true, &error))
        outcome = error.code;
    for (size_t i = 0, lines = 0; i < count; lines += parts[i++].lines) {
        if (outcome == DV_OK)
            dv_store_append_all(store, &parts[i].store, lines);
        dv_store_release(&parts[i].store);
    }
    bool is_too_large = outcome == DV_OK && store->arena.held > store->arena.max_bytes;
    return is_too_large ? DV_ERROR_LIMIT : outcome;
}

static dv_error_code read_on_threads(dv_store *store, dv_row_input input) {
    const dv_options *options = &store->table->options;
    size_t count = input.source->n_blocks;
    input.reporter = NULL;
    reading shared = {.store = store,
                      .input = &input,
                      .parts = dv_alloc_array(&options->allocator, count, sizeof(part))};
    if (!shared.parts)
        return DV_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++)
        shared.parts[i] = (part){.store = dv_store_make(store->table, store->unit)};
    dv_os_run_workers(read_parts, &shared, count, options->threads, &options->allocator);
    dv_free(&options->allocator, shared.unfinished.data);
    dv_error_code outcome = join_parts(store, shared.parts, count);
    dv_free(&options->allocator, shared.parts);
    return outcome;
}

bool dv_read_rows(dv_store *store, const dv_row_input *input, dv_error *error) {
    const dv_options *options = &store->table->options;
    const dv_source *source = input->source;
    store->unit = input->framing->unit;
    if (options->threads > 1 && source->n_blocks > 1 && source->size >= 2 * DV_SOURCE_BLOCK) {
        dv_error_code outcome = read_on_threads(store, *input);
        if (outcome == DV_OK || outcome == DV_ERROR_MEMORY)
            return outcome == DV_OK || dv_fail_memory(error);
        /* One thread reads it again, so that the fault is the one that it would have found. */
        dv_store_release(store);
    }
    reading shared = {store, input, dv_buffer_make(&options->allocator), NULL};
    bool ok = read_alone(&shared, error);
    dv_buffer_free(&shared.unfinished);
    return ok;
}
