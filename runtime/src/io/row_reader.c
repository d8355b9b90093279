/* Each JSON row goes to the fast path first, and to the reader of record if the fast path declines.
 */
#include "io/row_reader.h"

#include "message/rules.h"
#include "pb64/pb64.h"
#include "table/definition.h"
#include "text/ascii.h"
#include "json/fast_path.h"
#include "json/mapping.h"

/* Small enough that the fast path finds a block in the cache after its UTF-8 has been checked. */
enum { BLOCK_BYTES = 16 << 10 };

typedef struct reader {
    dv_store *store;
    const dv_row_source *source;
    const dv_message *type;
    dv_builder builder; /* its error is `fault` */
    bool uses_fast_path;
    dv_fast_path fast_path;
    dv_buffer padded;  /* a copy of a row that the fast path cannot read where it lies */
    dv_arena unpacked; /* protobuf-c's message, before it is copied */
    size_t line;
    dv_error fault;
    dv_error *error;
} reader;

/* Takes a row, or NULL with a fault. Returns whether to go on. */
static bool take_row(reader *state, void *row, dv_origin origin) {
    dv_store *store = state->store;
    if (DV_LIKELY(row && dv_table_check_row(&state->builder, store->table, row, origin) &&
                  dv_store_append(store, row, state->line, &state->fault)))
        return true;
    dv_error_at(&state->fault, store->unit, state->line);
    bool is_full = store->arena.failure != DV_OK || store->count == DV_MAX_ROWS;
    return dv_report(is_full ? NULL : state->source->reporter, &state->fault, state->error);
}

static bool take_declined_row(reader *state, const char *text, size_t size) {
    const dv_mapping *mapping = state->source->mapping;
    void *row = NULL;
    if (dv_fast_path_is_out_of_memory(&state->fast_path))
        dv_fail_memory(&state->fault);
    else
        row = dv_json_read_row(&state->builder, mapping, state->type, text, size);
    return take_row(state, row,
                    mapping && mapping->has_protobuf_presence ? DV_FROM_PROTOBUF : DV_FROM_TEXT);
}

static bool take_json_row(reader *state, const char *text, size_t size) {
    size_t limit = state->builder.options->max_row_bytes;
    if (size > limit) {
        dv_fail_row_size(&state->fault, limit);
        return take_row(state, NULL, DV_FROM_TEXT);
    }
    if (!state->uses_fast_path || !dv_is_utf8(text, size))
        return take_declined_row(state, text, size);
    if (!dv_buffer_reserve(&state->padded, size + 1 + DV_FAST_PATH_PADDING)) {
        dv_fail_memory(&state->fault);
        return take_row(state, NULL, DV_FROM_TEXT);
    }
    char *copy = memcpy(state->padded.data, text, size);
    memset(copy + size, '\n', 1 + DV_FAST_PATH_PADDING);
    const char *next = copy;
    void *row = dv_fast_path_read(&state->fast_path, &next, copy + size + 1);
    return row && next == copy + size + 1 ? take_row(state, row, DV_FROM_TEXT)
                                          : take_declined_row(state, text, size);
}

/* Where the next line starts, or `end`. */
static const char *next_line(const char *at, const char *end) {
    const char *newline = memchr(at, '\n', (size_t)(end - at));
    return newline ? newline + 1 : end;
}

/* The line's size without its end; 0 if it is blank. */
static size_t content_size(const char *line, const char *next) {
    if (dv_skip_spaces(line, next) == next)
        return 0;
    while (next[-1] == '\n' || next[-1] == '\r')
        next--;
    return (size_t)(next - line);
}

static bool read_block(reader *state, const char *at, const char *end, bool fits_fast_path) {
    while (at < end) {
        state->line++;
        void *row = fits_fast_path ? dv_fast_path_read(&state->fast_path, &at, end) : NULL;
        if (DV_LIKELY(row)) {
            if (!take_row(state, row, DV_FROM_TEXT))
                return false;
            continue;
        }
        const char *next = next_line(at, end);
        size_t size = content_size(at, next);
        if (size && !(fits_fast_path ? take_declined_row : take_json_row)(state, at, size))
            return false;
        at = next;
    }
    return true;
}

static bool read_lines(reader *state, const char *at, const char *end) {
    while (at < end) {
        size_t left = (size_t)(end - at);
        /* Halving the last block leaves only the last line or so without padding after it. */
        const char *stop = next_line(at + (left / 2 > BLOCK_BYTES ? BLOCK_BYTES : left / 2), end);
        size_t size = (size_t)(stop - at);
        bool fits_fast_path = state->uses_fast_path && left - size >= DV_FAST_PATH_PADDING &&
                              size <= state->builder.options->max_row_bytes && dv_is_utf8(at, size);
        if (!read_block(state, at, stop, fits_fast_path))
            return false;
        at = stop;
    }
    return true;
}

static bool take_protobuf_row(reader *state, const char *bytes, size_t size) {
    dv_builder aside = {&state->unpacked, state->builder.options, &state->fault};
    dv_arena_reset(&state->unpacked);
    void *row = state->source->unpack(&aside, state->type, bytes, size);
    if (row)
        row = dv_message_copy(&state->builder, state->type, row);
    return take_row(state, row, DV_FROM_PROTOBUF);
}

static bool read_stream(reader *state, const char *stream, size_t size) {
    dv_stream_cursor cursor = dv_stream_begin(stream, size, state->builder.options);
    dv_stream_step step;
    while ((step = dv_stream_next(&cursor, state->error)) == DV_STREAM_ROW) {
        state->line++;
        bool is_json = cursor.row_size && cursor.row[0] == '{';
        if (!(is_json ? take_json_row : take_protobuf_row)(state, cursor.row, cursor.row_size))
            return false;
    }
    return step == DV_STREAM_END;
}

bool dv_read_rows(dv_store *store, const dv_row_source *source, const dv_options *options,
                  size_t *lines, dv_error *error) {
    reader state = {.store = store,
                    .source = source,
                    .type = store->table->schema->row,
                    .builder = {&store->arena, options, &state.fault},
                    .uses_fast_path = !source->mapping && !source->skips_fast_path,
                    .fast_path =
                        dv_fast_path_make(store->table->schema->row, &store->arena, options),
                    .padded = dv_buffer_make(&options->allocator),
                    .unpacked = dv_arena_make(options),
                    .error = error};
    bool ok = source->size == 0 ||
              (source->unpack ? read_stream(&state, source->text, source->size)
                              : read_lines(&state, source->text, source->text + source->size));
    *lines = state.line;
    dv_fast_path_release(&state.fast_path);
    dv_buffer_free(&state.padded);
    dv_arena_release(&state.unpacked);
    return ok;
}
