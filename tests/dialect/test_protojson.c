/* ProtoJSON's two functions. test_protojson_google.py compares them with Google's. */
#include "cases.h"

#include <math.h>

static void *read_text(const char *text, dv_arena *arena, const dv_options *options,
                       dv_error *error) {
    dv_buffer quoted = requote(text);
    void *row = dv_protojson_read(&Sample_Everything_schema, quoted.data, quoted.size, arena,
                                  options, error);
    dv_buffer_free(&quoted);
    return row;
}

static void assert_written(const dv_message *type, const void *row, const char *expected) {
    dv_buffer out = {0};
    dv_error error;
    assert_succeeded(dv_protojson_write(type, row, NULL, &out, &error), &error);
    assert_text(out.data, expected);
    dv_buffer_free(&out);
}

static void assert_becomes(const char *text, const char *expected) {
    dv_arena *arena = dv_arena_new(NULL);
    dv_error error;
    const void *row = read_text(text, arena, NULL, &error);
    assert_succeeded(row, &error);
    assert_written(&Sample_Everything_schema, row, expected ? expected : text);
    dv_arena_free(arena);
}

static void assert_unread(const char *text, dv_error_code code, const char *message) {
    dv_arena *arena = dv_arena_new(NULL);
    dv_error error;
    assert_null(read_text(text, arena, NULL, &error));
    assert_fault(&error, code, message);
    assert_null(read_text(text, arena, NULL, NULL));
    dv_arena_free(arena);
}

TEST(a_callers_row_is_written_by_field_number_in_camel_case) {
    Sample_Item item = Sample_Item_INIT;
    item.name = "Axe";
    item.id = 7;
    item.drop_rate = -INFINITY;
    item.rarity = Sample_Rarity_MYTHIC;
    assert_written(&Sample_Item_schema, &item,
                   "{'id':7,'name':'Axe','rarity':'RARITY_MYTHIC','dropRate':'-Infinity'}");
}

TEST(only_fields_with_presence_keep_a_zero) {
    assert_becomes("{'id':0,'oneString':'','oneBytes':'','oneBool':false,'oneEnum':'COMMON',"
                   "'listInt32':[],'byBool':{},'maybeInt32':0,'asBool':false,'boxedInt32':0}",
                   "{'maybeInt32':0,'asBool':false,'boxedInt32':0}");
    assert_becomes("{'oneFloat':-0.0,'oneDouble':-0.0}", NULL);
    assert_becomes("{'id':null,'listInt32':null,'oneMessage':null,'asBool':null,'asInt64':'1'}",
                   "{'asInt64':'1'}");
}

TEST(every_spelling_of_a_value_is_read) {
    assert_becomes("{\n 'one_int32': '1e2',\n 'oneUint64': 18446744073709551615\n}\n",
                   "{'oneInt32':100,'oneUint64':'18446744073709551615'}");
    assert_becomes("{'listFloat':['NaN','Infinity','1.5']}",
                   "{'listFloat':['NaN','Infinity',1.5]}");
    assert_becomes("{'listBytes':['-_8','+/8=','']}", "{'listBytes':['+/8=','+/8=','']}");
    assert_becomes("{'listEnum':[2,'1',55]}", "{'listEnum':['EPIC','RARE',55]}");
    assert_becomes("{'renamed':'a'}", "{'Other \\'name\\'':'a'}");
}

TEST(other_spellings_are_refused) {
    assert_unread("{'OneInt32':1}", DV_ERROR_FIELD, "unknown field 'OneInt32' in Everything*");
    assert_unread("{'oneInt32':1,'one_int32':1}", DV_ERROR_FIELD, "one_int32: repeated key*");
    assert_unread("{'oneEnum':'MYTHIC'}", DV_ERROR_VALUE, "one_enum: unknown Rarity 'MYTHIC'*");
    assert_unread("{'oneEnum':'epic'}", DV_ERROR_VALUE, "*(did you mean 'EPIC'?)");
    assert_unread("{'oneEnum':true}", DV_ERROR_VALUE, "*expected an enum name or number*");
    assert_unread("{'oneInt32':' 1'}", DV_ERROR_VALUE, "*expected a number (int32)*");
    assert_unread("{'oneInt32':'1.5'}", DV_ERROR_VALUE, "*expected an integer*");
    assert_unread("{'oneFloat':'nan'}", DV_ERROR_VALUE, "*expected a number (float)*");
    assert_unread("{'oneFloat':1e39}", DV_ERROR_VALUE, "*out of range for float*");
    assert_unread("{'oneBytes':'a'}", DV_ERROR_VALUE,
                  "*expected base64 (bytes), found the string 'a'");
    assert_unread("{'listInt32':[null]}", DV_ERROR_VALUE, "list_int32[0]: *found null");
    assert_unread("{'asBool':true,'asString':''}", DV_ERROR_FIELD, "*both set*");
    assert_unread("{'id':1} x", DV_ERROR_SYNTAX, "invalid JSON*");
}

TEST(options_hold) {
    dv_arena *arena = dv_arena_new(NULL);
    dv_error error;
    assert_non_null(
        read_text("{'new':1}", arena, &(dv_options){.allow_unknown_fields = true}, NULL));
    assert_null(read_text("{'id':1}", arena, &(dv_options){.max_row_bytes = 7}, &error));
    assert_fault(&error, DV_ERROR_LIMIT, "*(max_row_bytes)");
    assert_null(read_text("{'tree':{}}", arena, &(dv_options){.max_depth = 1}, &error));
    assert_fault(&error, DV_ERROR_LIMIT, "*the limit of 1 (max_depth)");
    dv_arena_free(arena);
}

TEST(a_bad_row_or_call_leaves_the_buffer) {
    Sample_Node loop = Sample_Node_INIT;
    loop.next = &loop;
    dv_buffer out = {0};
    dv_error error;
    assert_false(dv_protojson_write(&Sample_Node_schema, &loop, NULL, &out, &error));
    assert_fault(&error, DV_ERROR_LIMIT, "*(max_depth)");
    assert_false(dv_protojson_write(&Sample_Item_schema, &loop, NULL, &out, &error));
    assert_fault(&error, DV_ERROR_ARGUMENT, "expected a Item, found another message");
    assert_false(dv_protojson_write(&Sample_Item_schema, NULL, NULL, &out, &error));
    assert_fault(&error, DV_ERROR_ARGUMENT, "the row is NULL");
    assert_false(dv_protojson_write(NULL, &loop, NULL, &out, &error));
    assert_fault(&error, DV_ERROR_ARGUMENT, "the type is NULL*");
    assert_null(out.data);
    assert_null(dv_protojson_read(&Sample_Item_schema, BYTES("{}"), NULL, NULL, &error));
    assert_fault(&error, DV_ERROR_ARGUMENT, "the arena is NULL");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_callers_row_is_written_by_field_number_in_camel_case),
        cmocka_unit_test(only_fields_with_presence_keep_a_zero),
        cmocka_unit_test(every_spelling_of_a_value_is_read),
        cmocka_unit_test(other_spellings_are_refused),
        cmocka_unit_test(options_hold),
        cmocka_unit_test(a_bad_row_or_call_leaves_the_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
