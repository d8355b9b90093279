/* Reading one input on several threads: it is cut between rows, and each part fills a store. */
#include "base/os.h"
#include "io/row_reader.h"
#include "table/definition.h"

#include <devian/stream.h>

/* Several parts to a thread keep all busy to the end when one runs slower. */
enum { SMALLEST_PART = 128 << 10, PARTS_PER_THREAD = 8 };

typedef struct part {
    dv_row_source source;
    dv_store store;
    size_t lines;
    dv_error_code outcome;
} part;

static void read_part(void *context, size_t index, const dv_allocator *allocator) {
    part *own = &((part *)context)[index];
    /* On the stack, where no other thread's writes share its cache lines. */
    dv_store store = own->store;
    dv_options options = store.table->options;
    options.allocator = store.arena.allocator = *allocator;
    dv_error error;
    bool ok = dv_read_rows(&store, &own->source, &options, &own->lines, &error);
    store.arena.allocator = store.table->options.allocator;
    own->store = store;
    own->outcome = ok ? DV_OK : error.code;
}

/* The first boundary between rows that lies `wanted` bytes or more into the text, or its size. */
static size_t find_boundary(const dv_row_source *rest, size_t wanted, const dv_options *options) {
    if (wanted >= rest->size)
        return rest->size;
    if (!rest->unpack) {
        const char *newline = memchr(rest->text + wanted, '\n', rest->size - wanted);
        return newline ? (size_t)(newline + 1 - rest->text) : rest->size;
    }
    dv_stream_cursor cursor = dv_stream_begin(rest->text, rest->size, options);
    while (dv_stream_next(&cursor, NULL) == DV_STREAM_ROW) {
        size_t boundary = (size_t)(cursor.row + cursor.row_size - rest->text);
        if (boundary >= wanted)
            return boundary;
    }
    return rest->size;
}

static void cut(const dv_store *store, dv_row_source rest, part *parts, size_t count) {
    const dv_options *options = &store->table->options;
    double share_of_limit = (double)options->max_table_bytes / (double)rest.size;
    for (size_t i = 0; i < count; i++) {
        size_t size = find_boundary(&rest, rest.size / (count - i), options);
        parts[i] = (part){.source = rest, .store = dv_store_make(store->table, store->unit)};
        parts[i].source.size = size;
        parts[i].source.reporter = NULL;
        double share = share_of_limit * (double)size;
        if (share < (double)options->max_table_bytes)
            parts[i].store.arena.max_bytes = (size_t)share;
        rest.text += size;
        rest.size -= size;
    }
}

static dv_error_code join(dv_store *store, part *parts, size_t count) {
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
    return outcome;
}

bool dv_read_rows_in_parallel(dv_store *store, const dv_row_source *source, dv_error *error) {
    const dv_options *options = &store->table->options;
    size_t count = source->size / SMALLEST_PART;
    if (count > (size_t)options->threads * PARTS_PER_THREAD)
        count = (size_t)options->threads * PARTS_PER_THREAD;
    if (options->threads > 1 && count > 1) {
        part *parts = dv_alloc_array(&options->allocator, count, sizeof *parts);
        if (!parts)
            return dv_fail_memory(error);
        cut(store, *source, parts, count);
        dv_os_run_jobs(read_part, parts, count, options->threads, &options->allocator);
        dv_error_code outcome = join(store, parts, count);
        dv_free(&options->allocator, parts);
        if (outcome == DV_OK || outcome == DV_ERROR_MEMORY)
            return outcome == DV_OK || dv_fail_memory(error);
        /* One thread reads it again, so that the fault is the one that it would have found. */
        dv_store_release(store);
    }
    size_t lines;
    return dv_read_rows(store, source, options, &lines, error);
}
