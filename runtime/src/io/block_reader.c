/* One thread reads each block's rows straight into the store. Several threads read each block into
 * a part of its own, and take turns, in the blocks' order, to cut their blocks and to join the
 * finished parts to the store. */
#include "io/block_reader.h"

#include "io/block_worker.h"

/* Makes room for all rows at once, guessed from those of the first block, since an array that
 * doubles touches twice the memory. A wrong guess takes only a small part of the limit. */
static bool reserve_for_all(dv_store *store, size_t first_rows, const dv_source *source,
                            dv_error *error) {
    const size_t most = store->table->options.max_table_bytes / 1024;
    uint64_t guess = (uint64_t)first_rows * source->size / source->block_size;
    guess += guess / 16;
    return source->n_blocks == 1 ||
           dv_store_reserve(store, guess < most ? (size_t)guess : most, true, error);
}

static bool read_alone(dv_store *store, const dv_row_input *input, dv_error *error) {
    const dv_options *options = &store->table->options;
    dv_buffer unfinished = dv_buffer_make(&options->allocator);
    dv_block_worker worker;
    dv_block_worker_init(&worker, input, store, &store->arena, options, error);
    bool ok = true;
    for (size_t i = 0; ok && i < input->source->n_blocks; i++)
        ok = dv_block_fetch(&worker, i) && dv_block_cut(&worker, &unfinished) &&
             dv_block_read(&worker, 1) &&
             (i > 0 || reserve_for_all(store, store->count, input->source, error));
    dv_block_worker_release(&worker);
    dv_buffer_free(&unfinished);
    return ok;
}

typedef struct part {
    dv_store store; /* its rows lie in the arena of the worker that read them */
    size_t lines;
    dv_error_code outcome;
    bool is_finished;
} part;

/* What the threads share. Only the one whose turn it is changes it, other than its own part. */
typedef struct reading {
    const dv_row_input *input;
    dv_store *store;
    dv_buffer unfinished;
    part *parts;
    size_t n_joined;
    size_t lines; /* of the joined parts */
} reading;

/* Stops at a part that is not finished, or has failed. */
static void join_parts(reading *shared) {
    const dv_source *source = shared->input->source;
    dv_store *store = shared->store;
    for (; shared->n_joined < source->n_blocks; shared->n_joined++) {
        part *next = &shared->parts[shared->n_joined];
        dv_error error;
        if (!next->is_finished || next->outcome != DV_OK)
            return;
        if ((shared->n_joined == 0 && !reserve_for_all(store, next->store.count, source, &error)) ||
            !dv_store_reserve(store, store->count + next->store.count, true, &error)) {
            next->outcome = error.code;
            return;
        }
        dv_store_append_all(store, &next->store, shared->lines);
        shared->lines += next->lines;
    }
}

/* The memory that threads take varies a little from run to run. They leave a table that is near the
 * limit to one thread, so that it fits always or never. The other half is for the indexes. */
static size_t limit_for_threads(const dv_options *options) {
    return options->max_table_bytes / 2;
}

static size_t share_of_limit(const dv_block_worker *worker) {
    size_t limit = limit_for_threads(worker->reader.builder.options);
    double size = (double)(worker->first_row.size + worker->size);
    double share = (double)limit / (double)worker->reader.input->source->size * size;
    return share < (double)limit ? (size_t)share : limit;
}

/* *rows is how many the worker's last block had, as a guess. */
static bool read_part(dv_block_worker *worker, part *own, size_t *rows) {
    dv_row_reader *reader = &worker->reader;
    const dv_options *options = reader->builder.options;
    dv_arena *arena = reader->builder.arena;
    size_t share = share_of_limit(worker);
    arena->max_bytes += share < SIZE_MAX - arena->max_bytes ? share : 0;
    /* On the stack, where no other thread's writes share its cache lines. */
    dv_store store = own->store;
    store.arena.allocator = options->allocator;
    reader->store = &store;
    reader->line = 0;
    bool ok = dv_store_reserve(&store, *rows + *rows / 8, true, reader->error) &&
              dv_block_read(worker, options->threads);
    reader->store = NULL;
    own->store = store;
    own->lines = reader->line;
    *rows = store.count;
    return ok;
}

static void read_parts(void *context, dv_job_queue *queue, const dv_allocator *allocator) {
    reading *shared = context;
    dv_options options = shared->store->table->options;
    options.allocator = *allocator;
    dv_arena arena = dv_arena_make(&options);
    arena.max_bytes = 0;
    dv_error error;
    dv_block_worker worker;
    dv_block_worker_init(&worker, shared->input, shared->store, &arena, &options, &error);
    part *last = NULL;
    for (size_t index, rows = 0; dv_jobs_take(queue, &index);) {
        bool ok = dv_block_fetch(&worker, index);
        dv_jobs_begin_turn(queue, index);
        shared->unfinished.allocator = shared->store->arena.allocator = *allocator;
        ok = ok && dv_block_cut(&worker, &shared->unfinished);
        if (last)
            last->is_finished = true;
        join_parts(shared);
        dv_jobs_end_turn(queue);
        last = &shared->parts[index];
        if (!ok || !read_part(&worker, last, &rows)) {
            last->outcome = error.code;
            dv_jobs_cancel(queue);
        }
    }
    dv_block_worker_release(&worker);
    if (last)
        dv_arena_merge(&last->store.arena, &arena);
}

/* Once the workers have gone, and their locked allocator with them. */
static dv_error_code finish_reading(reading *shared) {
    dv_store *store = shared->store;
    const dv_allocator *allocator = &store->table->options.allocator;
    part *const end = shared->parts + shared->input->source->n_blocks;
    shared->unfinished.allocator = store->arena.allocator = *allocator;
    dv_buffer_free(&shared->unfinished);
    for (part *each = shared->parts; each < end; each++) {
        each->store.arena.allocator = *allocator;
        each->is_finished = true;
    }
    join_parts(shared);
    dv_error_code outcome =
        store->arena.held > limit_for_threads(&store->table->options) ? DV_ERROR_LIMIT : DV_OK;
    for (part *each = shared->parts + shared->n_joined; each < end; each++) {
        if (outcome == DV_OK || each->outcome == DV_ERROR_MEMORY)
            outcome = each->outcome;
        dv_store_release(&each->store);
    }
    return outcome;
}

static dv_error_code read_on_threads(dv_store *store, dv_row_input input) {
    const dv_options *options = &store->table->options;
    size_t count = input.source->n_blocks;
    input.reporter = NULL;
    reading shared = {.input = &input,
                      .store = store,
                      .parts = dv_alloc_array(&options->allocator, count, sizeof(part))};
    if (!shared.parts)
        return DV_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++)
        shared.parts[i] = (part){.store = dv_store_make(store->table, store->unit)};
    dv_os_run_workers(read_parts, &shared, count, options->threads, &options->allocator);
    dv_error_code outcome = finish_reading(&shared);
    dv_free(&options->allocator, shared.parts);
    return outcome;
}

bool dv_read_rows(dv_store *store, const dv_row_input *input, dv_error *error) {
    const dv_source *source = input->source;
    store->unit = input->framing->unit;
    if (store->table->options.threads > 1 && source->n_blocks > 1 &&
        source->size >= 2 * DV_SOURCE_BLOCK) {
        dv_error_code outcome = read_on_threads(store, *input);
        if (outcome == DV_OK)
            return true;
        dv_store_release(store);
        if (outcome == DV_ERROR_MEMORY)
            return dv_fail_memory(error);
        /* One thread reads it again, so that the fault is the one that it would have found. */
    }
    return read_alone(store, input, error);
}
