/* Baboon's keys, presence, numbers, times, formats and codecs. */
#include "cases.h"

#define BABOON(name) subject_of(SCHEMA(name), DV_DIALECT_BABOON)
#define PLAIN_ZEROS "{'name':'','id':1,'list':[],'by_number':{},'element':'NEUTRAL'}"

TEST(keys_are_declared_names_in_declaration_order) {
    assert_both_ways(BABOON(Plain),
                     "{'Title':'a','id':1,'list':[2],'by_number':{'-3':true},'element':'STORM'}",
                     "{'name':'a','id':1,'list':[2],'by_number':{'-3':true},'element':'STORM'}");
    assert_both_ways(BABOON(Loose), "{'card':{'digits':4,'Owner':'Ann'}}",
                     "{'number':null,'card':{'holder':'Ann','digits':4},'boxed':null,'word':null,"
                     "'point':null}");
}

TEST(plain_fields_are_always_written_and_must_be_there) {
    assert_writes(BABOON(Plain), "{'id':1}", PLAIN_ZEROS);
    assert_read_fails(BABOON(Plain), "{'id':1,'list':[],'by_number':{},'element':'ICE'}",
                      DV_ERROR_FIELD, "line 1: name: missing field*");
    assert_read_fails(BABOON(Plain), PLAIN_ZEROS "\n{'name':'','id':2,'by_number':{}}",
                      DV_ERROR_FIELD, "line 2: list: missing field*");
    assert_read_fails(BABOON(Plain), "{'name':'','id':2,'list':[]}", DV_ERROR_FIELD,
                      "line 1: by_number: missing field*");
    assert_read_fails(BABOON(Loose), "{'card':{'Owner':'Ann','digits':4}}", DV_ERROR_FIELD,
                      "line 1: card.holder: missing field*");
    assert_read_fails(BABOON(Plain), "{'name':null}", DV_ERROR_VALUE,
                      "line 1: name: found null, but the field is not nullable; give it a value");
}

TEST(optional_and_message_fields_are_null_or_absent) {
    assert_both_ways(BABOON(Loose), "{}",
                     "{'number':null,'card':null,'boxed':null,'word':null,'point':null}");
    assert_reads(BABOON(Loose), "{}", "{}");
    assert_both_ways(BABOON(Loose), "{'number':0,'boxed':'0','word':''}",
                     "{'number':0,'card':null,'boxed':0,'word':'','point':null}");
    assert_read_fails(BABOON(Loose), "{'word':'','point':{'x':1,'y':2}}", DV_ERROR_FIELD,
                      "line 1: point: 'word' and 'point' are both set*");
}

TEST(a_nullable_field_stays_unset) {
    assert_both_ways(BABOON(Nullable), "{}", "{'element':null}");
    assert_read_fails(BABOON(Nullable), "{}", DV_ERROR_FIELD, "line 1: element: missing field*");
}

TEST(unknown_keys_are_ignored_but_repeated_ones_are_not) {
    assert_reads(BABOON(Loose), "{'new':[{'a':1e999}],'Number':5,'point':{'x':1,'z':3,'y':2}}",
                 "{'point':{'x':1,'y':2}}");
    assert_read_fails(BABOON(Loose), "{'number':1,'number':1}", DV_ERROR_FIELD,
                      "line 1: number: repeated key*");
    assert_read_fails(BABOON(Loose), "{'new':'\xFF'}", DV_ERROR_VALUE, "line 1: invalid UTF-8*");
}

TEST(signed_integers_are_numbers_and_unsigned_ones_strings) {
    assert_both_ways(BABOON(Wide),
                     "{'signed':['-9223372036854775808','9223372036854775807','9007199254740993'],"
                     "'unsigned':['0','18446744073709551615']}",
                     "{'signed':[-9223372036854775808,9223372036854775807,9007199254740993],"
                     "'unsigned':['0','18446744073709551615']}");
    assert_reads(BABOON(Wide), "{'signed':['-5'],'unsigned':[18446744073709551615]}",
                 "{'signed':['-5'],'unsigned':['18446744073709551615']}");
    assert_read_fails(BABOON(Wide), "{'signed':[9223372036854775808]}", DV_ERROR_VALUE,
                      "line 1: signed[0]: 9223372036854775808 is out of range for int64*");
    assert_read_fails(BABOON(Wide), "{'unsigned':['-1']}", DV_ERROR_VALUE, "*out of range*");
    assert_read_fails(BABOON(Wide), "{'signed':[1.5]}", DV_ERROR_VALUE, "*expected an integer*");
    assert_read_fails(BABOON(Wide), "{'signed':[true]}", DV_ERROR_VALUE,
                      "*expected an integer (int64), found the bool true");
}

TEST(timestamps_have_three_decimals_and_lose_no_finer_ones) {
    assert_both_ways(BABOON(Times),
                     "{'at':['2026-03-01T00:00:00Z','2026-03-01T00:00:00.120Z',"
                     "'2026-03-01T00:00:00.000000001Z'],'span':'60s'}",
                     "{'at':['2026-03-01T00:00:00.000Z','2026-03-01T00:00:00.120Z',"
                     "'2026-03-01T00:00:00.000000001Z'],'span':'60s'}");
}

TEST(formats_keep_their_text) {
#define KEPT                                                                                       \
    "{'uuid':'123e4567-e89b-12d3-a456-426614174000','time':'2026-05-02T12:00:00.123+05:30',"
    assert_both_ways(BABOON(Formats), KEPT "'decimal':'-123456789012345678901234567890.1000'}",
                     KEPT "'decimal':-123456789012345678901234567890.1000}");
    assert_both_ways(BABOON(Price), "{'amount':'1E+400'}", "{'amount':1E+400}");
}

TEST(formats_are_checked_both_ways) {
    static const char *const rows[][2] = {

        {"{'uuid':'123e4567e89b12d3a456426614174000'}", "* 1: uuid: expected a UUID*"},
        {"{'uuid':'123e4567-e89b-12d3-a456-42661417400g'}", "* 1: uuid: expected a UUID*"},
        {"{'uuid':'123e4567-e89b-12d3-a456-4266141740000'}", "* 1: uuid: expected a UUID*"},
        {"{'time':'2026-05-02T12:00:00.123'}", "* 1: time: expected a time with its offset*"},
        {"{'time':'2026-02-30T12:00:00.123+05:30'}", "* 1: time: expected a time with*"},
        {"{'decimal':'1,\\'id\\':2'}", "* 1: decimal: expected a decimal number*"},
        {"{'decimal':'007'}", "* 1: decimal: expected a decimal number*"},
        {"{'decimal':'.5'}", "* 1: decimal: expected a decimal number*"}};
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_read_fails(BABOON(Formats), rows[i][0], DV_ERROR_VALUE, rows[i][1]);
        assert_write_fails(BABOON(Formats), rows[i][0], DV_ERROR_VALUE, rows[i][1]);
    }
    assert_read_fails(BABOON(Formats), "{'uuid':5}", DV_ERROR_VALUE, "*UUID*found the number 5");
    assert_write_fails(BABOON(Price), "{}", DV_ERROR_VALUE,
                       "row 1: amount: *found ''; a field that may have no value must be declared "
                       "optional");
}

TEST(foreign_values_and_map_keys_go_through_their_codec) {
    assert_both_ways(BABOON(Foreign), "{'code':'a\\n\\'','point':{'x':1,'y':2},'by_key':{'7':'8'}}",
                     "{'code':'tag:a\\n\\'','point':{'box':{'x':1,'y':2}},'by_key':{'tag:7':8}}");
    assert_reads(BABOON(Foreign), "{'point': { 'box' : {'x':1, 'y':2} },'by_key':{}}",
                 "{'point':{'x':1,'y':2},'by_key':{}}");
    assert_read_fails(BABOON(Foreign), "{'code':'b'}", DV_ERROR_VALUE,
                      "line 1: code: the codec 'Tag' refused the value: it is not ours");
    assert_read_fails(BABOON(Foreign), "{'point':{'box':{'x':1}}}", DV_ERROR_FIELD,
                      "line 1: point.y: missing field*");
    assert_read_fails(BABOON(Foreign), "{'by_key':{'tag:7':1,'tag:07':2}}", DV_ERROR_FIELD,
                      "line 1: by_key: repeated key*");
}

TEST(a_missing_codec_is_named) {
    subject it = BABOON(Foreign);
    it.options.n_codecs = 1;
    assert_write_fails(it, "{'point':{}}", DV_ERROR_ARGUMENT,
                       "row 1: point: the codec 'Box' is not registered*");
    it.options.n_codecs = 0;
    assert_read_fails(it, "{'by_key':{'7':1}}", DV_ERROR_ARGUMENT,
                      "line 1: by_key: the codec 'Tag' is not registered*");
    assert_both_ways(it, "{'by_key':{}}", "{'code':null,'point':null,'by_key':{}}");
    it.options.codecs = &(dv_codec){.name = "Tag"};
    it.options.n_codecs = 1;
    assert_write_fails(it, "{'code':''}", DV_ERROR_ARGUMENT, "*'Tag' has no function to encode");
}

/* Gives its context as JSON, and claims success whatever came of it. */
static bool give_context(void *context, dv_codec_value value, dv_codec_result *result) {
    (void)value;
    if (context)
        dv_codec_json(result, context, strlen(context));
    return true;
}

TEST(what_a_codec_gives_is_checked_and_made_compact) {
    static const char *const faults[][2] = {
        {"1,\"id\":2", "*the codec 'Tag' gave a bad value: invalid JSON*"},
        {"", "*gave a bad value: expected a JSON value*"},
        {"\"\xFF\"", "*gave a bad value: invalid UTF-8*"},
        {"null", "*gave null*"},
        {"[1]", "*gave an array or an object for a map*"},
        {NULL, "*gave no value for '1'"}};
    dv_codec codec = {"Tag", give_context, give_context, NULL};
    subject it = BABOON(Foreign);
    it.options.codecs = &codec;
    it.options.n_codecs = 1;
    for (size_t i = 0; i < COUNT(faults); i++) {
        codec.context = (void *)faults[i][0];
        assert_write_fails(it, "{'by_key':{'1':'2'}}", DV_ERROR_VALUE, faults[i][1]);
        assert_read_fails(it, "{'by_key':{'1':2}}", DV_ERROR_VALUE, faults[i][1]);
    }
    codec.context = " [1.50,\n{\"a\": [true, null], \"b\": {}}]\n";
    assert_writes(it, "{'code':''}",
                  "{'code':[1.50,{'a':[true,null],'b':{}}],'point':null,'by_key':{}}");
    codec.context = "12";
    assert_writes(it, "{'by_key':{'1':'2'}}", "{'code':null,'point':null,'by_key':{'12':2}}");
}

TEST(upper_case_uuids_and_decimals_in_quotes_are_read) {
#define UPPER "{'uuid':'123E4567-E89B-12D3-A456-426614174000'"
    assert_reads(BABOON(Formats), UPPER ",'decimal':'-12.50'}",
                 "{'uuid':'123e4567-e89b-12d3-a456-426614174000','decimal':'-12.50'}");
    assert_write_fails(BABOON(Formats), UPPER "}", DV_ERROR_VALUE, "*a UUID in lower case*");
}

TEST(bytes_are_base64_unless_hex_is_asked_for) {
    subject hex = subject_of(SCHEMA(Blob), DV_DIALECT_BABOON_HEX);
    subject wrapped = subject_of(SCHEMA(Blob), DV_DIALECT_BABOON_WRAPPED_HEX);
    const char *own = "{'data':'3q2+7w==','parts':{'true':'','false':'AQ=='}}";
    const char *sorted = "{'data':'3q2+7w==','parts':{'false':'AQ==','true':''}}";
    const char *text = "{'data':'DEADBEEF','parts':{'false':'01','true':''}}";
    assert_writes(hex, own, text);
    assert_both_ways(wrapped, sorted, text);
    assert_both_ways(BABOON(Blob), sorted, sorted);
    assert_reads(hex, "{'data':'deadbeef','parts':{'True':'','False':'01'}}", sorted);
    assert_read_fails(hex, own, DV_ERROR_VALUE, "line 1: data: expected pairs of hex digits*");
    assert_read_fails(hex, "{'data':'ABC'}", DV_ERROR_VALUE, "*expected pairs of hex digits*");
    assert_read_fails(hex, "{'data':12}", DV_ERROR_VALUE, "*hex digits*found the number 12");
    assert_read_fails(BABOON(Blob), "{'data':'DEADBE'}", DV_ERROR_VALUE, "*use --hex-bytes*");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_are_declared_names_in_declaration_order),
        cmocka_unit_test(plain_fields_are_always_written_and_must_be_there),
        cmocka_unit_test(optional_and_message_fields_are_null_or_absent),
        cmocka_unit_test(a_nullable_field_stays_unset),
        cmocka_unit_test(unknown_keys_are_ignored_but_repeated_ones_are_not),
        cmocka_unit_test(signed_integers_are_numbers_and_unsigned_ones_strings),
        cmocka_unit_test(timestamps_have_three_decimals_and_lose_no_finer_ones),
        cmocka_unit_test(formats_keep_their_text),
        cmocka_unit_test(formats_are_checked_both_ways),
        cmocka_unit_test(foreign_values_and_map_keys_go_through_their_codec),
        cmocka_unit_test(a_missing_codec_is_named),
        cmocka_unit_test(what_a_codec_gives_is_checked_and_made_compact),
        cmocka_unit_test(upper_case_uuids_and_decimals_in_quotes_are_read),
        cmocka_unit_test(bytes_are_base64_unless_hex_is_asked_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
