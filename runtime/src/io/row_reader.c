/* Each JSON row goes to the fast path first, and to the reader of record if that declines. */
#include "io/row_reader.h"

#include "base/simd.h"
#include "json/mapping.h"

void dv_row_reader_init(dv_row_reader *reader, const dv_row_input *input, dv_store *store,
                        dv_arena *arena, const dv_options *options, dv_error *error) {
    const dv_message *type = store->table->schema->row;
    *reader = (dv_row_reader){.input = input,
                              .type = type,
                              .store = store,
                              .builder = {arena, options, &reader->fault},
                              .uses_fast_path = !input->mapping && !input->skips_fast_path,
                              .fast_path = dv_fast_path_make(type, arena, options),
                              .padded = dv_buffer_make(&options->allocator),
                              .unpacked = dv_arena_make(options),
                              .error = error};
}

void dv_row_reader_release(dv_row_reader *reader) {
    dv_fast_path_release(&reader->fast_path);
    dv_buffer_free(&reader->padded);
    dv_arena_release(&reader->unpacked);
}

bool dv_refuse_row(dv_row_reader *reader) {
    const dv_store *store = reader->store;
    dv_error_at(&reader->fault, store->unit, reader->line);
    bool is_full = store->arena.failure != DV_OK || store->count == DV_MAX_ROWS;
    return dv_report(is_full ? NULL : reader->input->reporter, &reader->fault, reader->error);
}

bool dv_take_declined_row(dv_row_reader *reader, const char *text, size_t size) {
    const dv_mapping *mapping = reader->input->mapping;
    void *row = NULL;
    if (dv_fast_path_is_out_of_memory(&reader->fast_path))
        dv_fail_memory(&reader->fault);
    else
        row = dv_json_read_row(&reader->builder, mapping, reader->type, text, size);
    return dv_take_row(reader, row,
                       mapping && mapping->has_protobuf_presence ? DV_FROM_PROTOBUF : DV_FROM_TEXT);
}

bool dv_take_json_row(dv_row_reader *reader, const char *text, size_t size) {
    size_t limit = reader->builder.options->max_row_bytes;
    if (size > limit) {
        dv_fail_row_size(&reader->fault, limit);
        return dv_refuse_row(reader);
    }
    if (!reader->uses_fast_path || !dv_is_utf8(text, size))
        return dv_take_declined_row(reader, text, size);
    if (!dv_buffer_reserve(&reader->padded, size + 1 + DV_FAST_PATH_PADDING)) {
        dv_fail_memory(&reader->fault);
        return dv_refuse_row(reader);
    }
    char *copy = memcpy(reader->padded.data, text, size);
    memset(copy + size, '\n', 1 + DV_FAST_PATH_PADDING);
    const char *next = copy;
    void *row = dv_fast_path_read(&reader->fast_path, &next, copy + size + 1);
    return row && next == copy + size + 1 ? dv_take_row(reader, row, DV_FROM_TEXT)
                                          : dv_take_declined_row(reader, text, size);
}
