/* Row streams of protobuf and JSON rows: the fast paths agree with protobuf-c and jansson; what
 * loads has as many rows as the public cursor walks, and comes back through each format that takes
 * it. */
#include "fast_paths.h"

#include "pb64/pb64.h"

static size_t count_rows(fuzz_input input, const dv_options *options) {
    dv_stream_cursor cursor = dv_stream_begin(input.text, input.size, options);
    dv_error error;
    dv_stream_step step;
    size_t count = 0;
    while ((step = dv_stream_next(&cursor, &error)) == DV_STREAM_ROW) {
        REQUIRE(cursor.row > input.text && cursor.row + cursor.row_size <= input.text + input.size,
                "a row outside the stream");
        count++;
    }
    return fuzz_accepted(step == DV_STREAM_END, &error) ? count : SIZE_MAX;
}

static void run(fuzz_input input) {
    dv_options options = fuzz_options(input);
    dv_buffer framed = {0};
    if (input.flags & FUZZ_OWN_LOW) {
        /* One row without its length, which would otherwise spoil most insertions. */
        REQUIRE(dv_stream_append(&framed, input.text, input.size, NULL), "out of memory");
        input.text = framed.data;
        input.size = framed.size;
    }
    char *stream = fuzz_exact_copy(input.text, input.size);
    dv_table *table = fuzz_new_table(fuzz_schema(input.choice), &options);
    dv_store store = dv_store_make(table, "row");
    dv_source source = dv_source_of_memory(stream, input.size);
    dv_row_input rows = {.source = &source, .framing = &dv_stream_framing};
    fuzz_compare_paths(table, input, &dv_stream_framing);
    dv_error error;
    size_t count = count_rows(input, &options);
    if (fuzz_accepted(dv_read_rows(&store, &rows, &error) && dv_store_index(&store, NULL, &error) &&
                          dv_table_commit(table, &store, DV_LOAD_REPLACE, &error),
                      &error)) {
        REQUIRE(dv_table_count(table) == count, "rows loaded and rows walked");
        fuzz_check_round_trips(table, input, false);
    }
    dv_store_release(&store);
    dv_table_free(table);
    dv_free(&options.allocator, stream);
    dv_buffer_free(&framed);
}

static void take_saved(fuzz_taker *take, unsigned choice, const dv_table *table, bool is_asset) {
    dv_buffer text = {0};
    dv_buffer stream = {0};
    REQUIRE((is_asset ? dv_table_save_asset : dv_table_save_base64)(table, &text, NULL) &&
                (is_asset ? dv_stream_from_asset : dv_stream_from_base64)(text.data, text.size,
                                                                          NULL, &stream, NULL),
            "a seed");
    take((fuzz_input){(uint8_t)choice, 0, stream.data, stream.size});
    dv_stream_cursor cursor = dv_stream_begin(stream.data, stream.size, NULL);
    while (!is_asset && dv_stream_next(&cursor, NULL) == DV_STREAM_ROW)
        take((fuzz_input){(uint8_t)choice, FUZZ_OWN_LOW, cursor.row, cursor.row_size});
    dv_buffer_free(&stream);
    dv_buffer_free(&text);
}

static void make_seeds(fuzz_taker *take) {
    /* Everything's tree occurs twice, and so does the message in its oneof. */
    static const char twice[] = "\x08\x01\xF2\x04\x04\x32\x02\x08\x01\xF2\x04\x04\x32\x02\x40\x02";
    take((fuzz_input){0, FUZZ_OWN_LOW, twice, sizeof twice - 1});
    for (unsigned i = 0; i < 4 * FUZZ_TABLES; i++) {
        dv_table *table = fuzz_random_table(i, NULL, i, 2);
        take_saved(take, i, table, i % FUZZ_TABLES && i < FUZZ_TABLES);
        dv_table_free(table);
    }
}

const fuzz_target fuzz_stream = {"stream", run, make_seeds};
