/* NDJSON: the fast path and the jansson path give the same rows and errors; what loads, saves and
 * loads again; a merge of a table's own rows changes nothing. */
#include "fast_paths.h"

#include "json/writer.h"

static void check_merge(dv_table *table, fuzz_input input) {
    dv_error error;
    size_t count = dv_table_count(table);
    REQUIRE(dv_table_load_json(table, input.text, input.size, DV_LOAD_MERGE, &error),
            error.message);
    bool has_key = strcmp(dv_table_get_schema(table)->name, "Line") != 0;
    REQUIRE(dv_table_count(table) == (has_key ? count : 2 * count), "rows after the merge");
}

static void run(fuzz_input input) {
    dv_options options = fuzz_options(input);
    dv_table *table = fuzz_new_table(fuzz_schema(input.choice), &options);
    /* Only a load takes a byte-order mark. Other text without a sound row has no more to show. */
    bool is_worth_loading =
        fuzz_compare_paths(table, input, &dv_line_framing) || (input.size && input.text[0] != '{');
    dv_error error;
    if (is_worth_loading &&
        fuzz_accepted(dv_table_load_json(table, input.text, input.size, DV_LOAD_REPLACE, &error),
                      &error)) {
        if (input.flags & FUZZ_OWN_LOW)
            check_merge(table, input);
        fuzz_check_round_trips(table, input, true);
    }
    dv_table_free(table);
}

static void make_seeds(fuzz_taker *take) {
    static const char *const typed[] = {
        "\xEF\xBB\xBF { \"Id\" : 5.0 , \"ONE_INT64\" : 12 , \"listInt32\" : [ 1 , 2e1 ] }\r\n\r\n",
        "{\"id\":1,\"one_double\":100000000000000000000,\"one_string\":\"\\u00e9\\ud83d\\ude00\"}",
        "{\"id\":1,\"one_message\":\"amount=1; note=x\",\"list_enum\":\"RARE,epic\"}\n",
        "{\"id\":1,\"other\":[{\"a\":null}],\"one_enum\":2,\"one_bool\":null}\n",
        "{\"id\":1,\"time\":\"2026-03-01T09:00:00.5+09:00\",\"duration\":\"-1.500s\"}\n",
        "{\"id\":1,\"by_string\":{\"b\":1,\"a\":2},\"by_bool\":{\"true\":\"1\",\"false\":0}}\n",
        "{\"id\":1,\"tree\":{\"next\":{\"named\":{\"a\":{\"children\":[{\"link\":{}}]}}}}}\n"};
    static const char utf16[] = "\xFF\xFE{\0\"\0i\0d\0\"\0:\0001\0}\0\n\0";
    take((fuzz_input){0, 0, utf16, sizeof utf16 - 1});
    for (size_t i = 0; i < DV_COUNT(typed); i++) {
        take((fuzz_input){0, 0, typed[i], strlen(typed[i])});
        take((fuzz_input){0, 0x0F, typed[i], strlen(typed[i])});
    }
    for (unsigned i = 0; i < 4 * FUZZ_TABLES; i++) {
        dv_table *table = fuzz_random_table(i, NULL, i, i % FUZZ_TABLES ? 3 : 1);
        dv_buffer json = {0};
        REQUIRE(dv_table_save_json(table, &json, NULL), "a seed");
        take((fuzz_input){(uint8_t)i, i % 2 ? FUZZ_OWN_LOW : 0, json.data, json.size});
        dv_buffer_free(&json);
        dv_table_free(table);
    }
    /* Each field alone, since a mutation of a long row seldom leaves it sound. */
    dv_table *table = fuzz_random_table(0, NULL, 1, 8);
    const dv_message *type = dv_table_get_schema(table)->row;
    for (size_t i = 1; i < type->n_fields; i++) {
        dv_json_column columns[] = {{&type->fields[0], "id", false},
                                    {&type->fields[i], dv_field_key(&type->fields[i]), false}};
        dv_options options = dv_options_resolve(NULL);
        dv_json_writer *writer = dv_json_writer_new(type, NULL, columns, 2, &options);
        dv_buffer json = {0};
        for (size_t row = 0; row < dv_table_count(table) && json.size < 150; row++) {
            REQUIRE(dv_json_write_row(writer, dv_table_at(table, row), &json, NULL), "a seed");
            fuzz_append(&json, "\n", 1);
        }
        take((fuzz_input){0, 0, json.data, json.size});
        dv_buffer_free(&json);
        dv_json_writer_free(writer);
    }
    dv_table_free(table);
}

const fuzz_target fuzz_ndjson = {"ndjson", run, make_seeds};
