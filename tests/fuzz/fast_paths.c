/* Reading one input with the fast paths, and without them: by jansson and by protobuf-c. */
#include "fast_paths.h"

#include "pb64/pb64.h"

typedef struct reading {
    dv_store store;
    dv_buffer faults; /* a line each */
} reading;

static bool note_fault(void *context, const dv_error *error) {
    fuzz_accepted(false, error);
    REQUIRE(dv_buffer_format(context, "%d %s\n", (int)error->code, error->message), "no memory");
    return true;
}

static reading read_all(const dv_table *table, dv_row_input input) {
    reading result = {.store = dv_store_make(table, "row")};
    fuzz_append(&result.faults, "", 0);
    dv_reporter reporter = {note_fault, &result.faults};
    input.reporter = &reporter;
    dv_error error;
    if (!dv_read_rows(&result.store, &input, &error)) {
        REQUIRE(input.framing == &dv_stream_framing, "lines go on after any fault");
        note_fault(&result.faults, &error);
    }
    return result;
}

static void release(reading *done) {
    dv_store_release(&done->store);
    dv_buffer_free(&done->faults);
}

/* As protobuf, which also shows unknown fields and which parts of a time are set. */
static bool pack_alike(const void *left, const void *right) {
    dv_options options = dv_options_resolve(NULL);
    dv_buffer packed = {0};
    REQUIRE(dv_stream_append_message(&packed, left, &options, NULL), "no memory");
    size_t size = packed.size;
    REQUIRE(dv_stream_append_message(&packed, right, &options, NULL), "no memory");
    bool are_alike = packed.size == 2 * size && memcmp(packed.data, packed.data + size, size) == 0;
    dv_buffer_free(&packed);
    return are_alike;
}

size_t fuzz_compare_paths(const dv_table *table, fuzz_input input, const dv_framing *framing) {
    dv_source source = dv_source_of_memory(input.text, input.size);
    reading fast_path = read_all(table, (dv_row_input){&source, framing, .skips_fast_path = false});
    reading record = read_all(table, (dv_row_input){&source, framing, .skips_fast_path = true});
    REQUIRE(strcmp(fast_path.faults.data, record.faults.data) == 0, record.faults.data);
    REQUIRE(fast_path.store.count == record.store.count, "counts");
    size_t count = fast_path.store.count;
    for (size_t i = 0; i < count; i++) {
        row_difference difference;
        REQUIRE(dv_store_line(&fast_path.store, i) == dv_store_line(&record.store, i), "lines");
        REQUIRE(rows_equal(dv_table_get_schema(table)->row, fast_path.store.rows[i],
                           record.store.rows[i], COMPARE_EXACTLY, &difference),
                difference.path);
        REQUIRE(pack_alike(fast_path.store.rows[i], record.store.rows[i]), "packed rows");
    }
    release(&fast_path);
    release(&record);
    return count;
}
