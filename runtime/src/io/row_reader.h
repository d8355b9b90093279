/* From the bytes of whole rows to checked rows in a store, on one thread. */
#ifndef DV_IO_ROW_READER_H
#define DV_IO_ROW_READER_H

#include "io/block_reader.h"
#include "table/definition.h"
#include "json/fast_path.h"

typedef struct dv_row_reader {
    const dv_row_input *input;
    const dv_message *type;
    dv_store *store;    /* gets the rows */
    size_t line;        /* the lines or rows passed */
    dv_builder builder; /* its error is `fault` */
    bool uses_fast_path;
    dv_fast_path fast_path;
    dv_buffer padded;  /* a copy of a row that the fast path cannot read where it lies */
    dv_arena unpacked; /* protobuf-c's message, before it is copied */
    dv_error fault;
    dv_error *error;
} dv_row_reader;

/* How rows are marked off. A block may start and end inside a row. */
struct dv_framing {
    const char *unit; /* what an error counts */
    /* Whether `read` needs bytes that it may change, with DV_SOURCE_PADDING more after them. */
    bool changes_bytes;
    /* How many bytes finish the row that starts as `begun`; more than `size` if these do not. */
    size_t (*rest_of_row)(const dv_buffer *begun, const char *bytes, size_t size, size_t row_limit);
    /* How many of the bytes, which start with a row, are whole rows. */
    size_t (*whole_rows)(const char *bytes, size_t size, size_t row_limit);
    /* Reads whole rows, or the end of the input. Returns whether to go on. */
    bool (*read)(dv_row_reader *reader, const char *bytes, size_t size);
};

/* Builds rows in `arena`, and allocates nothing yet. `options` are those of the store's table, but
 * for an allocator that this thread may use. The struct must stay where it is. */
void dv_row_reader_init(dv_row_reader *reader, const dv_row_input *input, dv_store *store,
                        dv_arena *arena, const dv_options *options, dv_error *error);
void dv_row_reader_release(dv_row_reader *reader);

/* Each of the rest is about the row at reader->line, and returns whether to go on. */

/* Reports reader->fault. */
bool dv_refuse_row(dv_row_reader *reader);

/* Checks and appends a row; NULL stands for one with a fault. */
static inline bool dv_take_row(dv_row_reader *reader, void *row, dv_origin origin) {
    dv_store *store = reader->store;
    return DV_LIKELY(row && dv_table_check_row(&reader->builder, store->table, row, origin) &&
                     dv_store_append(store, row, reader->line, &reader->fault)) ||
           dv_refuse_row(reader);
}

/* The JSON of one row, wherever it lies. */
bool dv_take_json_row(dv_row_reader *reader, const char *text, size_t size);

/* The same within the row limit, once the fast path has declined it. */
bool dv_take_declined_row(dv_row_reader *reader, const char *text, size_t size);

#endif
