/* The fast path against the reader of record, and two threads against one. This runs twice, with
 * the vector code and with its portable twin; the reader of record uses neither. */
#include "formats/helpers.h"
#include "io/block_reader.h"
#include "table/definition.h"
#include "json/fast_path.h"

#include <stdlib.h>

static dv_buffer random_json(const dv_table_schema *schema, uint64_t seed, size_t rows) {
    dv_table *table = dv_table_new(schema, NULL);
    row_maker maker = {.random = {seed}};
    dv_buffer json = {0};
    add_random_rows(table, &maker, rows);
    assert_true(dv_table_save_json(table, &json, NULL));
    row_maker_release(&maker);
    dv_table_free(table);
    return json;
}

/* What a load gave. */
typedef struct outcome {
    dv_table *table;
    dv_error error;
} outcome;

static outcome load_with(const dv_table_schema *schema, const dv_options *options,
                         bool skips_fast_path, const dv_buffer *json) {
    outcome result = {dv_table_new(schema, options), {DV_OK, 0, "", "", ""}};
    char *exact = malloc(json->size + !json->size);
    memcpy(exact, json->data, json->size);
    dv_source source = dv_source_of_memory(exact, json->size);
    dv_row_input input = {&source, &dv_line_framing, .skips_fast_path = skips_fast_path};
    dv_store staged = dv_store_make(result.table, "line");
    if (dv_read_rows(&staged, &input, &result.error) &&
        dv_store_index(&staged, NULL, &result.error))
        assert_true(dv_table_commit(result.table, &staged, DV_LOAD_REPLACE, NULL));
    dv_store_release(&staged);
    free(exact);
    return result;
}

/* Returns whether they succeeded. */
static bool assert_same(outcome left, outcome right) {
    row_difference difference;
    assert_string_equal(left.error.message, right.error.message);
    assert_int_equal(left.error.code, right.error.code);
    if (!tables_equal(left.table, right.table, COMPARE_EXACTLY, &difference))
        fail_msg("the rows differ at %s", difference.path);
    dv_table_free(left.table);
    dv_table_free(right.table);
    return left.error.code == DV_OK;
}

static void splice(dv_buffer *json, size_t at, size_t removed, const char *added) {
    dv_buffer changed = new_buffer();
    append(&changed, json->data, at);
    append(&changed, TEXT(added));
    append(&changed, json->data + at + removed, json->size - at - removed);
    dv_buffer_free(json);
    *json = changed;
}

/* Changes the text at a value, a key or any byte, into something right or nearly so. */
static void mutate(dv_buffer *json, random_source *random) {
    static const char *const values[] = {"null",
                                         "true",
                                         "false",
                                         "fals",
                                         "0",
                                         "-0",
                                         "01",
                                         "-",
                                         "1.",
                                         "1.0",
                                         "1e2",
                                         "1E-400",
                                         "0.5e",
                                         "2147483647",
                                         "2147483648",
                                         "-2147483648",
                                         "-2147483649",
                                         "4294967295",
                                         "4294967296",
                                         "12345678",
                                         "123456789.125",
                                         "0.12345678",
                                         "16777217",
                                         "3.5e38",
                                         "9007199254740991",
                                         "9007199254740992",
                                         "\"9223372036854775807\"",
                                         "\"9223372036854775808\"",
                                         "\"-9223372036854775808\"",
                                         "\"18446744073709551615\"",
                                         "\"18446744073709551616\"",
                                         "\"99999999999999999999\"",
                                         "\"007\"",
                                         "\"\"",
                                         "\"epic\"",
                                         "\"EPCI\"",
                                         "\"\\u0045PIC\"",
                                         "\"\\ud83d\\ude00\"",
                                         "\"\\ud83d\"",
                                         "\"\\u0000\"",
                                         "\"\\x\"",
                                         "\"\xC3\"",
                                         "\"1.5s\"",
                                         "[]",
                                         "[1,]",
                                         "[,1]",
                                         "[1 2]",
                                         "[null]",
                                         "{}",
                                         "{\"1\":1,\"1\":2}",
                                         "{\"a\":1,}"};
    static const char *const pieces[] = {" ",
                                         "\t",
                                         "\r",
                                         "\n",
                                         ",",
                                         ":",
                                         "\"",
                                         "\\",
                                         "_",
                                         "}",
                                         "0",
                                         "\"id\":1,",
                                         "\"as_bool\":true,",
                                         "\"ID\" :2,",
                                         "\xFF",
                                         ""};
    size_t at = random_below(random, json->size);
    size_t kind = random_below(random, 4);
    if (kind == 0) {
        splice(json, at, random_below(random, 2), pieces[random_below(random, COUNT(pieces))]);
    } else if (kind == 1) {
        at += strcspn(json->data + at, ",{[");
        splice(json, at + (at < json->size), 0, pieces[random_below(random, COUNT(pieces))]);
    } else if (kind == 2) {
        json->data[at] ^= ' ';
    } else if ((at += strcspn(json->data + at, ":") + 1) < json->size) {
        splice(json, at, strcspn(json->data + at, ",}"),
               values[random_below(random, COUNT(values))]);
    }
}

static void assert_carried(const dv_table_schema *schema, const dv_options *given,
                           dv_buffer *json) {
    size_t size = json->size;
    append_times(json, BYTES("\n"), DV_FAST_PATH_PADDING);
    dv_options options = dv_options_resolve(given);
    dv_arena arena = dv_arena_make(&options);
    dv_fast_path fast_path = dv_fast_path_make(schema->row, &arena, &options);
    for (const char *at = json->data; at < json->data + size;)
        assert_non_null(dv_fast_path_read(&fast_path, &at, json->data + size));
    dv_fast_path_release(&fast_path);
    dv_arena_release(&arena);
}

TEST(the_fast_path_carries_every_row_that_a_save_writes) {
    const dv_table_schema *schemas[] = {&Sample_TB_Everything_schema, &Sample_TB_Legacy_schema};
    for (size_t i = 0; i < COUNT(schemas); i++) {
        dv_buffer json = random_json(schemas[i], 11, 200);
        assert_true(assert_same(load_with(schemas[i], NULL, false, &json),
                                load_with(schemas[i], NULL, true, &json)));
        assert_carried(schemas[i], NULL, &json);
        dv_buffer_free(&json);
    }
}

TEST(the_fast_path_and_the_reader_of_record_agree_on_changed_rows) {
    const dv_table_schema *schemas[] = {&Sample_TB_Everything_schema, &Sample_TB_Item_schema,
                                        &Sample_TB_Legacy_schema, &Sample_TB_Account_schema};
    random_source random = {setting_or("DEVIAN_TEST_SEED", 7)};
    size_t rounds = (size_t)setting_or("DEVIAN_TEST_ROWS", 3000);
    size_t loaded = 0;
    for (size_t round = 0; round < rounds; round++) {
        const dv_table_schema *schema = schemas[round % COUNT(schemas)];
        dv_buffer json = random_json(schema, random_next(&random), 2);
        dv_options options = {.allow_null = round % 3 == 0, .max_depth = round % 7 ? 0 : 3};
        mutate(&json, &random);
        loaded += assert_same(load_with(schema, &options, false, &json),
                              load_with(schema, &options, true, &json));
        dv_buffer_free(&json);
    }
    assert_in_range(loaded, rounds / 10, rounds - rounds / 10);
}

/* An Item whose unknown key, given twice, holds a whole row of Everything. */
static dv_buffer item_with_unknown_key(uint64_t seed) {
    dv_buffer value = random_json(&Sample_TB_Everything_schema, seed, 1);
    dv_buffer json = new_buffer();
    assert_true(dv_buffer_format(&json, "{\"later\":null,\"id\":1,\"later\":%.*s,\"name\":\"a\"}\n",
                                 (int)value.size - 1, value.data));
    dv_buffer_free(&value);
    return json;
}

TEST(an_unknown_key_is_passed_over_as_strictly_as_the_reader_of_record_does) {
    const dv_table_schema *schema = &Sample_TB_Item_schema;
    random_source random = {setting_or("DEVIAN_TEST_SEED", 8)};
    size_t rounds = (size_t)setting_or("DEVIAN_TEST_ROWS", 800);
    size_t loaded = 0;
    for (size_t round = 0; round < rounds; round++) {
        dv_buffer json = item_with_unknown_key(random_next(&random));
        dv_options options = {.allow_unknown_fields = true};
        if (round % 20 == 0) {
            assert_carried(schema, &options, &json);
        } else {
            options.max_depth = round % 5 ? 0 : 1 + (unsigned)round % 4;
            mutate(&json, &random);
        }
        loaded += assert_same(load_with(schema, &options, false, &json),
                              load_with(schema, &options, true, &json));
        dv_buffer_free(&json);
    }
    assert_in_range(loaded, rounds / 10, rounds - rounds / 10);
}

TEST(two_threads_agree_with_one) {
    const dv_table_schema *schema = &Sample_TB_Item_schema;
    random_source random = {setting_or("DEVIAN_TEST_SEED", 9)};
    dv_buffer clean = random_json(schema, 3, 4000);
    size_t loaded = 0;
    assert_true(clean.size > 400000);
    for (size_t round = 0; round < 24; round++) {
        dv_buffer json = new_buffer();
        append(&json, clean.data, clean.size);
        if (round == 1)
            append(&json, clean.data, strcspn(clean.data, "\n"));
        for (size_t i = 0; round > 1 && i <= round % 2; i++)
            mutate(&json, &random);
        loaded += assert_same(load_with(schema, &(dv_options){.threads = 2}, false, &json),
                              load_with(schema, NULL, false, &json));
        dv_buffer_free(&json);
    }
    assert_in_range(loaded, 1, 22);
    dv_buffer_free(&clean);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fast_path_carries_every_row_that_a_save_writes),
        cmocka_unit_test(the_fast_path_and_the_reader_of_record_agree_on_changed_rows),
        cmocka_unit_test(an_unknown_key_is_passed_over_as_strictly_as_the_reader_of_record_does),
        cmocka_unit_test(two_threads_agree_with_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
