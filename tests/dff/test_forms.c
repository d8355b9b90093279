/* Every form of DFF, accepted or refused, in one call and by the three steps. */
#include "cell.h"

#include "support/unit.h"

#include <string.h>

static void takes(const char *field, const char *text, const char *json) {
    assert_string_equal(read_at_once(field, text, NULL).text, json);
    assert_string_equal(read_in_steps(field, text, NULL).text, json);
}

static void refuses(const char *field, const char *text, const char *words) {
    outcome result = read_at_once(field, text, NULL);
    if (result.code == DV_OK || !strstr(result.text, words))
        fail_msg("%s gave %s", text, result.text);
    assert_int_not_equal(read_in_steps(field, text, NULL).code, DV_OK);
}

TEST(unset_words) {
    takes("one_string", "", "unset");
    takes("one_string", " \t", "unset");
    takes("one_string", "null", "unset");
    takes("one_int32", "NULL", "unset");
    takes("one_string", " ~ ", "unset");
    takes("one_int32", "-", "unset");
    takes("list_int32", "-", "unset");
    takes("one_message", "Null", "unset");
    takes("list_message", "~", "unset");
    takes("by_string", "-", "unset");
    takes("variant", "", "unset");
    takes("one_string", "\u00A0", "unset");
    takes("one_string", "\"null\"", "\"null\"");
    takes("one_string", "'-'", "\"-\"");
    takes("one_string", "\"\"", "\"\"");
    takes("one_string", "nullify", "\"nullify\"");
    takes("one_string", "--", "\"--\"");
}

TEST(strings) {
    takes("one_string", "hero's axe", "\"hero's axe\"");
    takes("one_string", " a b ", "\"a b\"");
    takes("one_string", "\u00A0검\u3000", "\"검\"");
    takes("one_string", "a=b; c: d", "\"a=b; c: d\"");
    takes("one_string", "Axe [Rare] {0}", "\"Axe [Rare] {0}\"");
    takes("one_string", "\" a, b \"", "\" a, b \"");
    takes("one_string", "'say \"hi\"'", "\"say \\\"hi\\\"\"");
    takes("one_string", "\"say \\\"hi\\\", twice\"", "\"say \\\"hi\\\", twice\"");
    takes("one_string", "a\\,b", "\"a,b\"");
    takes("one_string", "\\,\\;\\=\\:\\[\\]\\{\\}\\\\\\\"\\' ", "\",;=:[]{}\\\\\\\"'\"");
    takes("one_string", "C:\\new\\table", "\"C:\\\\new\\\\table\"");
    takes("one_string", "end\\", "\"end\\\\\"");
    refuses("one_string", "a,b", "type text (at character 2)");
    refuses("one_string", "검검,b", "(at character 3)");
    refuses("one_string", "[a]", "in quotes");
    refuses("one_string", "{a}", "in quotes");
    refuses("one_string", "[Rare] Axe", "give the column the type text");
    refuses("one_string", "\"Axe\" blade", "there is text after the closing quote");
    refuses("one_string", "'Tis", "never closed");
    refuses("one_string", "\"a\",\"b\"", "a comma makes this a list");
    refuses("one_string", "a\\\\,b", "a comma makes this a list");
    refuses("one_string", "\"a\\\"", "never closed");
}

TEST(numbers_and_bools) {
    takes("one_bool", "true", "true");
    takes("one_bool", "T", "true");
    takes("one_bool", "Yes", "true");
    takes("one_bool", "y", "true");
    takes("one_bool", "1", "true");
    takes("one_bool", "FALSE", "false");
    takes("one_bool", "f", "false");
    takes("one_bool", "no", "false");
    takes("one_bool", "N", "false");
    takes("one_bool", "0", "false");
    refuses("one_bool", "2", "expected true or false");
    refuses("one_bool", "on", "expected true or false");
    takes("one_int32", "+7", "7");
    takes("one_int32", "007", "7");
    takes("one_int32", "\"5\"", "5");
    takes("one_int32", "-2147483648", "-2147483648");
    refuses("one_int32", "2147483648", "out of range");
    refuses("one_uint32", "-1", "out of range");
    takes("one_int64", "-9223372036854775808", "\"-9223372036854775808\"");
    takes("one_uint64", "18446744073709551615", "\"18446744073709551615\"");
    refuses("one_uint64", "18446744073709551616", "out of range");
    refuses("one_int32", "5.0", "a whole number");
    refuses("one_int32", "1e3", "a whole number");
    refuses("one_int32", "0x10", "a whole number");
    refuses("one_int32", "1 000", "a whole number");
    refuses("one_int32", "\"\"", "a whole number");
    refuses("one_int32", "+", "a whole number");
    refuses("one_int32", "1,000", "thousands separators");
    refuses("one_int32", "[1]", "a bracket makes this a list");
    refuses("one_int32", "{1}", "a bracket makes this a list");
    takes("one_float", ".1", "0.1");
    takes("one_double", "-1.5E-7", "-1.5e-7");
    takes("one_double", "5.", "5");
    refuses("one_float", "1e39", "out of range");
    refuses("one_double", "1,5", "decimal point");
    refuses("one_double", "NaN", "expected a number");
    refuses("one_double", "inf", "expected a number");
    refuses("one_double", "-Infinity", "expected a number");
    refuses("one_double", "5%", "expected a number");
    takes("boxed_int32", "0", "0");
    takes("boxed_string", "\"\"", "\"\"");
    takes("list_boxed", "1,-,2", "[1,2]");
}

TEST(bytes_enums_and_variants) {
    takes("one_bytes", "hex:0a1B", "\"Chs=\"");
    takes("one_bytes", "B64:Chs=", "\"Chs=\"");
    takes("one_bytes", "HEX:", "\"\"");
    takes("list_bytes", "b64:Chs=, hex:00", "[\"Chs=\",\"AA==\"]");
    refuses("one_bytes", "Chs=", "prefix");
    refuses("one_bytes", "hex:0a1", "pairs");
    refuses("one_bytes", "hex:0g", "pairs");
    refuses("one_bytes", "b64:C", "base64");
    takes("one_enum", "epic", "\"EPIC\"");
    takes("one_enum", "MYTHIC", "\"MYTHIC\"");
    refuses("one_enum", "EPCI", "did you mean \"EPIC\"");
    refuses("one_enum", "2", "found the number 2");
    refuses("one_enum", "RARE,EPIC", "a comma makes this a list");
    takes("variant", "i:10", "{\"i\":10}");
    takes("variant", "F: 3.5", "{\"f\":3.5}");
    takes("variant", "s:a:b=c", "{\"s\":\"a:b=c\"}");
    takes("variant", "s:", "{\"s\":\"\"}");
    takes("variant", "\"s:a,b\"", "{\"s\":\"a,b\"}");
    takes("list_variant", "i:0,s:x", "[{\"i\":0},{\"s\":\"x\"}]");
    refuses("variant", "10", "prefix");
    refuses("variant", "s:a,b", "the whole value in quotes");
    refuses("variant", "x:1", "prefix");
    refuses("variant", "i=1", "prefix");
    refuses("variant", "i:1.5", "whole number");
    refuses("variant", "i:2147483648", "out of range");
}

TEST(times) {
    takes("time", "2026-03-01T00:00:00Z", "\"2026-03-01T00:00:00Z\"");
    takes("time", "2026-03-01t09:30:00.5+05:30", "\"2026-03-01T04:00:00.500Z\"");
    takes("time", "2026-03-01 00:00:00z", "\"2026-03-01T00:00:00Z\"");
    takes("time", "2026-03-01", "\"2026-02-28T15:00:00Z\"");
    takes("time", "2026/03/01 09:30", "\"2026-03-01T00:30:00Z\"");
    takes("time", "2026-03-01 09:30:15", "\"2026-03-01T00:30:15Z\"");
    takes("time", "2026/3/1 9:30", "\"2026-03-01T00:30:00Z\"");
    takes("time", "2024-02-29T09:00:00", "\"2024-02-29T00:00:00Z\"");
    takes("time", "1969-12-31T23:59:59.25Z", "\"1969-12-31T23:59:59.250Z\"");
    refuses("time", "03/01/2026", "year first");
    refuses("time", "26-03-01", "year first");
    refuses("time", "2026-03/01", "year first");
    refuses("time", "2026-03-01 24:00", "year first");
    refuses("time", "2026-03-01 09:60", "year first");
    refuses("time", "2026-03-01 9:30 PM", "year first");
    refuses("time", "2026-03-0109:30", "year first");
    refuses("time", "46082", "year first");
    refuses("time", "2026-02-29", "does not exist");
    refuses("time", "0001-01-01", "invalid Timestamp");
    takes("duration", "90", "\"90s\"");
    takes("duration", "0", "\"0s\"");
    takes("duration", "1.5", "\"1.500s\"");
    takes("duration", "1.5s", "\"1.500s\"");
    takes("duration", "250MS", "\"0.250s\"");
    takes("duration", "1h30m", "\"5400s\"");
    takes("duration", "1h 30m 5s 1ms", "\"5405.001s\"");
    takes("duration", "2d", "\"172800s\"");
    takes("duration", "0.5d", "\"43200s\"");
    takes("duration", "00:01:30", "\"90s\"");
    takes("duration", "36:00:00.25", "\"129600.250s\"");
    takes("duration", "-1.5s", "\"-1.500s\"");
    takes("duration", "-00:00:01", "\"-1s\"");
    takes("duration", "1500ms", "\"1.500s\"");
    takes("duration", "0.000000001s", "\"0.000000001s\"");
    refuses("duration", "01:30", "expected a duration");
    refuses("duration", "1h30", "expected a duration");
    refuses("duration", "30m1h", "expected a duration");
    refuses("duration", "1s1s", "expected a duration");
    refuses("duration", "1w", "expected a duration");
    refuses("duration", "s", "expected a duration");
    refuses("duration", "00:60:00", "expected a duration");
    refuses("duration", "0.5ns", "expected a duration");
    refuses("duration", "99999999999999999999", "expected a duration");
    refuses("duration", "9999999999999d", "invalid Duration");
}

TEST(lists) {
    takes("list_int32", "1,2", "[1,2]");
    takes("list_int32", "[1,2]", "[1,2]");
    takes("list_int32", "{1,2}", "[1,2]");
    takes("list_int32", " [ 1 ,\n2 ] ", "[1,2]");
    takes("list_int32", ",1,,2,", "[1,2]");
    takes("list_int32", "1,\u00A02", "[1,2]");
    takes("list_int32", "-,1,null,2,~", "[1,2]");
    takes("list_int32", "5", "[5]");
    takes("list_int32", "[]", "[]");
    takes("list_int32", "{ }", "[]");
    takes("list_int32", "-1,-2", "[-1,-2]");
    takes("list_string", "a,\"\",\"-\"", "[\"a\",\"\",\"-\"]");
    takes("list_string", "\"a,b\",c\\,d", "[\"a,b\",\"c,d\"]");
    takes("list_string", "a=1;b,c=2", "[\"a=1;b\",\"c=2\"]");
    takes("list_string", "[slot[0], \"]\", x}]", "[\"slot[0]\",\"]\",\"x}\"]");
    takes("list_string", "it's,o'clock", "[\"it's\",\"o'clock\"]");
    takes("list_enum", "rare, EPIC", "[\"RARE\",\"EPIC\"]");
    takes("list_time", "2026-03-01 09:00", "[\"2026-03-01T00:00:00Z\"]");
    refuses("list_int32", "1,x",
            "[1]: expected a whole number, with digits only, found \"x\" (at character 3)");
    refuses("list_int32", "[1,2", "never closed (at character 1)");
    refuses("list_int32", "[1,2}", "never closed");
    refuses("list_int32", "[1],[2]", "there is text after");
    refuses("list_int32", "[[1]]", "a bracket makes this a list");
    refuses("list_int32", "1;2", "whole number");
    refuses("list_string", "[Rare] Axe", "there is text after");
}

TEST(messages) {
    takes("one_message", "amount=1; note=Axe; rarity=epic",
          "{\"amount\":1,\"note\":\"Axe\",\"rarity\":\"EPIC\"}");
    takes("one_message", " ;AMOUNT = 0;; note= ; ", "{\"amount\":0}");
    takes("one_message", "note=a=b", "{\"note\":\"a=b\"}");
    takes("one_message", "note=\"a; b, c\"", "{\"note\":\"a; b, c\"}");
    takes("one_message", "note=\"\"", "{\"note\":\"\"}");
    takes("one_message", "\"amount=1; note=x\"", "{\"amount\":1,\"note\":\"x\"}");
    takes("nothing", "\"\"", "{}");
    takes("tree", "marks=1,2; value=3", "{\"value\":3,\"marks\":[1,2]}");
    takes("tree", "marks=[1,2];blob=b64:Chs=", "{\"marks\":[1,2],\"blob\":\"Chs=\"}");
    takes("tree", "next.value=1; value=2; Next.label=x",
          "{\"value\":2,\"next\":{\"value\":1,\"label\":\"x\"}}");
    takes("tree", "next=\"value=1; marks=1,2\"", "{\"next\":{\"value\":1,\"marks\":[1,2]}}");
    takes("tree", "next=\"next='label=a\\;b\\\\n'\"",
          "{\"next\":{\"next\":{\"label\":\"a;b\\\\n\"}}}");
    takes("tree", "next=\"label=\\\"x\\\"\"", "{\"next\":{\"label\":\"\\\"x\\\"\"}}");
    takes("tree", "next=-; label=; weight=1", "{\"weight\":1}");
    takes("tree", "seen=2026-03-01 09:00", "{\"seen\":\"2026-03-01T00:00:00Z\"}");
    refuses("one_message", "{amount=1}", "without brackets");
    refuses("one_message", "[amount=1]", "without brackets");
    refuses("one_message", "{\"amount\":1}", "not as JSON");
    refuses("one_message", "5", "expected key=value, found \"5\"");
    refuses("one_message", "=5", "found no key");
    refuses("one_message", "amount=1, note=x", "separate keys with ;");
    refuses("one_message", "note=x; amont=1", "did you mean \"amount\"?) (at character 9)");
    refuses("one_message", "amount=1; Amount=2", "(at character 11)");
    refuses("one_message", "note=; note=x", "(at character 8)");
    refuses("one_message", "note=x; amount=9999999999", "amount: 9999999999 is out of range");
    refuses("one_message", "amount.x=1", "a dot can only follow");
    refuses("tree", "label=a; weight=1", "(at character 17)");
    refuses("tree", "link.value=1; label=a", "oneof");
    refuses("tree", "value=1; VALUE=2", "value: repeated key");
    refuses("tree", "next=value=1", "pos.x=1");
    refuses("tree", "next={value=1}", "without brackets");
    refuses("tree", "next.value=1; next=\"label=x\"", "(at character 15)");
    refuses("tree", "next.value=1; next.value=2", "(at character 20)");
    refuses("tree", "next=\"value=x\"",
            "next.value: expected a whole number, with digits only, found \"x\" (at character 13)");
    refuses("tree", "children.value=1", "a dot can only follow");
}

TEST(lists_of_messages) {
    takes("list_message", "[amount=1; note=a, amount=2; note=b]",
          "[{\"amount\":1,\"note\":\"a\"},{\"amount\":2,\"note\":\"b\"}]");
    takes("list_message", "[]", "[]");
    takes("list_message", "[amount=1;, -, ,\"note='a,b'\"]", "[{\"amount\":1},{\"note\":\"a,b\"}]");
    takes("tree", "children=[marks=[1,2]; children=[value=1], next.value=2]; value=3",
          "{\"value\":3,\"children\":[{\"children\":[{\"value\":1}],\"marks\":[1,2]},{\"next\":{"
          "\"value\":2}}]}");
    refuses("list_message", "amount=1", "needs square brackets");
    refuses("list_message", "{amount=1}", "needs square brackets");
    refuses("list_message", "[{amount=1}]", "without brackets");
    refuses("list_message", "[amount=1", "never closed");
    refuses("list_message", "[note=a,b]", "a comma starts the next message");
    refuses("list_message", "[amount=1, rarity=EPCI]", "[1].rarity: unknown Rarity");
    refuses("tree", "children=[marks=1,2]", "needs brackets");
}

TEST(maps) {
    takes("by_string", "b=2; a.b=1; B=3", "{\"B\":3,\"a.b\":1,\"b\":2}");
    takes("by_string", "\"a;b\"=1; \"\"=2; c\\=d=3; e=", "{\"\":2,\"a;b\":1,\"c=d\":3}");
    takes("by_int32", "10=a; -2=b", "{\"-2\":\"b\",\"10\":\"a\"}");
    takes("by_bool", "yes=1; no=2", "{\"false\":\"2\",\"true\":\"1\"}");
    takes("by_int64", "2.amount=1; 1=\"note=x\"; 2.note=y",
          "{\"1\":{\"note\":\"x\"},\"2\":{\"amount\":1,\"note\":\"y\"}}");
    takes("tree", "named.a.value=1; named.\"b.c\".value=2",
          "{\"named\":{\"a\":{\"value\":1},\"b.c\":{\"value\":2}}}");
    takes("by_sfixed64", "1=i:5", "{\"1\":{\"i\":5}}");
    refuses("by_string", "{a=1}", "without brackets");
    refuses("by_string", "[a=1]", "without brackets");
    refuses("by_string", "a=1; a=2", "given twice (at character 6)");
    refuses("by_int32", "1=a; 01=b", "1");
    refuses("by_int32", "x=a", "whole number");
    refuses("by_string", "a=x", "[\"a\"]: expected");
    refuses("by_string", "a=1, b=2", "separate keys with ;");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unset_words),
        cmocka_unit_test(strings),
        cmocka_unit_test(numbers_and_bools),
        cmocka_unit_test(bytes_enums_and_variants),
        cmocka_unit_test(times),
        cmocka_unit_test(lists),
        cmocka_unit_test(messages),
        cmocka_unit_test(lists_of_messages),
        cmocka_unit_test(maps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
