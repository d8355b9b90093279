/* Whatever a table accepts, it can save and load again, or the save says why not: with random
 * rules and limits, and for each way in and each way out. */
#include "cases.h"
#include "random_rules.h"

#include "dialect/mappings.h"
#include "io/load.h"
#include "io/save.h"

typedef struct format {
    const char *name;
    save_function *save; /* NULL for a dialect */
    load_function *load;
    const dv_mapping *mapping;
    bool keeps_presence; /* else an unset field and a zero may become each other */
} format;

static const format formats[] = {{"ndjson", dv_table_save_json, dv_table_load_json, NULL, true},
                                 {"asset", dv_table_save_asset, dv_table_load_asset, NULL, true},
                                 {"base64", dv_table_save_base64, dv_table_load_base64, NULL, true},
                                 {"hyve", NULL, NULL, &dv_hyve_mapping, true},
                                 {"baboon", NULL, NULL, &dv_baboon_mapping, false},
                                 {"baboon-wrapped", NULL, NULL, &dv_baboon_wrapped_mapping, false},
                                 {"baboon with hex", NULL, NULL, &dv_baboon_hex_mapping, false},
                                 {"protojson", NULL, NULL, &dv_protojson_mapping, false}};

static bool save_as(const format *as, const dv_table *table, dv_buffer *out, dv_error *error) {
    return as->save ? as->save(table, out, error)
                    : dv_table_save_lines(table, as->mapping, out, error);
}

static bool load_as(const format *as, dv_table *table, const dv_buffer *text, dv_error *error) {
    return as->load ? as->load(table, text->data, text->size, DV_LOAD_MERGE, error)
                    : dv_table_load_lines(table, as->mapping, text->data, text->size, DV_LOAD_MERGE,
                                          error);
}

typedef struct trial {
    size_t number;
    row_maker maker;
    const dv_table_schema *plain; /* without the random rules */
    dv_options options;
    size_t saves[COUNT(formats)];
    size_t refused_saves[COUNT(formats)];
} trial;

static size_t below(trial *state, size_t bound) {
    return random_below(&state->maker.random, bound);
}

/* From 1 to 2^bits, with small ones as likely as large ones. */
static size_t any_size(trial *state, size_t bits) {
    return 1 + below(state, (size_t)2 << below(state, bits));
}

static dv_options random_limits(trial *state) {
    dv_options options = subject_of(state->plain, DV_DIALECT_DEVIAN).options;
    if (below(state, 3) == 0)
        options.max_depth = 1 + (unsigned)below(state, 3);
    if (below(state, 4) == 0)
        options.max_row_bytes = 16 * any_size(state, 7);
    if (below(state, 2) == 0)
        options.max_table_bytes = 256 * any_size(state, 8);
    return options;
}

/* Offers some rows by LoadProto or in a random format. The table may refuse them. */
static void offer_rows(trial *state, dv_table *table) {
    dv_options no_limits = subject_of(state->plain, DV_DIALECT_DEVIAN).options;
    dv_table *source = dv_table_new(state->plain, &no_limits);
    size_t way = below(state, COUNT(formats) + 2);
    for (size_t rows = any_size(state, 2); rows > 0; rows--) {
        void *row = random_row(&state->maker, state->plain->row, below(state, 40));
        dv_table_load_proto(way < COUNT(formats) ? source : table, row, NULL);
    }
    dv_buffer text = {0};
    if (way < COUNT(formats) && save_as(&formats[way], source, &text, NULL))
        load_as(&formats[way], table, &text, NULL);
    dv_buffer_free(&text);
    dv_table_free(source);
    row_maker_release(&state->maker);
}

static void assert_same_rows(const trial *state, const format *as, const dv_table *table,
                             const dv_table *again, const dv_buffer *text) {
    row_difference difference;
    row_comparison how = as->save == dv_table_save_base64 ? COMPARE_AS_WIRE : COMPARE_EXACTLY;
    if (as->keeps_presence && !tables_equal(table, again, how, &difference))
        fail_msg("trial %zu: %s changed %s", state->number, as->name, difference.path);
    if (as->keeps_presence)
        return;
    dv_buffer second = {0};
    dv_error error;
    if (save_as(as, again, &second, &error))
        assert_string_equal(second.data, text->data);
    else
        assert_int_equal(error.code, DV_ERROR_LIMIT);
    dv_buffer_free(&second);
}

static void assert_loads_again(trial *state, const dv_table *table, size_t way) {
    const format *as = &formats[way];
    dv_buffer text = {0};
    dv_error error;
    if (!save_as(as, table, &text, &error)) {
        /* Devian's own JSON can hold all these rows, so only a limit can stop it. */
        if (as->keeps_presence && as->save != dv_table_save_base64 && error.code != DV_ERROR_LIMIT)
            fail_msg("trial %zu: not saved as %s: %s", state->number, as->name, error.message);
        assert_true(error.code != DV_OK && error.reason[0] && !text.data);
        state->refused_saves[way]++;
        return;
    }
    state->saves[way]++;
    dv_table *again = dv_table_new(dv_table_get_schema(table), &state->options);
    if (!load_as(as, again, &text, &error))
        fail_msg("trial %zu: %s saved as %s does not load: %s", state->number, state->plain->name,
                 as->name, error.message);
    assert_same_rows(state, as, table, again, &text);
    dv_table_free(again);
    dv_buffer_free(&text);
}

static void run_trial(trial *state) {
    static ruled_schema ruled;
    ruled_schema_make(&ruled, state->plain, below(state, 4), &state->maker.random);
    state->options = random_limits(state);
    dv_table *table = dv_table_new(&ruled.table, &state->options);
    for (size_t loads = any_size(state, 4); loads > 0; loads--)
        offer_rows(state, table);
    for (size_t way = 0; dv_table_count(table) && way < COUNT(formats); way++)
        assert_loads_again(state, table, way);
    dv_table_free(table);
    ruled_schema_release(&ruled);
}

TEST(what_a_table_accepts_loads_again_or_is_not_saved) {
    const dv_table_schema *const schemas[] = {
        SCHEMA(Everything), SCHEMA(Legacy), SCHEMA(Item),   SCHEMA(Stage), SCHEMA(Line),
        SCHEMA(Plain),      SCHEMA(Loose),  SCHEMA(Shape),  SCHEMA(Chain), SCHEMA(Marked),
        SCHEMA(Foreign),    SCHEMA(Fork),   SCHEMA(Linked), SCHEMA(Word)};
    trial state = {.maker = {.random = {setting_or("DEVIAN_TEST_SEED", 1)}}};
    for (size_t count = (size_t)setting_or("DEVIAN_TEST_ROUNDS", 700); state.number < count;
         state.number++) {
        state.plain = schemas[state.number % COUNT(schemas)];
        run_trial(&state);
    }
    /* Refusing every save would pass the rest of this test. */
    for (size_t way = 0; way < COUNT(formats); way++) {
        assert_true(state.refused_saves[way] > 0);
        assert_true(state.saves[way] > state.refused_saves[way]);
    }
}

static subject needed_in(dv_dialect dialect) {
    return subject_of(SCHEMA(Needed), dialect);
}

TEST(a_protobuf_row_without_a_required_field_has_its_zero_checked) {
    dv_table *table = NEW_TABLE(Counted, NULL);
    Exchange_Counted row = Exchange_Counted_INIT;
    dv_error error;
    assert_false(dv_table_load_proto(table, &row, &error));
    assert_error(&error, DV_ERROR_RULE, "level: a value is required, but it is missing");
    row.level = 1;
    assert_succeeded(dv_table_load_proto(table, &row, &error), &error);
    assert_saves_as(table, "{\"level\":1,\"slot\":0}\n");
    assert_false(dv_table_load_proto(table, &row, &error));
    assert_error(&error, DV_ERROR_RULE, "*slot: duplicate value 0 in a unique field*");
    assert_refused(table, load_row, BYTES("\x10\x07"), DV_ERROR_RULE, "row 1: level: *required*");
    dv_table_free(table);
}

TEST(an_empty_required_list_is_not_saved_as_protobuf) {
    dv_table *table = table_with(needed_in(DV_DIALECT_DEVIAN), "{'tags':['a']}\n{'tags':[]}");
    dv_buffer text = {0};
    dv_error error;
    assert_false(dv_table_save_base64(table, &text, &error));
    assert_error(&error, DV_ERROR_RULE,
                 "row 2: tags: the saved data would not load again: a value is required*; protobuf "
                 "saves an empty list or map as missing*");
    assert_true(
        dv_protojson_write(&Exchange_Needed_schema, dv_table_at(table, 1), NULL, &text, NULL));
    assert_text(text.data, "{'tags':[]}");
    dv_buffer_free(&text);
    dv_table_free(table);
}

TEST(baboon_does_not_save_what_it_would_refuse) {
    assert_write_fails(needed_in(DV_DIALECT_BABOON), "{'tags':[],'level':1}\n{'tags':[]}",
                       DV_ERROR_RULE,
                       "row 2: level: *0 is below the minimum of 1; *declared optional");
    assert_write_fails(subject_of(SCHEMA(Twins), DV_DIALECT_BABOON), "{'to':{}}", DV_ERROR_VALUE,
                       "row 1: *more than one branch*need the wrapped dialect");
}

TEST(a_codec_that_only_encodes_can_save) {
    dv_codec codec = test_codecs[0];
    codec.decode = NULL;
    subject it = {SCHEMA(Foreign), {.dialect = DV_DIALECT_BABOON, .codecs = &codec, .n_codecs = 1}};
    assert_writes(it, "{'code':'a'}", "{'code':'tag:a','point':null,'by_key':{}}");
}

TEST(unknown_fields_that_would_not_load_are_refused) {
    static const struct {
        uint32_t number;
        ProtobufCWireType wire_type;
        const char *data;
        bool is_valid;
    } fields[] = {{9, PROTOBUF_C_WIRE_TYPE_VARINT, "\x81\x01", true},
                  {9, PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED, "\x02hi", true},
                  {9, PROTOBUF_C_WIRE_TYPE_32BIT, "four", true},
                  {9, PROTOBUF_C_WIRE_TYPE_VARINT, "\x81", false},
                  {9, PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED, "hi", false},
                  {9, PROTOBUF_C_WIRE_TYPE_64BIT, "four", false},
                  {0, PROTOBUF_C_WIRE_TYPE_VARINT, "\x01", false},
                  {2, PROTOBUF_C_WIRE_TYPE_VARINT, "\x01", false}};
    dv_table *table = NEW_TABLE(Line, NULL);
    dv_error error;
    for (size_t i = 0; i < COUNT(fields); i++) {
        ProtobufCMessageUnknownField unknown = {fields[i].number, fields[i].wire_type,
                                                strlen(fields[i].data), (uint8_t *)fields[i].data};
        Sample_Line row = Sample_Line_INIT;
        row.base.n_unknown_fields = 1;
        row.base.unknown_fields = &unknown;
        assert_int_equal(dv_table_load_proto(table, &row, &error), fields[i].is_valid);
    }
    assert_error(&error, DV_ERROR_ARGUMENT, "the unknown field 2 of Line *a known field");
    dv_buffer text = {0};
    assert_true(dv_table_save_base64(table, &text, NULL));
    assert_true(dv_table_load_base64(table, text.data, text.size, DV_LOAD_REPLACE, NULL));
    assert_int_equal(dv_table_count(table), 3);
    dv_buffer_free(&text);
    dv_table_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_a_table_accepts_loads_again_or_is_not_saved),
        cmocka_unit_test(a_protobuf_row_without_a_required_field_has_its_zero_checked),
        cmocka_unit_test(an_empty_required_list_is_not_saved_as_protobuf),
        cmocka_unit_test(baboon_does_not_save_what_it_would_refuse),
        cmocka_unit_test(a_codec_that_only_encodes_can_save),
        cmocka_unit_test(unknown_fields_that_would_not_load_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
