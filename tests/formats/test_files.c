/* LoadFile and LoadDirectory. Each test has a folder of its own under the current one. */
#include "helpers.h"

#include <stdio.h>

#ifdef _WIN32
#include <direct.h>
#define make_folder(path) _mkdir(path)
#else
#include <sys/stat.h>
#define make_folder(path) mkdir(path, 0777)
#endif

#define ONE "{\"id\":1}\n"
#define TWO "{\"id\":2}\n"
#define ASSET_OF_TWO "%YAML 1.1\nTextAsset:\n  m_Name: Item\n  m_Script: AggC\n"

static void write_file(const char *path, const char *text, size_t size) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(text, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

/* A load function whose text is a path. */
static bool load_path(dv_table *table, const char *text, size_t size, dv_load_mode mode,
                      dv_error *error) {
    char path[64];
    snprintf(path, sizeof path, "%.*s", (int)size, text);
    return dv_table_load_file(table, path, mode, error);
}

TEST(a_file_is_told_by_its_content) {
    static const char *const paths[] = {"any/rows", "any/rows.txt", "any/rows.json",
                                        "any/rows.asset"};
    static const char *const texts[] = {TWO,
                                        "\xEF\xBB\xBF\r\n" TWO,
                                        ASSET_OF_TWO,
                                        "\xEF\xBB\xBF" ASSET_OF_TWO,
                                        "AggC",
                                        "\xEF\xBB\xBF"
                                        "AggC\r\n"};
    dv_table *table = NEW_TABLE(Item, NULL);
    make_folder("any");
    for (size_t i = 0; i < COUNT(paths); i++) {
        for (size_t j = 0; j < COUNT(texts); j++) {
            write_file(paths[i], TEXT(texts[j]));
            assert_loads(table, load_path, TEXT(paths[i]), TWO);
        }
    }
    write_file("any/rows.json", BYTES("not json\n"));
    assert_refused(table, load_path, BYTES("any/rows.json"), DV_ERROR_SYNTAX, "*one JSON object*");
    write_file("any/rows.json", BYTES(""));
    assert_loads(table, load_path, BYTES("any/rows.json"), "");
    dv_table_free(table);
}

TEST(a_bad_file_is_named) {
    dv_table *table = NEW_TABLE(Item, NULL);
    dv_table *small = NEW_TABLE(Item, &(dv_options){.max_table_bytes = 100000});
    dv_buffer blank = new_buffer();
    append_times(&blank, BYTES("\n"), 100001);
    make_folder("bad");
    write_file("bad/Item.json", BYTES(ONE "{\"id\":true}"));
    write_file("bad/Item.asset", BYTES(""));
    write_file("bad/long.json", blank.data, blank.size);
    assert_refused(table, load_path, BYTES("bad/Item.json"), DV_ERROR_VALUE,
                   "bad/Item.json: line 2: id: expected an integer*");
    assert_refused(table, load_path, BYTES("bad/Item.asset"), DV_ERROR_FORMAT,
                   "bad/Item.asset: the asset is empty*");
    assert_refused(table, load_path, BYTES("bad/none"), DV_ERROR_IO, "bad/none: cannot read*");
    assert_refused(table, load_path, BYTES("bad"), DV_ERROR_IO, "bad: *it is a folder");
    assert_refused(small, load_path, BYTES("bad/long.json"), DV_ERROR_LIMIT,
                   "bad/long.json: *100000 bytes (max_table_bytes)");
    dv_buffer_free(&blank);
    dv_table_free(table);
    dv_table_free(small);
}

static void assert_folder_loads(Sample_Tables *tables, const char *folder, const char *items,
                                const char *words) {
    dv_error error;
    assert_succeeded(Sample_Bootstrap_LoadDirectory(tables, folder, &error), &error);
    assert_saves_as(TB_Item_AsContainer(tables->Item), items);
    assert_saves_as(TB_Word_AsContainer(tables->Word), words);
}

TEST(a_table_comes_from_its_asset_else_its_json_else_is_empty) {
    static const char words[] = "{\"text\":\"a\"}\n";
    Sample_Tables tables;
    make_folder("domain");
    make_folder("domain/ndjson");
    make_folder("domain/pb64");
    write_file("domain/ndjson/Item.json", BYTES(ONE));
    write_file("domain/ndjson/Word.json", BYTES(words));
    write_file("domain/pb64/Item.asset", BYTES(ASSET_OF_TWO));
    write_file("domain/pb64/Item.asset.meta", BYTES("fileFormatVersion: 2\n"));
    assert_true(Sample_Bootstrap_Init(&tables, NULL, NULL));
    assert_folder_loads(&tables, "domain", TWO, words);
    assert_folder_loads(&tables, "domain/ndjson/", ONE, words);
    assert_folder_loads(&tables, "domain/pb64", TWO, "");
    Sample_Bootstrap_Shutdown(&tables);
}

TEST(a_folder_replaces_all_tables_or_none) {
    static const struct {
        const char *folder;
        dv_error_code code;
        const char *message;
    } cases[] = {
        {"half", DV_ERROR_KEY, "half/Word.json: line 1: text: the key is missing*"},
        {"half/empty", DV_ERROR_IO,
         "half/empty: this folder has no table file of the domain Sample*"},
        {"half/none", DV_ERROR_IO, "half/none: no such folder"},
        {"half/Item.json", DV_ERROR_IO, "half/Item.json: expected a folder, found a file"},
        {"half/cut", DV_ERROR_FORMAT, "half/cut/Item.asset: *"},
    };
    Sample_Tables tables;
    make_folder("half");
    make_folder("half/empty");
    make_folder("half/cut");
    write_file("half/Item.json", BYTES(TWO));
    write_file("half/Word.json", BYTES("{}"));
    write_file("half/cut/Item.json", BYTES(TWO));
    write_file("half/cut/Item.asset", ASSET_OF_TWO, sizeof ASSET_OF_TWO - 3);
    assert_true(Sample_Bootstrap_Init(&tables, NULL, NULL));
    assert_true(TB_Item_LoadFromJson(tables.Item, BYTES(ONE), DV_LOAD_REPLACE, NULL));
    assert_true(TB_Line_LoadFromJson(tables.Line, BYTES("{}"), DV_LOAD_REPLACE, NULL));
    for (size_t i = 0; i < COUNT(cases); i++) {
        dv_error error;
        assert_false(Sample_Bootstrap_LoadDirectory(&tables, cases[i].folder, &error));
        assert_error(&error, cases[i].code, cases[i].message);
        assert_saves_as(TB_Item_AsContainer(tables.Item), ONE);
        assert_saves_as(TB_Line_AsContainer(tables.Line), "{}\n");
    }
    Sample_Bootstrap_Shutdown(&tables);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_is_told_by_its_content),
        cmocka_unit_test(a_bad_file_is_named),
        cmocka_unit_test(a_table_comes_from_its_asset_else_its_json_else_is_empty),
        cmocka_unit_test(a_folder_replaces_all_tables_or_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
