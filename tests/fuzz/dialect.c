/* Baboon, wrapped Baboon, Hyve and ProtoJSON, by the two own flags: what loads saves, and what was
 * saved saves as the same bytes after another load. */
#include "fuzz.h"

#include <devian/dialect.h>
#include <string.h>

enum { N_DIALECTS = 4, TRADE = FUZZ_TABLES - 1 };

static bool pass_on(void *context, dv_codec_value value, dv_codec_result *result) {
    (void)context;
    return (value.is_string ? dv_codec_string : dv_codec_json)(result, value.text, value.size);
}

/* The number of DV_DIALECT_DEVIAN stands for ProtoJSON. */
static dv_options options_of(fuzz_input input) {
    static const dv_codec codec = {"Same", pass_on, pass_on, NULL};
    dv_options options = fuzz_options(input);
    options.dialect = (dv_dialect)(input.flags / FUZZ_OWN_LOW);
    options.codecs = &codec;
    options.n_codecs = 1;
    return options;
}

/* Reads a text and writes it again. *is_read tells which of the two failed. */
static bool rewrite(fuzz_input input, dv_buffer *out, bool *is_read, dv_error *error) {
    dv_options options = options_of(input);
    const dv_table_schema *schema = fuzz_schema(input.choice);
    bool ok;
    if (options.dialect == DV_DIALECT_DEVIAN) {
        dv_arena *arena = dv_arena_new(&options);
        void *row = dv_protojson_read(schema->row, input.text, input.size, arena, &options, error);
        *is_read = row != NULL;
        ok = row && dv_protojson_write(schema->row, row, &options, out, error);
        dv_arena_free(arena);
    } else {
        dv_table *table = fuzz_new_table(schema, &options);
        *is_read = dv_table_load_json(table, input.text, input.size, DV_LOAD_REPLACE, error);
        ok = *is_read && dv_table_save_json(table, out, error);
        dv_table_free(table);
    }
    return fuzz_accepted(ok, error);
}

static void run(fuzz_input input) {
    bool may_refuse = input.flags & (FUZZ_SHORT_ROWS | FUZZ_ENUM_NUMBERS | FUZZ_SHALLOW);
    dv_buffer first = {0};
    dv_buffer second = {0};
    dv_error error;
    bool is_read;
    if (rewrite(input, &first, &is_read, &error)) {
        input.text = first.data;
        input.size = first.size;
        if (rewrite(input, &second, &is_read, &error))
            REQUIRE(first.data && second.data && strcmp(first.data, second.data) == 0, input.text);
        else /* Baboon writes an unset field as its zero, which a rule may refuse. */
            REQUIRE(may_refuse || error.code == DV_ERROR_RULE, error.message);
    } else {
        REQUIRE(!is_read || may_refuse, error.message);
    }
    dv_buffer_free(&first);
    dv_buffer_free(&second);
}

static void take_rows(fuzz_taker *take, fuzz_input input, const dv_table *plain) {
    dv_options options = options_of(input);
    const dv_table_schema *schema = dv_table_get_schema(plain);
    for (size_t i = 0; i < dv_table_count(plain); i++) {
        dv_table *table = fuzz_new_table(schema, &options);
        const void *row = dv_table_at(plain, i);
        dv_buffer text = {0};
        /* A dialect has no spelling for some random rows. */
        if (options.dialect == DV_DIALECT_DEVIAN
                ? dv_protojson_write(schema->row, row, &options, &text, NULL)
                : dv_table_load_proto(table, row, NULL) && dv_table_save_json(table, &text, NULL))
            take((fuzz_input){input.choice, input.flags, text.data, text.size});
        dv_buffer_free(&text);
        dv_table_free(table);
    }
}

static void make_seeds(fuzz_taker *take) {
    static const char trades[] =
        "{\"id\":1,\"token\":\"123e4567-e89b-12d3-a456-426614174000\",\"price\":\"-1.50\","
        "\"due\":\"2026-05-02T12:00:00.123+05:30\",\"payment\":{\"card\":{\"number\":\"@1\"}}}\n"
        "{\"id\":2,\"payment\":{\"bundle\":{\"parts\":[{\"coins\":{\"amount\":\"5\"}}]}}}\n"
        "{\"id\":3,\"elements\":[\"FIRE\",\"ICE\"],\"gear\":1,\"beasts\":[\"a::b\"],"
        "\"seal\":\"qHxJSAE=\",\"made\":\"2026-03-01T00:00:00Z\"}\n"
        "{\"id\":4,\"note\":\"a\",\"ledger\":{\"1\":\"b\"},\"change\":{\"mint\":\"c\"}}\n";
    for (unsigned choice = 0; choice < FUZZ_TABLES; choice++) {
        dv_table *plain = fuzz_random_table(choice, NULL, choice, 2);
        dv_error error;
        REQUIRE(choice != TRADE ||
                    dv_table_load_json(plain, trades, strlen(trades), DV_LOAD_REPLACE, &error),
                error.message);
        for (unsigned dialect = 0; dialect < N_DIALECTS; dialect++)
            take_rows(take, (fuzz_input){(uint8_t)choice, (uint8_t)(dialect * FUZZ_OWN_LOW), "", 0},
                      plain);
        dv_table_free(plain);
    }
}

const fuzz_target fuzz_dialect = {"dialect", run, make_seeds};
