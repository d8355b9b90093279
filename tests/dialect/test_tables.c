/* What holds for a table in every dialect: its rules, its limits, and its other formats. */
#include "cases.h"

#include <math.h>
#include <stdio.h>

static const dv_dialect dialects[] = {DV_DIALECT_BABOON, DV_DIALECT_BABOON_WRAPPED,
                                      DV_DIALECT_HYVE};

static void assert_rule(const char *first, const char *second, dv_error_code code,
                        const char *message) {
    for (size_t i = 0; i < COUNT(dialects); i++) {
        char text[200];
        if (dialects[i] == DV_DIALECT_HYVE)
            snprintf(text, sizeof text, "{'value':%s}\n{'value':%s}", first, second);
        else
            snprintf(text, sizeof text, "%s\n%s", first, second);
        assert_read_fails(subject_of(SCHEMA(Ruled), dialects[i]), text, code, message);
    }
}

TEST(rules_hold) {
    const char *good = "{'id':'a','slot':1,'open':true}";
    assert_rule(good, "{'id':'','open':true}", DV_ERROR_KEY, "line 2: id: the key is empty*");
    assert_rule(good, "{'id':'a','open':true}", DV_ERROR_KEY, "line 2: *line 1*");
    assert_rule(good, "{'id':'b'}", DV_ERROR_RULE, "line 2: open: a value is required*");
    assert_rule(good, "{'id':'b','level':0,'open':true}", DV_ERROR_RULE, "*below the minimum*");
    assert_rule(good, "{'id':'b','level':10,'open':true}", DV_ERROR_RULE, "*above the maximum*");
    assert_rule(good, "{'id':'b','slot':1,'open':true}", DV_ERROR_RULE, "line 2: slot: *");
}

TEST(a_row_nests_as_deep_as_in_devians_json) {
    subject baboon = subject_of(SCHEMA(Chain), DV_DIALECT_BABOON);
    subject hyve = subject_of(SCHEMA(Chain), DV_DIALECT_HYVE);
    baboon.options.max_depth = hyve.options.max_depth = 2;
    assert_both_ways(hyve, "{'next':{}}", "{'value':{'next':{'next':null}}}");
    assert_writes(baboon, "{'next':{}}", "{'next':{'next':null,'notes':{}},'notes':{}}");
    assert_reads(baboon, "{'next':{'notes':{}},'notes':{}}", "{'next':{'notes':{}},'notes':{}}");
    const char *message = "*the limit of 2 (max_depth)";
    assert_read_fails(hyve, "{'value':{'next':{'next':{}}}}", DV_ERROR_LIMIT, message);
    assert_read_fails(baboon, "{'next':{'next':{}}}", DV_ERROR_LIMIT, message);
    assert_read_fails(baboon, "{'next':{'notes':{'a':1}}}", DV_ERROR_LIMIT, message);
    assert_read_fails(baboon, "{'new':[[[[[]]]]]}", DV_ERROR_LIMIT, message);
}

TEST(the_parsed_tree_counts_against_the_tables_limit) {
    subject it = subject_of(SCHEMA(Loose), DV_DIALECT_BABOON);
    dv_buffer text = new_buffer();
    append(&text, BYTES("{'new':["));
    append_times(&text, BYTES("{},"), 5000);
    append(&text, BYTES("{}]}"));
    assert_reads(it, text.data, "{}");
    it.options.max_table_bytes = 1 << 20;
    assert_read_fails(it, text.data, DV_ERROR_LIMIT, "line 1: *1 MiB (max_table_bytes)");
    dv_buffer_free(&text);
}

TEST(files_and_binary_formats_have_no_dialect) {
    static const char path[] = "Plain.json";
    save_function *const saves[] = {dv_table_save_asset, dv_table_save_base64};
    dv_table *own = table_with(subject_of(SCHEMA(Plain), DV_DIALECT_DEVIAN), "{'id':1}");
    FILE *file = fopen(path, "wb");
    assert_true(file && fputs("{\"id\":1}\n", file) >= 0 && fclose(file) == 0);
    for (size_t i = 0; i < COUNT(dialects); i++) {
        dv_table *table = NEW_TABLE(Plain, &(dv_options){.dialect = dialects[i]});
        assert_true(dv_table_load_file(table, path, DV_LOAD_REPLACE, NULL));
        assert_true(dv_domain_load_directory(&table, 1, ".", NULL));
        for (size_t k = 0; k < COUNT(saves); k++) {
            dv_buffer found = {0};
            dv_buffer expected = {0};
            assert_true(saves[k](table, &found, NULL) && saves[k](own, &expected, NULL));
            assert_string_equal(found.data, expected.data);
            dv_buffer_free(&found);
            dv_buffer_free(&expected);
        }
        dv_table_free(table);
    }
    assert_int_equal(remove(path), 0);
    dv_table_free(own);
}

TEST(wrong_options_are_argument_errors) {
    static const struct {
        dv_options options;
        const char *message;
    } calls[] = {{{.dialect = (dv_dialect)6}, "the dialect 6 is not a dv_dialect"},
                 {{.dialect = DV_DIALECT_HYVE, .hyve_parts = 9}, "the Hyve parts 0x9 are not*"},
                 {{.dialect = DV_DIALECT_BABOON, .n_codecs = 1}, "*codecs is NULL"}};
    for (size_t i = 0; i < COUNT(calls); i++) {
        subject it = {SCHEMA(Loose), calls[i].options};
        assert_read_fails(it, "{}", DV_ERROR_ARGUMENT, calls[i].message);
        assert_write_fails(it, "{}", DV_ERROR_ARGUMENT, calls[i].message);
    }
}

static void assert_not_saved(dv_dialect dialect, const Sample_Everything *row,
                             const char *message) {
    dv_table *table = NEW_TABLE(Everything, &(dv_options){.dialect = dialect});
    dv_buffer out = {0};
    dv_error error;
    assert_true(dv_table_load_proto(table, row, NULL));
    assert_false(dv_table_save_json(table, &out, &error));
    assert_fault(&error, DV_ERROR_VALUE, message);
    dv_table_free(table);
}

TEST(values_that_json_cannot_hold_are_not_saved) {
    for (size_t i = 0; i < COUNT(dialects); i++) {
        Sample_Everything row = Sample_Everything_INIT;
        dv_timestamp time = dv_timestamp_INIT;
        time.nanos = -1;
        row.time = &time;
        assert_not_saved(dialects[i], &row, "row 1: time: invalid Timestamp*");
        row.one_enum = (Sample_Rarity)55;
        assert_not_saved(dialects[i], &row, "row 1: one_enum: *no name for the number 55");
        row.one_double = NAN;
        assert_not_saved(dialects[i], &row, "row 1: one_double: NaN cannot be saved*");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rules_hold),
        cmocka_unit_test(a_row_nests_as_deep_as_in_devians_json),
        cmocka_unit_test(the_parsed_tree_counts_against_the_tables_limit),
        cmocka_unit_test(files_and_binary_formats_have_no_dialect),
        cmocka_unit_test(wrong_options_are_argument_errors),
        cmocka_unit_test(values_that_json_cannot_hold_are_not_saved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
