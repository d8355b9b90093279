/* A language's file: it loads whole or changes nothing, and what loads can be saved as NDJSON and
 * loaded again. With the low flag the text is one chunk's bytes, which get their base64 here. */
#include "fuzz.h"

#include "text/base64.h"

#include <string.h>

static const dv_table_schema schema = {.name = "Texts", .domain = "Fuzz", .row = &dv_text_schema};
static const char fallback[] = "{\"id\":\"hi\",\"text\":\"kept\"}";

static void check_saves(const dv_table *table) {
    dv_table *copy = fuzz_new_table(&schema, NULL);
    dv_buffer json = {0};
    dv_error error;
    REQUIRE(dv_table_save_json(table, &json, &error), error.message);
    REQUIRE(dv_strings_load(copy, json.data, json.size, NULL, 0, &error), error.message);
    REQUIRE(tables_equal(table, copy, COMPARE_EXACTLY, NULL), json.data);
    dv_buffer_free(&json);
    dv_table_free(copy);
}

static void run(fuzz_input input) {
    dv_buffer encoded = {0};
    if (input.flags & FUZZ_OWN_LOW) {
        REQUIRE(dv_buffer_reserve(&encoded, dv_base64_encoded_size(input.size)), "out of memory");
        input.size =
            (size_t)(dv_base64_encode(encoded.data, input.text, input.size) - encoded.data);
        input.text = encoded.data;
    }
    dv_options options = fuzz_options(input);
    dv_table *table = fuzz_new_table(&schema, &options);
    dv_error error;
    REQUIRE(dv_strings_load(table, fallback, strlen(fallback), NULL, 0, &error), error.message);
    const char *before = dv_strings_find(table, "hi");
    bool ok = dv_strings_load(table, input.text, input.size, fallback, strlen(fallback), &error);
    if (fuzz_accepted(ok, &error))
        check_saves(table);
    else
        REQUIRE(dv_table_count(table) == 1 && dv_strings_find(table, "hi") == before, "the table");
    REQUIRE(dv_strings_find(table, "hi"), "the fallback");
    dv_table_free(table);
    dv_buffer_free(&encoded);
}

static void make_seeds(fuzz_taker *take) {
    static const char *const texts[] = {
        "%YAML 1.1\nTextAsset:\n  m_Script: |\n    CgcKAmhpEgFB\n    CggKA2J5ZRIBQg==\n",
        "%YAML 1.1\nTextAsset:\n  m_Script: \"CgQKAmhp\\nCggKA2J5ZRIBQg==\"\n",
        "{\"id\":\"hi\",\"text\":\"\"}\n{\"id\":\"bye\"}"};
    for (size_t i = 0; i < DV_COUNT(texts); i++)
        take((fuzz_input){0, 0, texts[i], strlen(texts[i])});
    static const char chunk[] = "\n\7\n\2hi\22\1A\n\11\n\3bye\22\0\30\1";
    take((fuzz_input){0, FUZZ_OWN_LOW, chunk, sizeof chunk - 1});
    take((fuzz_input){0, FUZZ_OWN_LOW | FUZZ_UNKNOWN_FIELDS, chunk, sizeof chunk - 1});
}

const fuzz_target fuzz_strings = {"strings", run, make_seeds};
