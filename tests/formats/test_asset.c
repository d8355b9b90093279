/* The Unity file around the base64. */
#include "helpers.h"
#include "pb64/pb64.h"

#include <stdio.h>

#define HEAD                                                                                       \
    "%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n--- !u!49 &4900000\nTextAsset:\n"                  \
    "  m_ObjectHideFlags: 0\n  m_CorrespondingSourceObject: {fileID: 0}\n"                         \
    "  m_PrefabInstance: {fileID: 0}\n  m_PrefabAsset: {fileID: 0}\n  m_Name: "
#define SCRIPT HEAD "Item\n  m_Script:"

/* AggBAwj/Aw== holds these. */
#define ROWS "{\"id\":1}\n{\"id\":511}\n"

TEST(a_save_writes_the_unity_file_to_the_byte) {
    dv_table *table = NEW_TABLE(Item, NULL);
    dv_buffer asset = {0};
    assert_true(dv_table_save_asset(table, &asset, NULL));
    assert_string_equal(asset.data, SCRIPT " RFZHQgEAABAAAAAAAA==\n");
    assert_loads(table, dv_table_load_json, BYTES(ROWS), ROWS);
    assert_loads(table, dv_table_load_asset, asset.data, asset.size, "");
    dv_buffer_free(&asset);
    dv_table_free(table);
}

TEST(a_name_that_yaml_would_misread_is_quoted) {
    static const char *const cases[][2] = {
        {"Item", "Item"},
        {"ERROR_COMMON", "ERROR_COMMON"},
        {"Note", "Note"},
        {"_1", "_1"},
        {"3D", "3D"},
        {"Drop table v1.2-b", "Drop table v1.2-b"},
        {"\xEA\xB2\x80", "\xEA\xB2\x80"},
        {"null", "\"null\""},
        {"TRUE", "\"TRUE\""},
        {"No", "\"No\""},
        {"y", "\"y\""},
        {"123", "\"123\""},
        {"1e3", "\"1e3\""},
        {"0x1F", "\"0x1F\""},
        {"2026-03-01", "\"2026-03-01\""},
        {"", "\"\""},
        {"~", "\"~\""},
        {"a ", "\"a \""},
        {"a: b", "\"a: b\""},
        {"a #b", "\"a #b\""},
        {"\"\\", "\"\\\"\\\\\""},
        {"a\nb", "\"a\\u000Ab\""},
        {"a\xE2\x80\xA8", "\"a\\u2028\""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char expected[512];
        dv_buffer asset = new_buffer();
        snprintf(expected, sizeof expected, "%s%s\n  m_Script: RFZHQgEAABAAAAAAAA==\n", HEAD,
                 cases[i][1]);
        assert_true(dv_blocks_to_asset(NULL, 0, cases[i][0], &asset, NULL));
        assert_string_equal(asset.data, expected);
        assert_false(dv_blocks_to_asset(NULL, 0, "\xFF", &asset, NULL));
        dv_buffer_free(&asset);
    }
}

static dv_buffer replace_line_ends(const char *text, const char *mark, const char *line_end) {
    dv_buffer result = new_buffer();
    append(&result, TEXT(mark));
    for (; *text; text++)
        append(&result, *text == '\n' ? line_end : text, *text == '\n' ? strlen(line_end) : 1);
    return result;
}

TEST(every_yaml_form_of_the_script_loads) {
    static const char *const cases[] = {
        SCRIPT " AggBAwj/Aw==\n",
        SCRIPT " AggBAwj/Aw==",
        SCRIPT "   AggBAwj/Aw==  \n\n\n",
        SCRIPT " AggBA\n    wj/Aw\n\n    ==\n",
        SCRIPT "\n    AggBAwj/Aw==\n",
        SCRIPT " \"AggBAwj/Aw==\"\n",
        SCRIPT " 'AggBAwj/Aw==' # rows\n",
        SCRIPT " 'AggBA\n    wj/Aw==\n\n'\n",
        SCRIPT " \"AggBA\\\n    \\ wj\\/Aw==\\r\\n\"\n",
        SCRIPT " |\n    AggBAw\n    j/Aw==\n",
        SCRIPT " |-\n    AggBAwj/Aw==",
        SCRIPT " >2+ # rows\n    AggBAw\n    j/Aw==\n\n",
        SCRIPT " AggBAwj/Aw==\n  m_PathName: \n# the end\n...\n",
        SCRIPT " |\n    AggBAwj/Aw==\n  m_PathName:\n    a\n",
        HEAD "\"m_Script: x\"\n  m_Script: AggBAwj/Aw==\n",
    };
    dv_table *table = NEW_TABLE(Item, NULL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        dv_buffer windows = replace_line_ends(cases[i], "\xEF\xBB\xBF", "\r\n");
        dv_buffer old_mac = replace_line_ends(cases[i], "", "\r");
        assert_loads(table, dv_table_load_asset, TEXT(cases[i]), ROWS);
        assert_loads(table, dv_table_load_asset, windows.data, windows.size, ROWS);
        assert_loads(table, dv_table_load_asset, old_mac.data, old_mac.size, ROWS);
        dv_buffer_free(&windows);
        dv_buffer_free(&old_mac);
    }
    assert_loads(table, dv_table_load_asset, BYTES(SCRIPT " \n"), "");
    assert_loads(table, dv_table_load_asset, BYTES(SCRIPT " ''"), "");
    dv_table_free(table);
}

TEST(a_bad_wrapper_is_refused) {
    static const char *const cases[][2] = {
        {"", "the asset is empty; expected a Unity TextAsset"},
        {"AggB", "not a Unity TextAsset: *"},
        {"%YAML 1.1\nMonoBehaviour:\n  m_Script: {fileID: 1}\n", "not a Unity TextAsset: *"},
        {HEAD "Item\n", "the asset has no m_Script"},
        {HEAD "Item\n<<<<<<< HEAD\n  m_Script: AggB\n", "line 10: *unresolved merge conflict"},
        {SCRIPT " ", "line 10: m_Script is cut off: the file ends before its value"},
        {SCRIPT " \"AggB\n", "line 10: m_Script is cut off: its closing quote is missing"},
        {SCRIPT " |\n", "line 10: m_Script is cut off: its block is empty"},
        {SCRIPT " | AggB\n", "line 10: *must start on the next line"},
        {SCRIPT " Ag*B\n", "line 10: bad base64: unexpected \"*\" at column 15"},
        {SCRIPT " \"Ag\\gB\"\n", "line 10: bad base64: unexpected * at column 16"},
        {SCRIPT " AggBAw\n", "the base64 is cut off: *"},
        {SCRIPT " 'AggB' AggC\n", "line 10: unexpected text after m_Script: \"AggC\""},
        {SCRIPT " AggB\nAggC\n", "line 11: unexpected text after m_Script: \"AggC\""},
        {SCRIPT " AggB\n  m_Script: AggC\n", "line 11: unexpected text after m_Script: *"},
        {SCRIPT " AggB\n" SCRIPT " AggC\n", "line 11: unexpected text after m_Script: *"},
    };
    dv_table *table = NEW_TABLE(Item, NULL);
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_refused(table, dv_table_load_asset, TEXT(cases[i][0]), DV_ERROR_FORMAT, cases[i][1]);
    dv_table_free(table);
}

/* Whether the text was refused. Either way the table must still hold ROWS. */
static bool refuses_or_keeps(dv_table *table, const char *text, size_t size) {
    bool ok = load_exact_copy(table, dv_table_load_asset, text, size, DV_LOAD_REPLACE, NULL);
    assert_saves_as(table, ROWS);
    return !ok;
}

TEST(a_damaged_asset_never_loads_as_other_rows) {
    dv_table *table = NEW_TABLE(Item, NULL);
    dv_buffer asset = {0};
    assert_loads(table, dv_table_load_json, BYTES(ROWS), ROWS);
    assert_true(dv_table_save_asset(table, &asset, NULL));
    for (size_t size = 0; size + 1 < asset.size; size++)
        assert_true(refuses_or_keeps(table, asset.data, size));
    for (size_t at = sizeof HEAD; at < asset.size; at++) {
        char original = asset.data[at];
        for (unsigned byte = 0; byte <= 128; byte++) {
            asset.data[at] = (char)byte;
            refuses_or_keeps(table, asset.data, asset.size);
        }
        asset.data[at] = original;
    }
    dv_buffer_free(&asset);
    dv_table_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_save_writes_the_unity_file_to_the_byte),
        cmocka_unit_test(a_name_that_yaml_would_misread_is_quoted),
        cmocka_unit_test(every_yaml_form_of_the_script_loads),
        cmocka_unit_test(a_bad_wrapper_is_refused),
        cmocka_unit_test(a_damaged_asset_never_loads_as_other_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
