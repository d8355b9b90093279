/* Hyve's annotations, its rows in a table's JSON, and its objects. */
#include "cases.h"

#define HYVE(name) subject_of(SCHEMA(name), DV_DIALECT_HYVE)
#define ROW(fields) "{'value':{" fields "}}"
#define META(name, type, parent, count)                                                            \
    "{'name':'" name "','type':'" type "','parent':'" parent "','childCount':" #count              \
    ",'state':'V|DCL|DEF','attributes':'S'}"
#define LABEL_META(name) META(name, "Label", "::Exchange::Label", 0)
#define LABELS_META META("Label", "table", "::Exchange", 2)
#define LABELS "{'text':'a'}\n{'text':'@b'}"

enum { ALL_PARTS = DV_HYVE_META | DV_HYVE_VALUE | DV_HYVE_SCOPE };

TEST(bytes_are_hex_in_fours) {
    assert_both_ways(HYVE(Marked), "{'data':'qHxJSA=='}", ROW("'data':'@B A87C 4948'"));
    assert_both_ways(HYVE(Marked), "{'data':'qHwA'}", ROW("'data':'@B A87C 00'"));
    assert_both_ways(HYVE(Marked), "{'data':''}", ROW("'data':'@B '"));
    assert_reads(HYVE(Marked), ROW("'data':'@B a8 7c4948'"), "{'data':'qHxJSA=='}");
    static const char *const bad[] = {ROW("'data':'qHxJSA=='"), ROW("'data':'@B A87'"),
                                      ROW("'data':'@B A 8'"),   ROW("'data':'@B GG'"),
                                      ROW("'data':'@BA8'"),     ROW("'data':'@B A8 '"),
                                      ROW("'data':'@E A8'"),    ROW("'data':168")};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_read_fails(HYVE(Marked), bad[i], DV_ERROR_VALUE,
                          "line 1: data: expected pairs of hex digits like '@B A87C 4948'*");
}

TEST(an_enum_is_marked) {
    assert_both_ways(HYVE(Marked), "{'element':'STORM','others':['FIRE','ICE']}",
                     ROW("'element':'@E STORM','others':['@E FIRE','@E ICE']"));
    static const char *const bad[] = {ROW("'element':'@E'"), ROW("'element':'@E '"),
                                      ROW("'element':'FIRE'"), ROW("'element':'@M FIRE'"),
                                      ROW("'element':1")};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_read_fails(HYVE(Marked), bad[i], DV_ERROR_VALUE,
                          "line 1: element: expected '@E ' and a name (Element), found *");
    assert_read_fails(HYVE(Marked), ROW("'element':'@E FIER'"), DV_ERROR_VALUE,
                      "*unknown Element 'FIER' (did you mean 'FIRE'?)");
    subject relaxed = HYVE(Marked);
    relaxed.options.allow_enum_numbers = true;
    assert_reads(relaxed, ROW("'element':1"), "{'element':'FIRE'}");
}

TEST(flags_keep_their_order_and_repeats) {
    assert_both_ways(HYVE(Marked), "{'elements':['ICE','FIRE','ICE']}",
                     ROW("'elements':'@M ICE|FIRE|ICE'"));
    assert_both_ways(HYVE(Marked), "{'elements':[]}", ROW("'elements':'@M '"));
    assert_reads(HYVE(Marked), ROW("'elements':'@M'"), "{'elements':[]}");
    assert_read_fails(HYVE(Marked), ROW("'elements':'@M FIRE|'"), DV_ERROR_VALUE,
                      "line 1: elements[1]: unknown Element ''*");
    assert_read_fails(HYVE(Marked), ROW("'elements':['@E FIRE']"), DV_ERROR_VALUE,
                      "line 1: elements: expected flags like*");
    assert_write_fails(HYVE(Piped), "{'pipes':['A|B']}", DV_ERROR_VALUE,
                       "row 1: pipes[0]: the name 'A|B' cannot be saved as a flag*");
}

TEST(a_leading_at_sign_is_doubled) {
    assert_both_ways(HYVE(Marked), "{'text':'@E FIRE','notes':{'@':'@@','a@':'b@'}}",
                     ROW("'text':'@@E FIRE','notes':{'@@':'@@@','a@':'b@'}"));
    static const char *const bad[] = {ROW("'text':'@E'"), ROW("'text':'@'"), ROW("'text':'@B 00'"),
                                      ROW("'notes':{'@a':''}")};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_read_fails(HYVE(Marked), bad[i], DV_ERROR_VALUE, "*needs a second @");
}

TEST(a_reference_is_a_path_or_null) {
    assert_both_ways(HYVE(Linked), "{}", ROW("'order':null,'point':null"));
    assert_reads(HYVE(Linked), ROW(""), "{}");
    assert_both_ways(HYVE(Linked), "{'order':'-1001','labels':['@a::\\'b','']}",
                     ROW("'order':'@R ::Exchange::Order::-1001','labels':['@R "
                         "::Exchange::Label::@a::\\'b','@R ::Exchange::Label::'],'point':null"));
    static const char *const bad[] = {ROW("'order':1"), ROW("'order':'@R ::Exchange::Label::1'"),
                                      ROW("'order':'@R ::Game::Order::1'"),
                                      ROW("'order':'@R ::Exchange::Orders::1'")};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_read_fails(HYVE(Linked), bad[i], DV_ERROR_VALUE,
                          "line 1: order: expected a reference like '@R ::Exchange::Order::KEY'*");
    assert_read_fails(HYVE(Linked), ROW("'order':'@R ::Exchange::Order::x'"), DV_ERROR_VALUE,
                      "*expected a decimal integer*");
}

TEST(integers_are_numbers_and_map_keys_strings) {
    assert_both_ways(HYVE(Wide),
                     "{'signed':['-9223372036854775808'],'unsigned':['18446744073709551615']}",
                     ROW("'signed':[-9223372036854775808],'unsigned':[18446744073709551615]"));
    assert_both_ways(HYVE(Plain), "{'Title':'','id':1,'by_number':{'5':true}}",
                     ROW("'Title':'','id':1,'by_number':{'5':true}"));
    assert_both_ways(HYVE(Loose), "{}", ROW("'card':null,'boxed':null"));
    assert_read_fails(HYVE(Loose), ROW("'number':null"), DV_ERROR_VALUE, "*not nullable*");
    assert_read_fails(HYVE(Loose), ROW("'numbr':1"), DV_ERROR_FIELD, "*unknown field 'numbr'*");
}

TEST(a_line_holds_a_value_and_the_parts_asked_for) {
    subject it = HYVE(Label);
    it.options.hyve_parts = ALL_PARTS;
    assert_both_ways(it, "{'text':'a'}",
                     "{'meta':" LABEL_META("a") ",'value':{'text':'a'},'scope':[]}");
    assert_read_fails(it, "{'meta':{}}", DV_ERROR_FIELD, "line 1: 'value' is missing*");
    assert_read_fails(it, "{'text':'a'}", DV_ERROR_FIELD, "line 1: unknown key 'text'*");
    assert_read_fails(it, "{'value':{},'value':{}}", DV_ERROR_FIELD, "line 1: repeated key*");
    assert_read_fails(it, "{'value':[]}", DV_ERROR_VALUE, "*expected an object (Label)*");
    it.options.max_row_bytes = 100;
    assert_write_fails(it, "{'text':'a'}", DV_ERROR_LIMIT, "*(max_row_bytes)");
}

/* `texts` are the meta, the value and the scope; NULL where the object has none. */
static void assert_parts(dv_hyve_output *out, unsigned parts, const char *const texts[3]) {
    static const char *const keys[] = {"'meta':", "'value':", "'scope':"};
    dv_buffer expected = new_buffer();
    for (unsigned i = 0; i < COUNT(keys); i++) {
        if (!(parts & 1U << i) || !texts[i])
            continue;
        append(&expected, expected.size ? "," : "{", 1);
        append(&expected, TEXT(keys[i]));
        append(&expected, TEXT(texts[i]));
    }
    append(&expected, TEXT(expected.size ? "}" : "{}"));
    assert_text(out->allocated.data, expected.data);
    assert_int_equal(out->length, expected.size);
    assert_int_equal(out->allocated.size, expected.size);
    dv_buffer_free(&expected);
}

TEST(an_object_has_any_of_three_keys) {
    static const char *const domain[] = {META("Exchange", "domain", "::", 2), NULL,
                                         "[" LABELS_META
                                         "," META("Shrine", "table", "::Exchange", 0) "]"};
    static const char *const table[] = {LABELS_META, "[{'text':'a'},{'text':'@@b'}]",
                                        "[" LABEL_META("a") "," LABEL_META("@@b") "]"};
    static const char *const row[] = {LABEL_META("@@b"), "{'text':'@@b'}", "[]"};
    dv_table *tables[] = {table_with(subject_of(SCHEMA(Label), DV_DIALECT_DEVIAN), LABELS),
                          NEW_TABLE(Shrine, NULL)};
    dv_hyve_output out = {0};
    for (unsigned parts = 0; parts <= ALL_PARTS; parts++) {
        assert_true(dv_hyve_write_domain(tables, 2, parts, &out, NULL));
        assert_parts(&out, parts, domain);
        assert_true(dv_hyve_write_table(tables[0], parts, &out, NULL));
        assert_parts(&out, parts, table);
        assert_true(dv_hyve_write_row(tables[0], dv_table_at(tables[0], 1), parts, &out, NULL));
        assert_parts(&out, parts, row);
    }
    dv_buffer_free(&out.allocated);
    dv_table_free(tables[0]);
    dv_table_free(tables[1]);
}

static void assert_last_row_meta(subject it, const char *own, const char *meta) {
    dv_table *table = table_with(it, own);
    const void *row = dv_table_at(table, dv_table_count(table) - 1);
    char text[200];
    dv_hyve_output out = {.buffer = text, .capacity = sizeof text};
    assert_true(dv_hyve_write_row(table, row, DV_HYVE_META, &out, NULL));
    assert_text(text, meta);
    dv_table_free(table);
}

TEST(a_row_is_named_by_its_key_or_its_position) {
    assert_last_row_meta(HYVE(Stage), "{'world':'i\\'ce','level':'-2','hard':true}",
                         "{'meta':" META("i\\'ce,-2,true", "Stage", "::Sample::Stage", 0) "}");
    assert_last_row_meta(HYVE(Shrine), "{'element':'STORM'}",
                         "{'meta':" META("STORM", "Shrine", "::Exchange::Shrine", 0) "}");
    assert_last_row_meta(HYVE(Wide), "{}\n{}\n{}",
                         "{'meta':" META("2", "Wide", "::Exchange::Wide", 0) "}");
}

TEST(output_that_does_not_fit_gives_the_length_needed) {
    static const char whole[] = "{'value':[{'text':'a'},{'text':'@@b'}]}";
    dv_table *table = table_with(HYVE(Label), LABELS);
    dv_error error;
    for (size_t room = 0; room <= sizeof whole; room++) {
        char text[sizeof whole] = "as it was";
        dv_hyve_output given = {.buffer = text, .capacity = room};
        bool fits = room == sizeof whole;
        assert_int_equal(dv_hyve_write_table(table, DV_HYVE_VALUE, &given, &error), fits);
        assert_int_equal(given.length, strlen(whole));
        assert_text(text, fits ? whole : "as it was");
        assert_null(given.allocated.data);
        if (!fits)
            assert_fault(&error, DV_ERROR_LIMIT,
                         "the object needs a length of 39 and a NUL, but *");

        dv_hyve_output capped = {.max_length = room};
        fits = room == 0 || room >= strlen(whole);
        assert_int_equal(dv_hyve_write_table(table, DV_HYVE_VALUE, &capped, &error), fits);
        assert_int_equal(capped.length, strlen(whole));
        assert_text(capped.allocated.data ? capped.allocated.data : "", fits ? whole : "");
        if (!fits)
            assert_fault(&error, DV_ERROR_LIMIT,
                         "the object needs a length of 39, but max_length *");
        dv_buffer_free(&capped.allocated);
    }
    dv_table_free(table);
}

TEST(a_cap_also_bounds_the_memory) {
    counting_allocator counter = {0};
    dv_table *table =
        NEW_TABLE(Word, &(dv_options){.allocator = counting_allocator_hooks(&counter)});
    add_random_rows(table, &(row_maker){.random = {1}}, 2000);
    counter.max_bytes = counter.live_bytes + 20000;
    dv_hyve_output out = {.max_length = 100};
    dv_error error;
    assert_false(dv_hyve_write_table(table, ALL_PARTS, &out, &error));
    assert_int_equal(error.code, DV_ERROR_LIMIT);
    assert_true(out.length > 200000);
    dv_table_free(table);
}

TEST(a_wrong_call_is_refused) {
    dv_table *tables[] = {table_with(HYVE(Label), LABELS), NEW_TABLE(Word, NULL)};
    Exchange_Label stranger = *(const Exchange_Label *)dv_table_at(tables[0], 0);
    dv_hyve_output out = {0};
    dv_error error;
    assert_false(dv_hyve_write_domain(tables, 2, 0, &out, &error));
    assert_fault(&error, DV_ERROR_ARGUMENT,
                 "the tables belong to two domains, Exchange and Sample");
    assert_false(dv_hyve_write_domain(tables, 0, 0, &out, &error));
    assert_fault(&error, DV_ERROR_ARGUMENT, "a table is missing");
    assert_false(dv_hyve_write_table(tables[0], 0, NULL, &error));
    assert_fault(&error, DV_ERROR_ARGUMENT, "the output is NULL");
    assert_false(dv_hyve_write_table(tables[0], 8, &out, &error));
    assert_fault(&error, DV_ERROR_ARGUMENT, "the Hyve parts 0x8 are not*");
    const void *const rows[] = {NULL, &stranger, &(Exchange_Label)Exchange_Label_INIT,
                                &(Sample_Word)Sample_Word_INIT};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_false(dv_hyve_write_row(tables[0], rows[i], 0, &out, &error));
        assert_fault(&error, DV_ERROR_ARGUMENT, "the row does not belong to the table");
    }
    dv_table_free(tables[0]);
    dv_table_free(tables[1]);
}

TEST(a_reference_may_leave_out_its_table) {
    assert_reads(HYVE(Linked),
                 ROW("'order':'@R ::Exchange::7','labels':['@R ::exchange::dietDogFood','@R "
                     "::Exchange::Labels','@R ::exchange::Label::Label']"),
                 "{'order':'7','labels':['dietDogFood','Labels','Label']}");
    static const char *const bad[] = {ROW("'labels':['@R ::Exchange::Order::a']"),
                                      ROW("'labels':['@R ::Exchange::Label']"),
                                      ROW("'labels':['@R ::Exchange::']"),
                                      ROW("'labels':['@R ::Other::a']"),
                                      ROW("'labels':['@R ::Exch::a']"),
                                      ROW("'labels':['@R ::a']")};
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_read_fails(HYVE(Linked), bad[i], DV_ERROR_VALUE,
                          "line 1: labels[0]: expected a reference like*");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_are_hex_in_fours),
        cmocka_unit_test(an_enum_is_marked),
        cmocka_unit_test(flags_keep_their_order_and_repeats),
        cmocka_unit_test(a_leading_at_sign_is_doubled),
        cmocka_unit_test(a_reference_is_a_path_or_null),
        cmocka_unit_test(integers_are_numbers_and_map_keys_strings),
        cmocka_unit_test(a_line_holds_a_value_and_the_parts_asked_for),
        cmocka_unit_test(an_object_has_any_of_three_keys),
        cmocka_unit_test(a_row_is_named_by_its_key_or_its_position),
        cmocka_unit_test(output_that_does_not_fit_gives_the_length_needed),
        cmocka_unit_test(a_cap_also_bounds_the_memory),
        cmocka_unit_test(a_wrong_call_is_refused),
        cmocka_unit_test(a_reference_may_leave_out_its_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
