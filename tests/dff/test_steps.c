/* The value tree, the options and limits, and what holds for any text. */
#include "cell.h"

#include "Sample.g.h"
#include "base/memory.h"
#include "support/support.h"
#include "support/unit.h"

#include <string.h>

static void assert_scalar(const dv_dff_value *value, const char *text) {
    assert_int_equal(value->kind, DV_DFF_SCALAR);
    assert_int_equal(value->size, strlen(text));
    assert_memory_equal(value->text, text, value->size);
}

TEST(punctuation_alone_gives_a_tree) {
    dv_arena *arena = dv_arena_new(NULL);
    assert_int_equal(dv_dff_parse(arena, NULL, 0, NULL, NULL)->kind, DV_DFF_UNSET);
    assert_scalar(dv_dff_parse(arena, BYTES(" 'a\\,b' "), NULL, NULL), "a,b");
    assert_scalar(dv_dff_parse(arena, BYTES("b64:Chs="), NULL, NULL), "b64:Chs=");
    assert_scalar(dv_dff_parse(arena, BYTES("a=b;c"), NULL, NULL), "a=b;c");

    const dv_dff_value *object =
        dv_dff_parse(arena, BYTES("pos.x=1; t=a,-,b; u=; l=[n=2]"), NULL, NULL);
    assert_int_equal(object->kind, DV_DFF_OBJECT);
    assert_int_equal(object->count, 4);
    assert_string_equal(object->first->key, "pos.x");
    const dv_dff_value *list = object->first->next;
    assert_int_equal(list->kind, DV_DFF_LIST);
    assert_int_equal(list->count, 2);
    assert_int_equal(list->offset, 11);
    assert_scalar(list->first->next, "b");
    assert_int_equal(list->next->kind, DV_DFF_UNSET);
    assert_scalar(list->next->next->first->first, "2");

    dv_error error;
    assert_null(dv_dff_parse(arena, BYTES("[a,b"), NULL, &error));
    assert_string_equal(error.message, "this bracket is never closed (at character 1)");
    assert_null(dv_dff_parse(arena, BYTES("a\0b"), NULL, &error));
    assert_null(dv_dff_parse(arena, BYTES("\xFF"), NULL, &error));
    dv_arena_free(arena);
}

TEST(a_field_decides_how_a_tree_is_read) {
    dv_arena *arena = dv_arena_new(NULL);
    const dv_dff_value *value = dv_dff_parse(arena, BYTES("next.value=7"), NULL, NULL);
    assert_scalar(dv_dff_check(arena, value, field_named("one_string"), NULL, NULL),
                  "next.value=7");
    assert_int_equal(dv_dff_check(arena, value, field_named("list_string"), NULL, NULL)->kind,
                     DV_DFF_LIST);
    assert_null(dv_dff_check(arena, value, field_named("list_message"), NULL, NULL));

    const dv_dff_value *checked =
        dv_dff_check_message(arena, value, &Sample_Node_schema, NULL, NULL);
    assert_string_equal(checked->first->first->key, "value");
    const Sample_Node *node = dv_dff_build_message(arena, checked, NULL, NULL);
    assert_int_equal(node->next->value, 7);
    assert_false(node->has_value);

    dv_error error;
    Sample_Everything row = Sample_Everything_INIT;
    assert_null(dv_dff_build_message(arena, value, NULL, &error));
    assert_int_equal(error.code, DV_ERROR_ARGUMENT);
    assert_false(dv_dff_build(arena, checked, &Sample_Everything_schema, &row, NULL, &error));
    assert_int_equal(error.code, DV_ERROR_ARGUMENT);
    dv_arena_free(arena);
}

TEST(options_relax_and_set_the_zone) {
    dv_options options = {
        .allow_enum_numbers = true, .allow_unknown_fields = true, .time_zone = "-03:30"};
    assert_string_equal(read_at_once("one_enum", "-1", &options).text, "\"CURSED\"");
    assert_int_equal(read_at_once("one_enum", "9", &options).code, DV_ERROR_VALUE);
    assert_string_equal(read_at_once("one_message", "a.b=[1,2]; amount=1; c='x;y'", &options).text,
                        "{\"amount\":1}");
    assert_string_equal(read_in_steps("time", "2026-03-01", &options).text,
                        "\"2026-03-01T03:30:00Z\"");
    options.time_zone = "Seoul";
    assert_int_equal(read_in_steps("time", "2026-03-01", &options).code, DV_ERROR_ARGUMENT);
}

TEST(json_strings_are_dff_when_allowed) {
    static const char row[] =
        "{\"id\":1,\"rewards\":\"[amount=2; rarity=epic]\",\"tags\":\"a, b\"}";
    TB_Item *strict = TB_Item_New(NULL);
    TB_Item *relaxed = TB_Item_New(&(dv_options){.allow_dff_text = true});
    assert_false(TB_Item_LoadFromJson(strict, BYTES(row), DV_LOAD_REPLACE, NULL));
    assert_true(TB_Item_LoadFromJson(relaxed, BYTES(row), DV_LOAD_REPLACE, NULL));
    assert_int_equal(TB_Item_Get(relaxed, 1)->rewards[0]->amount, 2);
    assert_string_equal(TB_Item_Get(relaxed, 1)->tags[1], "b");
    TB_Item_Free(strict);
    TB_Item_Free(relaxed);
}

static dv_error_code read_nested(const char *open, const char *close, size_t levels) {
    dv_buffer text = {0};
    for (size_t i = 0; i < 2 * levels + 1; i++)
        assert_true(dv_buffer_append_text(&text, i < levels   ? open
                                                 : i > levels ? close
                                                              : "value=1"));
    dv_error_code code = read_at_once("tree", text.data, NULL).code;
    assert_int_equal(read_in_steps("tree", text.data, NULL).code, code);
    dv_buffer_free(&text);
    return code;
}

TEST(nesting_and_size_are_limited) {
    /* The row and its `tree` are the first two of 64 levels. */
    assert_int_equal(read_nested("next.", "", 62), DV_OK);
    assert_int_equal(read_nested("next.", "", 63), DV_ERROR_LIMIT);
    assert_int_equal(read_nested("children=[", "]", 62), DV_OK);
    assert_int_equal(read_nested("children=[", "]", 63), DV_ERROR_LIMIT);
    assert_int_equal(read_nested("named.a.", "", 31), DV_OK);
    assert_int_equal(read_nested("named.a.", "", 32), DV_ERROR_LIMIT);
    assert_int_equal(read_nested("children=[", "", 100000), DV_ERROR_LIMIT);
    dv_options small = {.max_row_bytes = 4};
    assert_int_equal(read_at_once("one_string", "abcde", &small).code, DV_ERROR_LIMIT);
    assert_int_equal(read_in_steps("one_string", "abcde", &small).code, DV_ERROR_LIMIT);
}

TEST(a_large_map_in_falling_order_is_read) {
    dv_buffer text = {0};
    for (int i = 2 * 50000; i-- > 0;)
        assert_true(dv_buffer_format(&text, "%d.%s=1;", i % 50000, i < 50000 ? "amount" : "note"));
    outcome result = read_at_once("by_int64", text.data, NULL);
    static const char start[] = "{\"0\":{\"amount\":1,\"note\":\"1\"},\"1\":";
    assert_memory_equal(result.text, start, sizeof start - 1);
    dv_buffer_free(&text);
}

TEST(lack_of_memory_is_an_error_without_a_leak) {
    dv_buffer text = {0};
    for (int i = 0; i < 400; i++)
        assert_true(dv_buffer_format(&text, "named.k%d.children=[label=a\\,b, marks=[1,2]];", i));
    for (int in_steps = 0; in_steps < 2; in_steps++) {
        size_t fail_at = 0;
        for (dv_error_code code = DV_ERROR_MEMORY; code != DV_OK;) {
            counting_allocator counter = {.fail_at = ++fail_at, .keeps_failing = true};
            dv_options options = {.allocator = counting_allocator_hooks(&counter)};
            code = (in_steps ? read_in_steps : read_at_once)("tree", text.data, &options).code;
            assert_int_equal(code, counter.refusals ? DV_ERROR_MEMORY : DV_OK);
            assert_int_equal(counter.live_blocks, 0);
        }
        assert_true(fail_at > 2);
    }
    dv_buffer_free(&text);
}

TEST(one_call_and_three_steps_agree_on_random_text) {
    static const char *const pieces[] = {
        "1",     "a",     ",",      ";",      "=",    ".",      "[",          "]",      "{",
        "}",     "\"",    "'",      "\\",     " ",    "-",      "null",       "value=", "label=",
        "next.", "next=", "named.", "marks=", "b64:", "\u00A0", "children=[", "note="};
    static const char *const fields[] = {"one_string", "list_string", "tree",     "list_message",
                                         "by_string",  "by_int64",    "one_int32"};
    random_source random = {setting_or("DEVIAN_TEST_SEED", 1)};
    size_t n_taken = 0;
    dv_buffer text = {0};
    for (uint64_t i = setting_or("DEVIAN_TEST_ROWS", 30000); i-- > 0;) {
        text.size = 0;
        for (size_t count = 1 + random_below(&random, 8); count-- > 0;)
            assert_true(dv_buffer_append_text(&text, pieces[random_below(&random, COUNT(pieces))]));
        const char *field = fields[random_below(&random, COUNT(fields))];
        outcome once = read_at_once(field, text.data, NULL);
        outcome steps = read_in_steps(field, text.data, NULL);
        if ((once.code == DV_OK || steps.code == DV_OK) && strcmp(once.text, steps.text) != 0)
            fail_msg("%s in %s gave %s and %s", text.data, field, once.text, steps.text);
        n_taken += once.code == DV_OK;
    }
    assert_true(n_taken > 0);
    dv_buffer_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(punctuation_alone_gives_a_tree),
        cmocka_unit_test(a_field_decides_how_a_tree_is_read),
        cmocka_unit_test(options_relax_and_set_the_zone),
        cmocka_unit_test(json_strings_are_dff_when_allowed),
        cmocka_unit_test(nesting_and_size_are_limited),
        cmocka_unit_test(a_large_map_in_falling_order_is_read),
        cmocka_unit_test(lack_of_memory_is_an_error_without_a_leak),
        cmocka_unit_test(one_call_and_three_steps_agree_on_random_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
