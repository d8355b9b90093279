/* Input of several blocks: wherever a block ends, from memory or a file and on any number of
 * threads, a load gives the same rows or the same error. */
#include "base/source.h"
#include "helpers.h"
#include "os/scratch.h"
#include "pb64/pb64.h"
#include "table/definition.h"

#define PATH "blocks.txt"
#define ASSET_START "%YAML 1.1\nTextAsset:\n  m_Name: Line\n  m_Script: "

static void write_file(const dv_buffer *content) {
    FILE *file = create_file(PATH);
    assert_non_null(file);
    assert_int_equal(fwrite(content->data, 1, content->size, file), content->size);
    assert_int_equal(fclose(file), 0);
}

/* Every way to load `text` gives the rows of `json`; or, if that is NULL, the error. */
static void assert_outcome(load_function *load, const dv_buffer *text, dv_options options,
                           const dv_buffer *json, dv_error_code code, const char *message) {
    write_file(text);
    dv_table *first = NULL;
    for (unsigned way = 0; way < 4; way++) {
        options.threads = way < 2 ? 1 : 3;
        dv_table *table = NEW_TABLE(Line, &options);
        dv_error error;
        bool ok =
            way % 2 ? dv_table_load_file(table, PATH, DV_LOAD_REPLACE, &error)
                    : load_exact_copy(table, load, text->data, text->size, DV_LOAD_REPLACE, &error);
        if (json) {
            assert_succeeded(ok, &error);
            if (first)
                assert_true(tables_equal(first, table, COMPARE_EXACTLY, NULL));
            else
                assert_saves_as(table, json->data);
        } else {
            assert_false(ok);
            assert_error(&error, code, message);
            assert_int_equal(dv_table_count(table), 0);
        }
        if (first)
            dv_table_free(table);
        else
            first = table;
    }
    dv_table_free(first);
}

static void assert_rows(load_function *load, dv_buffer text, const dv_buffer *json) {
    assert_outcome(load, &text, (dv_options){0}, json, DV_OK, NULL);
    dv_buffer_free(&text);
}

static void assert_fault(load_function *load, dv_buffer text, dv_error_code code,
                         const char *message) {
    assert_outcome(load, &text, (dv_options){0}, NULL, code, message);
    dv_buffer_free(&text);
}

/* The same rows of the table Line as NDJSON and as a stream. */
typedef struct rows {
    dv_buffer json;
    dv_buffer stream;
} rows;

static void add_row(rows *all, size_t letters, bool is_protobuf) {
    size_t start = all->json.size;
    append(&all->json, BYTES("{\"text\":\"\xEA\xB2\x80"));
    assert_true(dv_buffer_reserve(&all->json, letters));
    memset(all->json.data + all->json.size, 'a' + (int)(letters % 26), letters);
    all->json.size += letters;
    append(&all->json, BYTES("\"}\n"));
    dv_buffer row = new_buffer();
    if (is_protobuf) {
        append(&row, BYTES("\x0A"));
        append_varint(&row, letters + 3);
        append(&row, all->json.data + start + strlen("{\"text\":\""), letters + 3);
    } else {
        append(&row, all->json.data + start, all->json.size - start - 1);
    }
    assert_true(dv_stream_append(&all->stream, row.data, row.size, NULL));
    dv_buffer_free(&row);
}

/* A long row, some short ones near the end of the first block, and one of more than a block. */
static rows rows_around(size_t block, size_t shift) {
    rows all = {new_buffer(), new_buffer()};
    add_row(&all, block - 60 + shift, shift % 2);
    for (size_t i = 0; i < 4; i++)
        add_row(&all, i == 1 ? 200 : i, (shift + i) % 3 == 0);
    add_row(&all, block * 9 / 4, shift % 4 < 2);
    add_row(&all, 0, false);
    return all;
}

static void release(rows *all) {
    dv_buffer_free(&all->json);
    dv_buffer_free(&all->stream);
}

static dv_buffer encode(const char *before, const dv_buffer *bytes, const char *after) {
    dv_buffer text = new_buffer();
    append(&text, before, strlen(before));
    assert_true(dv_stream_to_base64(bytes->data, bytes->size, &text, NULL));
    append(&text, after, strlen(after));
    return text;
}

static dv_buffer copy_of(const dv_buffer *text, size_t size) {
    dv_buffer copy = new_buffer();
    append(&copy, text->data, size);
    return copy;
}

static dv_buffer compress(const dv_buffer *stream) {
    size_t count = (stream->size + DV_DVGB_BLOCK_SIZE - 1) / DV_DVGB_BLOCK_SIZE;
    dv_buffer container = new_container(count);
    for (size_t at = 0; at < stream->size; at += DV_DVGB_BLOCK_SIZE) {
        size_t size =
            stream->size - at < DV_DVGB_BLOCK_SIZE ? stream->size - at : DV_DVGB_BLOCK_SIZE;
        assert_true(dv_dvgb_compress_block(stream->data + at, size, &container, NULL));
    }
    return container;
}

TEST(a_block_may_end_at_any_byte_of_a_row) {
    for (size_t shift = 20; shift < 60; shift++) {
        rows all = rows_around(DV_SOURCE_BLOCK, shift);
        assert_rows(dv_table_load_json, copy_of(&all.json, all.json.size - shift % 2), &all.json);
        assert_rows(dv_table_load_base64, encode("", &all.stream, ""), &all.json);
        release(&all);
    }
}

TEST(base64_is_found_in_each_layout) {
    static const char *const layouts[][2] = {{ASSET_START, "\n"},
                                             {"\xEF\xBB\xBF" ASSET_START, "  \r\n  m_Path: a\r\n"},
                                             {ASSET_START "'", "' # rows\n"},
                                             {ASSET_START "\"", "\\n\"\n"},
                                             {ASSET_START "|\n    ", "\n...\n"}};
    rows all = rows_around(DV_SOURCE_BLOCK, 0);
    for (size_t i = 0; i < COUNT(layouts); i++)
        assert_rows(dv_table_load_asset, encode(layouts[i][0], &all.stream, layouts[i][1]),
                    &all.json);
    /* Folded only in the middle, where the two ends do not show it. */
    dv_buffer line = encode(ASSET_START, &all.stream, "\n");
    dv_buffer folded = copy_of(&line, line.size / 2);
    append(&folded, BYTES("\n       "));
    append(&folded, line.data + line.size / 2, line.size - line.size / 2);
    assert_rows(dv_table_load_asset, folded, &all.json);
    memcpy(line.data + line.size / 2, "\nx: ", strlen("\nx: "));
    assert_fault(dv_table_load_asset, line, DV_ERROR_FORMAT,
                 "*line 5: unexpected text after m_Script*");
    release(&all);
}

TEST(a_large_file_may_have_a_mark_or_start_late) {
    rows all = {new_buffer(), new_buffer()};
    append(&all.json, BYTES("{\"delay\":1}\n"));
    static const struct {
        const char *mark;
        size_t width;
    } kinds[] = {{"", 1}, {"\xEF\xBB\xBF", 1}, {"\xFF\xFE", 2}};
    for (size_t i = 0; i < 2 * COUNT(kinds); i++) {
        dv_buffer text = new_buffer();
        size_t width = kinds[i / 2].width;
        append(&text, kinds[i / 2].mark, strlen(kinds[i / 2].mark));
        append_times(&text, "\n", width, i % 2 ? 2000 : 0);
        for (size_t at = 0; at < all.json.size; at++)
            append(&text, (char[]){all.json.data[at], 0}, width);
        append_times(&text, " ", width, DV_SOURCE_BLOCK);
        assert_rows(dv_table_load_json, text, &all.json);
    }
    release(&all);
}

TEST(a_fault_in_a_later_block_has_its_place) {
    rows all = rows_around(DV_SOURCE_BLOCK, 0);
    assert_fault(dv_table_load_json, copy_of(&all.json, all.json.size - 2), DV_ERROR_SYNTAX,
                 "*line 7: the JSON object does not end*");
    dv_buffer text = encode("", &all.stream, "");
    memcpy(text.data + 200000, "AA==", strlen("AA=="));
    assert_fault(dv_table_load_base64, text, DV_ERROR_FORMAT,
                 "*line 1: bad base64: unexpected * at column 200005");
    all.stream.size -= 20;
    assert_fault(
        dv_table_load_base64, encode("", &all.stream, ""), DV_ERROR_FORMAT,
        "*row 6: the row is cut off: its length is 294919, but the stream ends after 294914");
    release(&all);

    /* A bad length that lies across the end of a block. */
    all = (rows){new_buffer(), new_buffer()};
    add_row(&all, DV_SOURCE_BLOCK - 19, false);
    assert_int_equal(all.stream.size, DV_SOURCE_BLOCK - 2);
    append_times(&all.stream, BYTES("\x80"), 2 * DV_SOURCE_BLOCK);
    assert_fault(dv_table_load_base64, encode("", &all.stream, ""), DV_ERROR_FORMAT,
                 "*row 2: the row's length is not a varint of 32 bits");
    release(&all);
}

TEST(damage_is_the_error_even_after_a_bad_row) {
    rows all = {new_buffer(), new_buffer()};
    add_row(&all, 0, false);
    add_row(&all, DV_DVGB_BLOCK_SIZE, false);
    random_source random = {1};
    for (size_t i = 0; i < 2000; i++)
        add_row(&all, random_below(&random, 100), i % 2);
    dv_buffer container = compress(&all.stream);
    assert_rows(dv_table_load_asset, encode(ASSET_START, &container, "\n"), &all.json);
    dv_buffer_free(&container);

    all.stream.data[3] = 'n';
    container = compress(&all.stream);
    assert_fault(dv_table_load_asset, encode(ASSET_START, &container, "\n"), DV_ERROR_FIELD,
                 "*row 1: unknown field \"next\"*");
    container.data[container.size - 8] ^= 1;
    assert_fault(dv_table_load_asset, encode(ASSET_START, &container, "\n"), DV_ERROR_FORMAT,
                 "*DVGB block 2 of 2: the CRC does not match*");
    dv_buffer text = encode(ASSET_START, &container, "\n");
    assert_true(text.size > 4000);
    text.data[2000] = '!';
    assert_fault(dv_table_load_asset, text, DV_ERROR_FORMAT,
                 "*line 4: bad base64: unexpected \"!\"*");
    dv_buffer_free(&container);
    release(&all);
}

TEST(a_line_past_the_limit_is_not_kept) {
    dv_buffer json = new_buffer();
    dv_buffer text = new_buffer();
    append(&json, BYTES("{}\n"));
    append(&text, BYTES("{}\n"));
    append_times(&text, BYTES("                                "), DV_SOURCE_BLOCK);
    assert_outcome(dv_table_load_json, &text, (dv_options){.max_row_bytes = 99}, &json, DV_OK,
                   NULL);
    text.data[text.size / 2] = 'x';
    counting_allocator counter = {0};
    dv_options options = {.max_row_bytes = 99, .allocator = counting_allocator_hooks(&counter)};
    assert_outcome(dv_table_load_json, &text, options, NULL, DV_ERROR_LIMIT,
                   "*line 2: *max_row_bytes*");
    assert_true(counter.peak_bytes < text.size / 2);
    dv_buffer_free(&json);
    dv_buffer_free(&text);
}

TEST(a_load_holds_only_a_block_beside_its_rows) {
    rows all = {new_buffer(), new_buffer()};
    for (size_t i = 0; i < 1000; i++)
        add_row(&all, 3000, i % 2);
    dv_buffer container = compress(&all.stream);
    dv_buffer files[] = {copy_of(&all.json, all.json.size), encode("", &all.stream, ""),
                         encode(ASSET_START, &container, "\n")};
    for (size_t i = 0; i < COUNT(files); i++) {
        counting_allocator counter = {0};
        dv_table *table =
            NEW_TABLE(Line, &(dv_options){.allocator = counting_allocator_hooks(&counter)});
        write_file(&files[i]);
        assert_true(dv_table_load_file(table, PATH, DV_LOAD_REPLACE, NULL));
        assert_int_equal(dv_table_count(table), 1000);
        assert_true(counter.peak_bytes - counter.live_bytes < DV_DVGB_BLOCK_SIZE * 5 / 4);
        dv_table_free(table);
        assert_rows(i == 0   ? dv_table_load_json
                    : i == 1 ? dv_table_load_base64
                             : dv_table_load_asset,
                    files[i], &all.json);
    }
    dv_buffer_free(&container);
    release(&all);
}

static bool fits(const dv_buffer *json, size_t limit, unsigned threads) {
    dv_options options = {.threads = threads, .max_table_bytes = limit};
    dv_table *table = NEW_TABLE(Item, &options);
    bool is_loaded = dv_table_load_json(table, json->data, json->size, DV_LOAD_REPLACE, NULL);
    dv_table_free(table);
    return is_loaded;
}

TEST(a_table_fits_its_limit_or_not_on_any_number_of_threads) {
    dv_buffer json = new_buffer();
    for (int id = 1; json.size < 4 * DV_SOURCE_BLOCK; id++)
        assert_true(dv_buffer_format(&json, "{\"id\":%d,\"name\":\"item %d\"}\n", id * 99, id));
    size_t too_little = json.size;
    size_t enough = 16 * json.size;
    while (enough - too_little > 4096) {
        size_t middle = (too_little + enough) / 2;
        *(fits(&json, middle, 1) ? &enough : &too_little) = middle;
    }
    for (unsigned threads = 1; threads <= 8; threads *= 2) {
        assert_true(fits(&json, enough, threads));
        assert_false(fits(&json, too_little, threads));
    }
    dv_buffer_free(&json);
}

TEST(only_a_large_table_on_the_default_allocator_gets_huge_pages) {
    rows all = {new_buffer(), new_buffer()};
    counting_allocator counter = {0};
    dv_table *table = NEW_TABLE(Line, NULL);
    dv_table *own = NEW_TABLE(Line, &(dv_options){.allocator = counting_allocator_hooks(&counter)});
    for (size_t size = DV_HUGE_PAGE / 2; size <= DV_HUGE_PAGE; size *= 2) {
        while (all.json.size < size)
            add_row(&all, 3000, false);
        assert_true(dv_table_load_json(table, all.json.data, all.json.size, DV_LOAD_REPLACE, NULL));
        assert_true(dv_table_load_json(own, all.json.data, all.json.size, DV_LOAD_REPLACE, NULL));
        assert_true(counter.live_bytes < size * 5 / 4);
        assert_int_equal(table->store.arena.held == own->store.arena.held, size < DV_HUGE_PAGE);
    }
#ifdef __linux__
    assert_true((uintptr_t)dv_table_at(table, 0) % DV_HUGE_PAGE <= 2 * sizeof(size_t));
#endif
    dv_table_free(table);
    dv_table_free(own);
    release(&all);
}

TEST(a_file_that_shrinks_while_it_is_open_is_an_error) {
    dv_os_file file;
    dv_error error;
    make_file(PATH, "four");
    assert_true(dv_os_open_file(PATH, &file, NULL));
    make_file(PATH, "4");
    dv_source source = dv_source_of_file(&file);
    assert_false(dv_source_check(&source, &(dv_allocator){0}, &error));
    assert_error(&error, DV_ERROR_IO, "*it became shorter*");
    dv_os_close_file(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_block_may_end_at_any_byte_of_a_row),
        cmocka_unit_test(base64_is_found_in_each_layout),
        cmocka_unit_test(a_large_file_may_have_a_mark_or_start_late),
        cmocka_unit_test(a_fault_in_a_later_block_has_its_place),
        cmocka_unit_test(damage_is_the_error_even_after_a_bad_row),
        cmocka_unit_test(a_line_past_the_limit_is_not_kept),
        cmocka_unit_test(a_load_holds_only_a_block_beside_its_rows),
        cmocka_unit_test(a_table_fits_its_limit_or_not_on_any_number_of_threads),
        cmocka_unit_test(only_a_large_table_on_the_default_allocator_gets_huge_pages),
        cmocka_unit_test(a_file_that_shrinks_while_it_is_open_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
