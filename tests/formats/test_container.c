/* Base64, row streams and the DVGB container. */
#include "helpers.h"
#include "pb64/gzip.h"
#include "pb64/pb64.h"

#define ROWS "{\"name\":\"Axe\",\"id\":1}\n{\"id\":2}\n"

/* A JSON row and a protobuf row. */
#define STREAM "\x15{\"name\":\"Axe\",\"id\":1}\x02\x08\x02"

enum { COUNT_AT = 9, PLAIN_LENGTH_AT = 13, GZIP_LENGTH_AT = 17, MEMBER_AT = 21 };

static dv_buffer wrap(const char *stream, size_t size) {
    dv_buffer container = new_container(1);
    assert_true(dv_dvgb_compress_block(stream, size, &container, NULL));
    return container;
}

TEST(either_kind_of_row_loads_bare_or_wrapped) {
    dv_table *table = NEW_TABLE(Item, NULL);
    dv_buffer container = wrap(BYTES(STREAM));
    assert_loads(table, load_binary, BYTES(STREAM), ROWS);
    assert_loads(table, load_binary, container.data, container.size, ROWS);
    assert_loads(table, load_binary, BYTES("\x82\x80\x80\x80\x00\x08\x02"), "{\"id\":2}\n");
    dv_buffer_free(&container);
    dv_table_free(table);
}

TEST(base64_may_be_spaced_and_marked) {
    dv_table *table = NEW_TABLE(Item, NULL);
    assert_loads(table, dv_table_load_base64, BYTES("\xEF\xBB\xBF Ag\r\ngC\r\n"), "{\"id\":2}\n");
    assert_loads(table, dv_table_load_base64,
                 BYTES("\xFF\xFE"
                       "A\0g\0g\0C\0"),
                 "{\"id\":2}\n");
    assert_loads(table, dv_table_load_base64, BYTES("\n"), "");
    dv_table_free(table);
}

TEST(an_empty_table_is_an_empty_stream_and_no_blocks) {
    dv_table *table = NEW_TABLE(Item, NULL);
    dv_buffer saved = {0};
    dv_buffer container = save_container(table);
    assert_int_equal(container.size, 13);
    assert_memory_equal(container.data, "DVGB\x01\x00\x00\x10\x00\x00\x00\x00\x00", 13);
    assert_true(dv_table_save_base64(table, &saved, NULL));
    assert_string_equal(saved.data, "");
    assert_loads(table, load_binary, BYTES(STREAM), ROWS);
    assert_loads(table, load_binary, container.data, container.size, "");
    dv_buffer_free(&container);
    container = wrap(BYTES(""));
    assert_loads(table, load_binary, container.data, container.size, "");
    dv_buffer_free(&container);
    dv_buffer_free(&saved);
    dv_table_free(table);
}

TEST(bad_base64_is_refused) {
    static const char *const cases[][2] = {
        {"AggC\nAg!D", "line 2: bad base64: unexpected \"!\" at column 3"},
        {"AggCA", "the base64 is cut off: its length is not a multiple of 4"},
        {"AA==AggC", "line 1: bad base64: unexpected \"A\" at column 5"},
        {"{\"id\":1}", "line 1: bad base64: * (this looks like NDJSON)"},
        {"%YAML 1.1", "line 1: bad base64: * (this looks like an asset)"},
    };
    dv_table *table = NEW_TABLE(Item, NULL);
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_refused(table, dv_table_load_base64, TEXT(cases[i][0]), DV_ERROR_FORMAT,
                       cases[i][1]);
    dv_table_free(table);
}

static void assert_stream_refused(const char *stream, size_t size, dv_error_code code,
                                  const char *message) {
    dv_table *table = NEW_TABLE(Item, NULL);
    dv_buffer container = wrap(stream, size);
    assert_refused(table, load_binary, stream, size, code, message);
    assert_refused(table, load_binary, container.data, container.size, code, message);
    dv_buffer_free(&container);
    dv_table_free(table);
}

TEST(a_bad_stream_is_refused) {
    assert_stream_refused(
        BYTES(STREAM "\x05\x08"), DV_ERROR_FORMAT,
        "row 3: the row is cut off: its length is 5, but the stream ends after 1");
    assert_stream_refused(BYTES(STREAM "\x80"), DV_ERROR_FORMAT,
                          "row 3: the stream is cut off inside the row's length");
    assert_stream_refused(BYTES("\x82\x80\x80\x80\x10\x08\x01"), DV_ERROR_FORMAT,
                          "row 1: the row's length is not a varint of 32 bits");
    assert_stream_refused(BYTES("\x82\x80\x80\x80\x80\x00\x08\x01"), DV_ERROR_FORMAT,
                          "row 1: the row's length is not a varint of 32 bits");
    assert_stream_refused(BYTES(STREAM "\x02\x08\x01"), DV_ERROR_KEY, "row 3: id: *row 1*");
    assert_stream_refused(BYTES(STREAM "\x09{\"id\":3}x"), DV_ERROR_SYNTAX, "row 3: *");
    assert_stream_refused(BYTES("\x10{\"id\":3}{\"id\":4}"), DV_ERROR_SYNTAX, "row 1: *");
    assert_stream_refused(BYTES(STREAM "\x0A{\"id\":\"3\"}"), DV_ERROR_VALUE, "row 3: id: *");
}

TEST(a_bad_container_is_refused) {
    static const struct {
        int at; /* from the end if negative */
        int change;
        int more_bytes;
        const char *message;
    } cases[] = {
        {4, 1, 0, "DVGB version 2 is not supported; expected version 1"},
        {7, -8, 0, "DVGB block size 524288 is not supported; expected 1048576"},
        {COUNT_AT, 1, 0, "DVGB block 1 of 2: the data ends here: *the block count is wrong"},
        {COUNT_AT, -1, 0, "extra bytes after the last DVGB block: *"},
        {COUNT_AT, 1, 1, "DVGB block 1 of 2: *only the last block may be shorter"},
        {0, 0, 1, "extra bytes after the last DVGB block: 1"},
        {0, 0, -1, "DVGB block 1 of 1: the data is cut off, or the gzip length is wrong"},
        {PLAIN_LENGTH_AT, 1, 0, "DVGB block 1 of 1: wrong uncompressed length: *"},
        {PLAIN_LENGTH_AT, -1, 0, "DVGB block 1 of 1: wrong uncompressed length: *"},
        {PLAIN_LENGTH_AT + 2, 16, 0, "DVGB block 1 of 1: *it is larger than the block size"},
        {PLAIN_LENGTH_AT + 2, 15, 0, "DVGB block 1 of 1: *too few gzip bytes *"},
        {GZIP_LENGTH_AT, 1, 1, "DVGB block 1 of 1: *extra bytes after the gzip member"},
        {GZIP_LENGTH_AT, -1, -1, "DVGB block 1 of 1: *the gzip member is cut off"},
        {MEMBER_AT, 1, 0, "DVGB block 1 of 1: the gzip data is damaged"},
        {-8, 1, 0, "DVGB block 1 of 1: the CRC does not match; the data is damaged"},
        {-4, 1, 0, "DVGB block 1 of 1: wrong uncompressed length: *"},
    };
    dv_table *table = NEW_TABLE(Item, NULL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        dv_buffer bad = wrap(BYTES(STREAM));
        int size = (int)bad.size;
        char *byte = bad.data + (cases[i].at < 0 ? size + cases[i].at : cases[i].at);
        *byte = (char)(*byte + cases[i].change);
        append(&bad, BYTES("x"));
        size += cases[i].more_bytes;
        assert_refused(table, load_binary, bad.data, (size_t)size, DV_ERROR_FORMAT,
                       cases[i].message);
        dv_buffer_free(&bad);
    }
    assert_refused(table, load_binary, BYTES("DVGB\x01\0\0"), DV_ERROR_FORMAT,
                   "the DVGB header is cut off");
    dv_table_free(table);
}

TEST(every_build_judges_a_gzip_member_alike) {
    const dv_allocator allocator = {0};
    dv_buffer member = new_buffer();
    char plain[sizeof STREAM - 1];
    assert_true(dv_gzip_deflate(BYTES(STREAM), &member));
    for (size_t bit = 0; bit < 8 * member.size; bit++) {
        uint8_t *byte = (uint8_t *)member.data + bit / 8;
        *byte ^= (uint8_t)(1U << bit % 8);
        dv_gzip_status status =
            dv_gzip_inflate_with_zlib(member.data, member.size, plain, sizeof plain, &allocator);
        if (status == DV_GZIP_OK)
            assert_memory_equal(plain, STREAM, sizeof plain);
        assert_int_equal(dv_gzip_inflate(member.data, member.size, plain, sizeof plain, &allocator),
                         status);
        *byte ^= (uint8_t)(1U << bit % 8);
    }
    dv_buffer_free(&member);
}

TEST(rows_can_be_walked_without_a_schema) {
    dv_buffer stream = {0};
    dv_error error;
    assert_true(dv_stream_from_base64(BYTES("Ant9AAIIAg=="), NULL, &stream, &error));
    assert_false(dv_stream_from_base64(BYTES("!"), NULL, &stream, &error));
    assert_false(dv_stream_from_asset(NULL, 1, NULL, &stream, &error));
    assert_int_equal(error.code, DV_ERROR_ARGUMENT);

    static const char *const rows[] = {"{}", "", "\x08\x02"};
    dv_stream_cursor cursor = dv_stream_begin(stream.data, stream.size, NULL);
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_int_equal(dv_stream_next(&cursor, &error), DV_STREAM_ROW);
        assert_int_equal(cursor.row_number, i + 1);
        assert_int_equal(cursor.row_size, strlen(rows[i]));
        assert_memory_equal(cursor.row, rows[i], cursor.row_size);
    }
    assert_int_equal(dv_stream_next(&cursor, &error), DV_STREAM_END);
    assert_int_equal(error.code, DV_OK);
    cursor = dv_stream_begin(NULL, 0, NULL);
    assert_int_equal(dv_stream_next(&cursor, NULL), DV_STREAM_END);
    dv_buffer_free(&stream);
}

TEST(streams_at_a_block_boundary_come_back) {
    const dv_options options = dv_options_resolve(&(dv_options){.threads = 2});
    dv_buffer stream = new_buffer();
    append_times(&stream, BYTES("seventeen letters"), 2 * DV_DVGB_BLOCK_SIZE / 17 + 1);
    for (size_t size = 2 * DV_DVGB_BLOCK_SIZE - 1; size <= 2 * DV_DVGB_BLOCK_SIZE + 1; size++) {
        dv_buffer asset = new_buffer();
        dv_buffer back = {0};
        assert_true(dv_stream_to_asset(stream.data, size, "T", &options, &asset, NULL));
        assert_true(dv_stream_from_asset(asset.data, asset.size, &options, &back, NULL));
        assert_int_equal(back.size, size);
        assert_int_equal(memcmp(back.data, stream.data, size), 0);
        dv_buffer_free(&asset);
        dv_buffer_free(&back);
    }
    dv_buffer_free(&stream);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(either_kind_of_row_loads_bare_or_wrapped),
        cmocka_unit_test(base64_may_be_spaced_and_marked),
        cmocka_unit_test(an_empty_table_is_an_empty_stream_and_no_blocks),
        cmocka_unit_test(bad_base64_is_refused),
        cmocka_unit_test(a_bad_stream_is_refused),
        cmocka_unit_test(a_bad_container_is_refused),
        cmocka_unit_test(every_build_judges_a_gzip_member_alike),
        cmocka_unit_test(rows_can_be_walked_without_a_schema),
        cmocka_unit_test(streams_at_a_block_boundary_come_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
