/* The limits: each holds to the unit, names itself, and refuses before the memory is taken. */
#include "helpers.h"
#include "pb64/pb64.h"

#define MIB ((size_t)1 << 20)
#define DEPTH_LIMIT "*max_depth*"
#define ROW_LIMIT "*max_row_bytes*"
#define TABLE_LIMIT "*max_table_bytes*"

/* A row of `levels` messages, whose innermost holds a Timestamp, which is no level. */
static dv_buffer nested_json(size_t levels) {
    dv_buffer row = new_buffer();
    append(&row, BYTES("{\"id\":1,\"tree\":"));
    append_times(&row, BYTES("{\"next\":"), levels - 2);
    append(&row, BYTES("{\"seen\":\"1970-01-01T00:00:00Z\"}"));
    append_times(&row, BYTES("}"), levels - 1);
    append(&row, BYTES("\n"));
    return row;
}

/* The same row. Lengths are padded to three bytes, so that each is known beforehand. */
static dv_buffer nested_protobuf(size_t levels) {
    dv_buffer row = new_buffer();
    append(&row, BYTES("\x08\x01\xF2\x04"));
    for (size_t inside = levels - 1; inside-- > 0;) {
        size_t size = 4 * inside + 2;
        const char length[] = {(char)(size | 0x80), (char)(size >> 7 | 0x80), (char)(size >> 14)};
        append(&row, length, sizeof length);
        append(&row, inside ? "\x12" : "\x4A\x00", inside ? 1 : 2);
    }
    return row;
}

static void assert_depth_limit(unsigned option, size_t limit) {
    dv_table *table = NEW_TABLE(Everything, &(dv_options){.max_depth = option});
    const size_t depths[] = {limit, limit + 1, 100000};
    for (size_t i = 0; i < COUNT(depths); i++) {
        dv_buffer json = nested_json(depths[i]);
        dv_buffer wire = nested_protobuf(depths[i]);
        if (depths[i] == limit) {
            assert_loads(table, dv_table_load_json, json.data, json.size, json.data);
            assert_loads(table, load_row, wire.data, wire.size, json.data);
        } else {
            assert_refused(table, dv_table_load_json, json.data, json.size, DV_ERROR_LIMIT,
                           DEPTH_LIMIT);
            assert_refused(table, load_row, wire.data, wire.size, DV_ERROR_LIMIT, DEPTH_LIMIT);
        }
        dv_buffer_free(&json);
        dv_buffer_free(&wire);
    }
    dv_table_free(table);
}

TEST(nesting_is_limited_alike_in_json_and_protobuf) {
    assert_depth_limit(0, 64);
    assert_depth_limit(3, 3);
    assert_depth_limit(1000, 1000);
}

TEST(a_map_is_a_level_and_a_list_is_not) {
    static const char list[] = "{\"id\":0,\"tree\":{\"children\":[{}]}}\n";
    dv_table *table = NEW_TABLE(Everything, &(dv_options){.max_depth = 3});
    assert_loads(table, dv_table_load_json, BYTES(list), list);
    assert_loads(table, load_row, BYTES("\xF2\x04\x02\x1A\x00"), list);
    assert_refused(table, dv_table_load_json, BYTES("{\"id\":0,\"tree\":{\"named\":{\"\":{}}}}"),
                   DV_ERROR_LIMIT, DEPTH_LIMIT);
    assert_refused(table, load_row, BYTES("\xF2\x04\x04\x22\x02\x12\x00"), DV_ERROR_LIMIT,
                   DEPTH_LIMIT);
    dv_table_free(table);
}

TEST(a_cycle_is_too_deep) {
    TB_Everything *table = TB_Everything_New(NULL);
    Sample_Everything row = Sample_Everything_INIT;
    Sample_Node node = Sample_Node_INIT;
    dv_error error;
    row.tree = node.next = &node;
    assert_false(TB_Everything_LoadProto(table, &row, &error));
    assert_error(&error, DV_ERROR_LIMIT, DEPTH_LIMIT);
    assert_int_equal(TB_Everything_Count(table), 0);
    TB_Everything_Free(table);
}

static dv_buffer line_of_size(size_t size) {
    dv_buffer row = new_buffer();
    append(&row, BYTES("{\"text\":\""));
    assert_true(dv_buffer_reserve(&row, size));
    memset(row.data + row.size, 'a', size - row.size);
    row.size = size - 2;
    append(&row, BYTES("\"}\n"));
    return row;
}

static void assert_row_limit(size_t option, size_t limit) {
    dv_table *table = NEW_TABLE(Line, &(dv_options){.max_row_bytes = option});
    dv_buffer fits = line_of_size(limit);
    dv_buffer too_long = line_of_size(limit + 1);
    dv_error error;
    assert_refused(table, dv_table_load_json, too_long.data, too_long.size, DV_ERROR_LIMIT,
                   "line 1: " ROW_LIMIT);
    assert_succeeded(dv_table_load_json(table, fits.data, fits.size, DV_LOAD_REPLACE, &error),
                     &error);
    dv_buffer_free(&fits);
    dv_buffer_free(&too_long);
    dv_table_free(table);
}

TEST(a_line_is_limited) {
    assert_row_limit(0, 16 * MIB);
    assert_row_limit(1000, 1000);
}

TEST(a_row_of_a_stream_is_limited_by_the_length_that_it_claims) {
    dv_table *table = NEW_TABLE(Line, NULL);
    dv_table *small = NEW_TABLE(Line, &(dv_options){.max_row_bytes = 11});
    assert_refused(table, load_binary, BYTES("\x81\x80\x80\x08"), DV_ERROR_LIMIT,
                   "row 1: " ROW_LIMIT);
    assert_refused(table, load_binary, BYTES("\x80\x80\x80\x08"), DV_ERROR_FORMAT, "*is cut*");
    assert_loads(small, load_row, BYTES("{\"delay\":1}"), "{\"delay\":1}\n");
    assert_refused(small, load_row, BYTES("{\"delay\":10}"), DV_ERROR_LIMIT, "row 1: " ROW_LIMIT);
    dv_table_free(table);
    dv_table_free(small);
}

/* The refusal must not need more than `budget` bytes. */
static void assert_refused_within(size_t budget, size_t max_table_bytes, load_function *load,
                                  dv_buffer input, dv_error_code code, const char *message) {
    counting_allocator counter = {.max_bytes = budget};
    dv_options options = {.allocator = counting_allocator_hooks(&counter),
                          .max_table_bytes = max_table_bytes};
    dv_table *table = NEW_TABLE(Line, &options);
    assert_refused(table, load, input.data, input.size, code, message);
    dv_table_free(table);
    assert_int_equal(counter.refusals, 0);
    assert_int_equal(counter.live_blocks, 0);
    dv_buffer_free(&input);
}

/* `count` blocks of zeros, the first of which opens with `start`. */
static dv_buffer bomb(size_t count, const char *start, size_t start_size) {
    static char plain[DV_DVGB_BLOCK_SIZE];
    dv_buffer container = new_container(count);
    dv_buffer zeros = new_buffer();
    memcpy(plain, start, start_size);
    assert_true(dv_dvgb_compress_block(plain, sizeof plain, &container, NULL));
    memset(plain, 0, start_size);
    assert_true(dv_dvgb_compress_block(plain, sizeof plain, &zeros, NULL));
    append_times(&container, zeros.data, zeros.size, count - 1);
    dv_buffer_free(&zeros);
    return container;
}

TEST(megabytes_that_inflate_to_gigabytes_are_refused) {
    assert_refused_within(8 * MIB, 0, load_binary, bomb(1025, BYTES("")), DV_ERROR_LIMIT,
                          TABLE_LIMIT);
    assert_refused_within(8 * MIB, 0, load_binary, bomb(4097, BYTES("")), DV_ERROR_LIMIT,
                          TABLE_LIMIT);
}

TEST(a_bomb_within_the_table_limit_is_refused_for_its_rows) {
    assert_refused_within(8 * MIB, 0, load_binary, bomb(1000, BYTES("\0\x80\x80\x80\x80\x02")),
                          DV_ERROR_LIMIT, "row 2: " ROW_LIMIT);
    assert_refused_within(8 * MIB, 48 * MIB, load_binary, bomb(40, BYTES("")), DV_ERROR_LIMIT,
                          TABLE_LIMIT);
}

TEST(a_sound_stream_passes_however_well_it_compresses) {
    static char plain[DV_DVGB_BLOCK_SIZE];
    dv_buffer blocks[33];
    const size_t count = COUNT(blocks);
    dv_buffer asset = new_buffer();
    dv_buffer stream = {0};
    dv_error error;
    memset(plain, 0xFF, sizeof plain);
    /* A long row, and an empty one whose length, 80 00, lies across each block's end. */
    memcpy(plain, "\x00\xFB\xFF\x3F", sizeof "\x00\xFB\xFF\x3F");
    plain[sizeof plain - 1] = (char)0x80;
    blocks[0] = new_buffer();
    assert_true(dv_dvgb_compress_block(plain, sizeof plain, &blocks[0], NULL));
    for (size_t i = 1; i < count; i++)
        blocks[i] = blocks[0];
    assert_true(dv_blocks_to_asset(blocks, count, "T", &asset, NULL));
    assert_succeeded(dv_stream_from_asset(asset.data, asset.size, NULL, &stream, &error), &error);
    assert_int_equal(stream.size, count * sizeof plain);
    dv_buffer_free(&stream);
    dv_buffer_free(&asset);
    dv_buffer_free(&blocks[0]);
}

static dv_buffer lying_blocks(size_t count, size_t member_size) {
    dv_buffer container = new_container(count);
    for (size_t i = 0; i < count; i++) {
        append_u32(&container, DV_DVGB_BLOCK_SIZE);
        append_u32(&container, member_size);
        append_times(&container, BYTES("junk"), member_size / 4);
    }
    return container;
}

TEST(lying_counts_and_lengths_take_no_memory) {
    assert_refused_within(MIB, 0, load_binary, new_container(UINT32_MAX), DV_ERROR_FORMAT,
                          "DVGB block 1 of 4294967295: missing: *");
    assert_refused_within(MIB, 0, load_binary, lying_blocks(1000, 20), DV_ERROR_FORMAT,
                          "DVGB block 1 of 1000: wrong length: *");
    assert_refused_within(4 * MIB, 0, load_binary, lying_blocks(1000, 1100), DV_ERROR_FORMAT,
                          "DVGB block 1 of 1000: the gzip data is damaged");
}

static dv_buffer repeated(const char *bytes, size_t size, size_t times) {
    dv_buffer input = new_buffer();
    append_times(&input, bytes, size, times);
    return input;
}

TEST(a_table_is_limited_decoded_and_in_memory) {
    assert_refused_within(MIB / 4, MIB / 4, load_binary, repeated(BYTES("\x02{}"), 100000),
                          DV_ERROR_LIMIT, TABLE_LIMIT);
    assert_refused_within(MIB, MIB / 4, load_binary, repeated(BYTES("\0"), 100000), DV_ERROR_LIMIT,
                          TABLE_LIMIT);
    assert_refused_within(MIB, MIB / 4, dv_table_load_json, repeated(BYTES("{}\n"), 50000),
                          DV_ERROR_LIMIT, TABLE_LIMIT);
    assert_refused_within(MIB / 2, MIB / 4, load_row, repeated(BYTES("\x10\x01"), 50000),
                          DV_ERROR_LIMIT, TABLE_LIMIT);
}

TEST(a_decoded_stream_may_be_as_long_as_the_limit) {
    dv_buffer stream = {0};
    dv_error error;
    assert_true(dv_stream_from_base64(BYTES("AggB      \n"), &(dv_options){.max_table_bytes = 3},
                                      &stream, &error));
    assert_false(
        dv_stream_from_base64(BYTES("AggB"), &(dv_options){.max_table_bytes = 2}, &stream, &error));
    assert_error(&error, DV_ERROR_LIMIT, TABLE_LIMIT);
    dv_buffer_free(&stream);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nesting_is_limited_alike_in_json_and_protobuf),
        cmocka_unit_test(a_map_is_a_level_and_a_list_is_not),
        cmocka_unit_test(a_cycle_is_too_deep),
        cmocka_unit_test(a_line_is_limited),
        cmocka_unit_test(a_row_of_a_stream_is_limited_by_the_length_that_it_claims),
        cmocka_unit_test(megabytes_that_inflate_to_gigabytes_are_refused),
        cmocka_unit_test(a_bomb_within_the_table_limit_is_refused_for_its_rows),
        cmocka_unit_test(a_sound_stream_passes_however_well_it_compresses),
        cmocka_unit_test(lying_counts_and_lengths_take_no_memory),
        cmocka_unit_test(a_table_is_limited_decoded_and_in_memory),
        cmocka_unit_test(a_decoded_stream_may_be_as_long_as_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
