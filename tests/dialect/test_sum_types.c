/* Baboon's sum types, bare and wrapped. */
#include "cases.h"

#define BARE(name) subject_of(SCHEMA(name), DV_DIALECT_BABOON)
#define WRAPPED(name) subject_of(SCHEMA(name), DV_DIALECT_BABOON_WRAPPED)

TEST(a_sum_is_its_branch_or_the_branch_under_its_type_name) {
    const char *own = "{'payment':{'split':{'parts':[{'card':{'digits':4,'Owner':'Ann'}},"
                      "{'bank':{'iban':'DE1'}}]}}}";
    assert_both_ways(BARE(Bill), own,
                     "{'payment':{'parts':[{'holder':'Ann','digits':4},{'iban':'DE1'}]}}");
    assert_both_ways(WRAPPED(Bill), own,
                     "{'payment':{'Split':{'parts':[{'Card':{'holder':'Ann','digits':4}},"
                     "{'Bank':{'iban':'DE1'}}]}}}");
    assert_both_ways(WRAPPED(Bill), "{}", "{'payment':null}");
}

TEST(a_row_and_a_branch_may_be_sums) {
    const char *own = "{'payment':{'bank':{'iban':'DE1'}}}";
    assert_both_ways(BARE(Shape), own, "{'iban':'DE1'}");
    assert_both_ways(WRAPPED(Shape), own, "{'Payment':{'Bank':{'iban':'DE1'}}}");
}

TEST(a_sum_without_a_branch_is_not_saved) {
    const char *message = "row 1: payment: the sum type Payment cannot be saved, because none*";
    assert_write_fails(BARE(Bill), "{'payment':{}}", DV_ERROR_VALUE, message);
    assert_write_fails(WRAPPED(Bill), "{'payment':{}}", DV_ERROR_VALUE, message);
}

TEST(bare_input_must_fit_one_branch) {
    assert_reads(BARE(Bill), "{'payment':{'iban':'DE1','digits':4}}",
                 "{'payment':{'bank':{'iban':'DE1'}}}");
    assert_read_fails(
        BARE(Bill), "{'payment':{'iban':5}}", DV_ERROR_VALUE,
        "line 1: payment: the object matches no branch of Payment (as card.holder: missing field*; "
        "as bank.iban: expected a string, found the number 5; as split.parts: missing field*)");
    assert_read_fails(BARE(Bill), "{'payment':{'iban':'DE1','holder':'Ann','digits':4}}",
                      DV_ERROR_VALUE,
                      "line 1: payment: the object matches more than one branch of Payment: card "
                      "(Card) and bank (Bank)");
    assert_read_fails(BARE(Shape), "{'holder':'Ann','digits':4}", DV_ERROR_VALUE,
                      "*more than one branch of Shape: payment (Payment) and card (Card)");
    assert_read_fails(BARE(Twins), "{'x':1,'y':2}", DV_ERROR_VALUE, "*more than one branch*");
    assert_read_fails(BARE(Bill), "{'payment':{'Bnak':{'iban':'DE1'}}}", DV_ERROR_VALUE,
                      "*matches no branch*");
    assert_read_fails(BARE(Bill), "{'payment':'Bank'}", DV_ERROR_VALUE,
                      "line 1: payment: expected an object (Payment), found the string 'Bank'");
    assert_read_fails(BARE(Bill), "{'payment':{'iban':'\xFF'}}", DV_ERROR_VALUE,
                      "line 1: payment: invalid UTF-8*");
}

TEST(a_branch_that_knows_every_key_goes_first) {
    assert_both_ways(BARE(Shape), "{'point':{'x':1,'y':2}}", "{'x':1,'y':2}");
    assert_both_ways(BARE(Shape), "{'flat':{'x':1}}", "{'x':1}");
    assert_read_fails(BARE(Shape), "{'x':1,'y':2,'z':3}", DV_ERROR_VALUE, "*more than one branch*");
}

TEST(wrapped_input_names_one_branch) {
    assert_reads(WRAPPED(Shape), "{'new':1,'Flat':{'x':1,'y':2}}", "{'flat':{'x':1}}");
    assert_read_fails(WRAPPED(Bill), "{'payment':{'Bnak':{'iban':''}}}", DV_ERROR_FIELD,
                      "line 1: payment: expected a branch of Payment by its type name, like "
                      "{'Card':{...}}, found 'Bnak' (did you mean 'Bank'?)");
    assert_read_fails(WRAPPED(Bill), "{'payment':{}}", DV_ERROR_FIELD, "*found {}");
    assert_read_fails(WRAPPED(Shape), "{'Flat':{'x':1},'Point':{'x':1,'y':2}}", DV_ERROR_FIELD,
                      "*'flat' and 'point' are both set*");
    assert_read_fails(WRAPPED(Shape), "{'Flat':{'x':1},'Flat':{'x':1}}", DV_ERROR_FIELD,
                      "*repeated key*");
    assert_read_fails(WRAPPED(Shape), "{'Flat':null}", DV_ERROR_VALUE,
                      "line 1: flat: expected an object (Flat), found null");
    assert_read_fails(WRAPPED(Bill), "{'payment':[]}", DV_ERROR_VALUE, "*expected an object*");
}

TEST(two_branches_of_one_type_name_are_not_confused) {
    assert_write_fails(WRAPPED(Twins), "{'to':{}}", DV_ERROR_VALUE, "*the type name Point*");
    assert_read_fails(WRAPPED(Twins), "{'Point':{'x':1,'y':2}}", DV_ERROR_VALUE,
                      "*the type name Point*");
}

TEST(a_sum_that_is_its_own_branch_needs_wrapping) {
    assert_read_fails(BARE(Endless), "{'x':1}", DV_ERROR_ARGUMENT, "*a branch of itself*");
    assert_both_ways(WRAPPED(Endless), "{'again':{'end':{'x':1}}}", "{'Endless':{'Flat':{'x':1}}}");
}

static dv_buffer forks(size_t levels, const char *open, const char *middle, const char *close) {
    dv_buffer text = new_buffer();
    append_times(&text, TEXT(open), levels);
    append(&text, TEXT(middle));
    append_times(&text, TEXT(close), levels);
    return text;
}

/* Trying both branches at each of these levels afresh would never end. */
TEST(nested_sums_are_tried_once) {
    dv_buffer own = forks(31, "{'right':{'next':", "{'left':{'left':true}}", ",'right':true}}");
    dv_buffer text = forks(31, "{'next':", "{'left':true}", ",'right':true}");
    dv_buffer broken = forks(31, "{'next':", "{}", ",'right':true}");
    dv_buffer deeper = forks(32, "{'next':", "{'left':true}", ",'right':true}");
    assert_reads(BARE(Fork), text.data, own.data);
    assert_read_fails(BARE(Fork), broken.data, DV_ERROR_VALUE, "*matches no branch of Fork*");
    assert_read_fails(BARE(Fork), deeper.data, DV_ERROR_LIMIT, "*the limit of 64 (max_depth)");
    dv_buffer_free(&own);
    dv_buffer_free(&text);
    dv_buffer_free(&broken);
    dv_buffer_free(&deeper);
}

TEST(nested_sums_behind_a_codec_are_tried_once) {
    dv_buffer own = forks(31, "{'right':{'sealed':", "{'left':{'left':true}}", ",'right':true}}");
    dv_buffer text = forks(31, "{'sealed':{'box':", "{'left':true}", "},'right':true}");
    assert_reads(BARE(Fork), text.data, own.data);
    dv_buffer_free(&own);
    dv_buffer_free(&text);
}

TEST(a_wrapped_sum_is_read_when_wrapping_is_off) {
    assert_reads(BARE(Bill), "{'payment':{'Split':{'parts':[{'Bank':{'iban':'a'}},{'iban':'b'}]}}}",
                 "{'payment':{'split':{'parts':[{'bank':{'iban':'a'}},{'bank':{'iban':'b'}}]}}}");
    assert_reads(BARE(Shape), "{'Card':{'holder':'','digits':4}}",
                 "{'card':{'digits':4,'Owner':''}}");
    assert_reads(BARE(Shape), "{'Bank':{'iban':'a'}}", "{'payment':{'bank':{'iban':'a'}}}");
    assert_read_fails(BARE(Bill), "{'payment':{'Bank':{'iban':5}}}", DV_ERROR_VALUE,
                      "line 1: payment.bank.iban: expected a string, found the number 5");
}

TEST(a_field_named_as_a_branch_is_not_a_wrapper) {
    assert_both_ways(BARE(Prize), "{'box':{'Flat':{'x':1}}}", "{'Flat':{'x':1}}");
    /* Box would match this too, by ignoring the key. */
    assert_reads(BARE(Prize), "{'Point':{'x':1,'y':2}}", "{'point':{'x':1,'y':2}}");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sum_is_its_branch_or_the_branch_under_its_type_name),
        cmocka_unit_test(a_row_and_a_branch_may_be_sums),
        cmocka_unit_test(a_sum_without_a_branch_is_not_saved),
        cmocka_unit_test(bare_input_must_fit_one_branch),
        cmocka_unit_test(a_branch_that_knows_every_key_goes_first),
        cmocka_unit_test(wrapped_input_names_one_branch),
        cmocka_unit_test(two_branches_of_one_type_name_are_not_confused),
        cmocka_unit_test(a_sum_that_is_its_own_branch_needs_wrapping),
        cmocka_unit_test(nested_sums_are_tried_once),
        cmocka_unit_test(nested_sums_behind_a_codec_are_tried_once),
        cmocka_unit_test(a_wrapped_sum_is_read_when_wrapping_is_off),
        cmocka_unit_test(a_field_named_as_a_branch_is_not_a_wrapper),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
