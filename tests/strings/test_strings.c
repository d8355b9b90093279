/* Loading languages through generated code. */
#include "Story.g.h"
#include "os/scratch.h"
#include "support/support.h"
#include "support/unit.h"

#define ASSET "%YAML 1.1\nTextAsset:\n  m_Name: Dialog\n  m_Script: "
/* Chunks of one entry: {id: "hi", text: "A"}, and {id: "bye", text: "B"}. */
#define HI "CgcKAmhpEgFB"
#define BYE "CggKA2J5ZRIBQg=="

static void write_text(const char *format, const char *language, const char *file,
                       const char *content) {
    char path[256];
    make_folder("story");
    make_folder("story/strings");
    snprintf(path, sizeof path, "story/strings/%s", format);
    make_folder(path);
    snprintf(path, sizeof path, "story/strings/%s/%s", format, language);
    make_folder(path);
    snprintf(path, sizeof path, "story/strings/%s/%s/%s", format, language, file);
    make_file(path, content);
}

static int write_languages(void **state) {
    (void)state;
    write_text("ndjson", "English", "UIText.json",
               "{\"id\":\"start\",\"text\":\"Start\"}\n{\"id\":\"quit\",\"text\":\"Quit\"}\n"
               "{\"id\":\"new\",\"text\":\"New\"}\n{\"id\":\"blank\",\"text\":\"\"}\n");
    write_text("pb64", "English", "Dialog.asset", ASSET "|\n    " HI "\n    " BYE "\n");
    write_text("ndjson", "English", "Dialog.json", "the asset comes first");
    write_text("ndjson", "German", "UIText.json",
               "{\"id\":\"start\",\"text\":\"Los\"}\n{\"id\":\"quit\",\"text\":\"\"}\n"
               "{\"id\":\"own\",\"text\":\"Eigen\"}");
    write_text("pb64", "German", "Dialog.asset", ASSET "\n");
    write_text("ndjson", "Half", "UIText.json", "{\"id\":\"start\",\"text\":\"Half\"}\n");
    write_text("ndjson", "Cut", "UIText.json", "{\"id\":\"start\",\"text\":\"Cut\"}\n");
    write_text("pb64", "Cut", "Dialog.asset", ASSET "|\n    " HI "\n    CggKA2J5\n");
    return 0;
}

static Story_Tables in_english(const dv_options *options) {
    Story_Tables tables;
    assert_true(Story_Bootstrap_Init(&tables, options, NULL));
    assert_true(Story_Bootstrap_LoadLanguage(&tables, "story", "English", NULL, NULL));
    return tables;
}

static void assert_english(const Story_Tables *tables) {
    assert_string_equal(ST_UIText_Get(tables->UIText, "start"), "Start");
    assert_string_equal(ST_Dialog_Get(tables->Dialog, "bye"), "B");
}

static void assert_says(const dv_error *error, dv_error_code code, const char *text) {
    if (error->code != code || !strstr(error->message, text))
        fail_msg("expected code %d and \"%s\" in: %d %s", code, text, error->code, error->message);
}

TEST(a_text_comes_from_the_language_then_the_fallback_then_is_its_id) {
    Story_Tables tables = in_english(NULL);
    assert_english(&tables);
    assert_true(Story_Bootstrap_LoadLanguage(&tables, "story/strings/", "German", "English", NULL));
    const char *const expected[][2] = {{"start", "Los"}, {"quit", "Quit"}, {"own", "Eigen"},
                                       {"new", "New"},   {"blank", NULL},  {"unknown", NULL}};
    for (size_t i = 0; i < COUNT(expected); i++) {
        const char *id = expected[i][0];
        const char *text = expected[i][1];
        assert_string_equal(ST_UIText_Get(tables.UIText, id), text ? text : id);
        assert_ptr_equal(ST_UIText_Find(tables.UIText, id),
                         text ? ST_UIText_Get(tables.UIText, id) : NULL);
    }
    assert_int_equal(ST_UIText_Count(tables.UIText), 5);
    assert_string_equal(ST_UIText_At(tables.UIText, 1)->text, "Quit");
    assert_string_equal(ST_Dialog_Get(tables.Dialog, "hi"), "A");

    assert_true(Story_Bootstrap_LoadLanguage(&tables, "story", "German", NULL, NULL));
    assert_string_equal(ST_UIText_Get(tables.UIText, "quit"), "quit");
    assert_null(ST_Dialog_Find(tables.Dialog, "hi"));
    assert_string_equal(ST_UIText_Get(tables.UIText, NULL), "");
    Story_Bootstrap_Shutdown(&tables);
    assert_string_equal(ST_UIText_Get(tables.UIText, "start"), "start");
}

TEST(a_load_that_fails_keeps_the_language) {
    static const struct {
        const char *language;
        const char *fallback;
        dv_error_code code;
        const char *text;
    } cases[] = {
        {"Latin", "English", DV_ERROR_IO, "UIText has no file for the language \"Latin\""},
        {"Half", "English", DV_ERROR_IO, "strings/pb64/Half/Dialog.asset"},
        {"German", "Half", DV_ERROR_IO, "strings/pb64/Half/Dialog.asset"},
        {"Cut", "English", DV_ERROR_FORMAT, "pb64/Cut/Dialog.asset: line 6: "},
        {"German", "Cut", DV_ERROR_FORMAT, "cut off"},
        {"../ndjson/German", NULL, DV_ERROR_ARGUMENT, "cannot be a language's name"},
        {"German", "..", DV_ERROR_ARGUMENT, "cannot be a language's name"},
        {"", NULL, DV_ERROR_ARGUMENT, "cannot be a language's name"},
        {NULL, NULL, DV_ERROR_ARGUMENT, "the language is NULL"},
    };
    Story_Tables tables = in_english(NULL);
    const char *held = ST_UIText_Get(tables.UIText, "start");
    for (size_t i = 0; i < COUNT(cases); i++) {
        dv_error error;
        assert_false(Story_Bootstrap_LoadLanguage(&tables, "story", cases[i].language,
                                                  cases[i].fallback, &error));
        assert_says(&error, cases[i].code, cases[i].text);
        assert_english(&tables);
        assert_ptr_equal(ST_UIText_Get(tables.UIText, "start"), held);
    }
    Story_Bootstrap_Shutdown(&tables);
    assert_false(Story_Bootstrap_LoadLanguage(&tables, "story", "English", NULL, NULL));
}

TEST(chunks_load_however_yaml_spells_them) {
    static const char *const files[] = {
        "\xEF\xBB\xBF%YAML 1.1\r\nTextAsset:\r\n  m_Script: |-\r\n    " HI "\r\n    " BYE "\r\n",
        ASSET "\"" BYE "\\n" HI "\\n\"\n  m_PathName: \n", ASSET "'" BYE "\n\n    " HI "'",
        ASSET "|\n    " HI "\n    " BYE, BYE "\n" HI};
    ST_Dialog *table = ST_Dialog_New(NULL);
    for (size_t i = 0; i < COUNT(files); i++) {
        assert_true(ST_Dialog_Load(table, files[i], strlen(files[i]), NULL, 0, NULL));
        assert_int_equal(ST_Dialog_Count(table), 2);
        assert_string_equal(ST_Dialog_Get(table, "hi"), "A");
        assert_string_equal(ST_Dialog_Get(table, "bye"), "B");
    }
    /* Other protobuf libraries leave an empty text out. */
    assert_true(ST_Dialog_Load(table, BYTES("CgQKAmhp"), BYTES(HI), NULL));
    assert_string_equal(ST_Dialog_Get(table, "hi"), "A");
    ST_Dialog_Free(table);
}

TEST(damage_is_named) {
    static const struct {
        const char *file;
        dv_error_code code;
        const char *text;
    } cases[] = {
        {"", DV_ERROR_FORMAT, "the file is empty"},
        {ASSET "|\n    " HI, DV_ERROR_FORMAT, "cut off"},
        {ASSET "|\n    CgcKAmhpEgF\n", DV_ERROR_FORMAT, "cut off"},
        {ASSET "|\n    CgcK!mhpEgFB\n", DV_ERROR_FORMAT, "line 5: bad base64"},
        {ASSET "|\n    " HI "\n    " HI "\n", DV_ERROR_KEY, "\"hi\""},
        {ASSET "|\n    CgMSAUE=\n", DV_ERROR_KEY, "id"},
        {ASSET "|\n    CgcKAmhpEgH/\n", DV_ERROR_VALUE, "UTF-8"},
        {ASSET "|\n    CgcKAmhpGgFB\n", DV_ERROR_FORMAT, "no field 3"},
        {ASSET "|\n    CAE=\n", DV_ERROR_FORMAT, "no field 1 of the wire type 0"},
        {ASSET "RFZHQgEAABAAAAAAAA==\n", DV_ERROR_FORMAT, "an ordinary table"},
        {"{\"id\":\"hi\",\"txt\":\"A\"}", DV_ERROR_FIELD, "txt"},
    };
    Story_Tables tables = in_english(NULL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        dv_error error;
        const char *file = cases[i].file;
        assert_false(ST_Dialog_Load(tables.Dialog, file, strlen(file), NULL, 0, &error));
        assert_says(&error, cases[i].code, cases[i].text);
        assert_english(&tables);
    }
    Story_Bootstrap_Shutdown(&tables);
}

TEST(references_to_texts_are_checked_once_a_language_is_loaded) {
    make_file("story/Quest.json", "{\"id\":1,\"title\":\"start\"}\n{\"id\":2,\"title\":\"own\"}\n");
    Story_Tables tables;
    dv_error error;
    assert_true(Story_Bootstrap_Init(&tables, NULL, NULL));
    assert_true(Story_Bootstrap_LoadDirectory(&tables, "story", NULL));
    assert_true(Story_Bootstrap_CheckRefs(&tables, NULL, 0, NULL));
    assert_true(Story_Bootstrap_LoadLanguage(&tables, "story", "English", NULL, NULL));
    assert_false(Story_Bootstrap_CheckRefs(&tables, NULL, 0, &error));
    assert_says(&error, DV_ERROR_REFERENCE, "\"own\" is not a key of the table UIText");
    assert_true(Story_Bootstrap_LoadDirectory(&tables, "story", NULL));
    assert_english(&tables);
    assert_true(Story_Bootstrap_LoadLanguage(&tables, "story", "German", NULL, NULL));
    assert_true(Story_Bootstrap_CheckRefs(&tables, NULL, 0, NULL));
    Story_Bootstrap_Shutdown(&tables);
}

static bool load_german(Story_Tables *tables, dv_error *error) {
    return Story_Bootstrap_LoadLanguage(tables, "story", "German", "English", error);
}

static bool load_from_memory(Story_Tables *tables, dv_error *error) {
    return ST_Dialog_Load(tables->Dialog, BYTES(ASSET "\"" HI "\\n\"\n"), BYTES(BYE), error);
}

TEST(memory_may_run_out_at_any_allocation) {
    bool (*const calls[])(Story_Tables *, dv_error *) = {load_german, load_from_memory};
    for (size_t i = 0; i < COUNT(calls); i++) {
        size_t step = 1;
        for (bool is_done = false; !is_done; step++) {
            counting_allocator counter = {0};
            dv_options options = {.allocator = counting_allocator_hooks(&counter)};
            Story_Tables tables = in_english(&options);
            counter.fail_at = counter.calls + step;
            dv_error error;
            if (!calls[i](&tables, &error)) {
                assert_says(&error, DV_ERROR_MEMORY, "memory");
                assert_english(&tables);
            }
            is_done = counter.refusals == 0;
            Story_Bootstrap_Shutdown(&tables);
            assert_int_equal(counter.live_blocks, 0);
        }
        assert_true(step > 10);
    }
}

TEST(limits_hold) {
    dv_error error;
    ST_Dialog *table = ST_Dialog_New(&(dv_options){.max_row_bytes = 7});
    assert_true(ST_Dialog_Load(table, BYTES(HI), NULL, 0, NULL));
    assert_false(ST_Dialog_Load(table, BYTES(BYE), NULL, 0, &error));
    assert_says(&error, DV_ERROR_LIMIT, "max_row_bytes");
    ST_Dialog_Free(table);
}

TEST(frozen_files_load) {
    const char *const folders[] = {FROZEN_STRINGS "/ndjson", FROZEN_STRINGS "/pb64"};
    for (size_t i = 0; i < COUNT(folders); i++) {
        Story_Tables tables;
        assert_true(Story_Bootstrap_Init(&tables, NULL, NULL));
        assert_true(Story_Bootstrap_LoadLanguage(&tables, folders[i], "Korean", "English", NULL));
        assert_int_equal(ST_UIText_Count(tables.UIText), 260);
        assert_string_equal(ST_UIText_Get(tables.UIText, "t0"), "글 0");
        assert_string_equal(ST_UIText_Get(tables.UIText, "t258"), "글 258");
        assert_string_equal(ST_UIText_Get(tables.UIText, "t259"), " two\n\"lines\" {0} ");
        assert_int_equal(ST_Dialog_Count(tables.Dialog), 0);
        Story_Bootstrap_Shutdown(&tables);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_text_comes_from_the_language_then_the_fallback_then_is_its_id),
        cmocka_unit_test(a_load_that_fails_keeps_the_language),
        cmocka_unit_test(chunks_load_however_yaml_spells_them),
        cmocka_unit_test(damage_is_named),
        cmocka_unit_test(references_to_texts_are_checked_once_a_language_is_loaded),
        cmocka_unit_test(memory_may_run_out_at_any_allocation),
        cmocka_unit_test(limits_hold),
        cmocka_unit_test(frozen_files_load),
    };
    return cmocka_run_group_tests(tests, write_languages, NULL);
}
