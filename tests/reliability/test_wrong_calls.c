/* Mistakes in the calling program that the runtime can see are errors, and change nothing. */
#include "world.h"

#include <devian/dff.h>
#include <devian/dialect.h>

/* The call fails, with DV_ERROR_ARGUMENT and that message in the local `error`. */
#define assert_wrong(call, message)                                                                \
    do {                                                                                           \
        assert_false(call);                                                                        \
        assert_error(&error, DV_ERROR_ARGUMENT, message);                                          \
    } while (0)

#define ONE_ROW "{\"id\":1}\n"

static dv_table *table_of_one_row(const dv_options *options) {
    dv_table *table = NEW_TABLE(Everything, options);
    assert_loads(table, dv_table_load_json, BYTES(ONE_ROW), ONE_ROW);
    return table;
}

TEST(loads_and_saves) {
    load_function *const loads[] = {dv_table_load_json, dv_table_load_base64, dv_table_load_asset};
    save_function *const saves[] = {dv_table_save_json, dv_table_save_base64, dv_table_save_asset};
    dv_table *table = table_of_one_row(NULL);
    dv_buffer out = {0};
    dv_error error;
    for (size_t i = 0; i < COUNT(loads); i++) {
        assert_wrong(loads[i](NULL, "", 0, DV_LOAD_REPLACE, &error), "the table is NULL");
        assert_wrong(loads[i](table, NULL, 1, DV_LOAD_REPLACE, &error), "the text is NULL");
        assert_wrong(loads[i](table, "", 0, (dv_load_mode)2, &error), "the mode is not *");
        assert_wrong(saves[i](NULL, &out, &error), "the table is NULL");
        assert_wrong(saves[i](table, NULL, &error), "the buffer is NULL");
    }
    assert_wrong(dv_table_load_file(table, NULL, DV_LOAD_REPLACE, &error), "the path is NULL");
    assert_wrong(dv_table_load_proto(table, NULL, &error), "the row is NULL");
    assert_wrong(dv_stream_from_base64(NULL, 1, NULL, &out, &error), "* is NULL");
    assert_wrong(dv_stream_from_asset("", 0, NULL, NULL, &error), "* is NULL");
    assert_null(out.data);
    assert_saves_as(table, ONE_ROW);
    dv_table_free(table);
    dv_buffer_free(NULL);
}

static void assert_row_refused(dv_table *table, Sample_Everything *row, dv_error_code code,
                               const char *message) {
    dv_error error;
    assert_false(dv_table_load_proto(table, row, &error));
    assert_error(&error, code, message);
    assert_saves_as(table, ONE_ROW);
    *row = (Sample_Everything)Sample_Everything_INIT;
}

TEST(a_row_that_is_built_wrongly) {
    dv_table *table = table_of_one_row(NULL);
    Sample_Everything row = Sample_Everything_INIT;
    Sample_Node node = Sample_Node_INIT;
    row.n_list_int32 = 1;
    assert_row_refused(table, &row, DV_ERROR_ARGUMENT, "list_int32: *a NULL pointer");
    row.n_list_string = 2;
    row.list_string = (char *[]){"a", NULL};
    assert_row_refused(table, &row, DV_ERROR_ARGUMENT, "list_string[1]: *a NULL pointer");
    row.one_bytes.len = 1;
    assert_row_refused(table, &row, DV_ERROR_ARGUMENT, "one_bytes: *a NULL pointer");
    row.choice_case = 2;
    assert_row_refused(table, &row, DV_ERROR_ARGUMENT,
                       "*choice_case is not the number of a member *");
    row.one_message = (Sample_Reward *)&node;
    assert_row_refused(table, &row, DV_ERROR_ARGUMENT, "one_message: expected a Reward, *");
    dv_table_free(table);
}

/* A length that is garbage is refused before anything is read by it. */
TEST(a_row_that_is_too_large) {
    dv_table *table = table_of_one_row(&(dv_options){.max_row_bytes = 100});
    Sample_Everything row = Sample_Everything_INIT;
    row.one_bytes = (ProtobufCBinaryData){SIZE_MAX, (uint8_t[]){0}};
    assert_row_refused(table, &row, DV_ERROR_LIMIT, "one_bytes: *max_row_bytes*");
    row.n_list_int32 = SIZE_MAX;
    row.list_int32 = (int32_t[]){0};
    assert_row_refused(table, &row, DV_ERROR_LIMIT, "list_int32: *max_row_bytes*");
    row.one_string = FORTY FORTY FORTY;
    assert_row_refused(table, &row, DV_ERROR_LIMIT, "one_string: *max_row_bytes*");
    row.one_string = row.maybe_string = FORTY FORTY;
    assert_row_refused(table, &row, DV_ERROR_LIMIT, "the row is larger *max_row_bytes*");
    dv_table_free(table);
}

TEST(a_domain) {
    Realm_Tables tables = {0};
    dv_table *missing = NULL;
    dv_error error;
    assert_wrong(Realm_Bootstrap_LoadDirectory(&tables, ".", &error), "*call Bootstrap_Init first");
    assert_wrong(Realm_Bootstrap_CheckRefs(&tables, NULL, 0, &error), "*call Bootstrap_Init first");
    assert_true(Realm_Bootstrap_Init(&tables, NULL, &error));
    assert_wrong(Realm_Bootstrap_LoadDirectory(&tables, NULL, &error), "the directory is NULL *");
    assert_wrong(Realm_Bootstrap_LoadDirectory(&tables, "", &error), "the directory is NULL *");
    assert_wrong(Realm_Bootstrap_CheckRefs(&tables, NULL, 1, &error), "a table is NULL*");
    assert_wrong(Realm_Bootstrap_CheckRefs(&tables, &missing, 1, &error), "a table is NULL*");
    assert_wrong(dv_domain_load_directory(NULL, 0, ".", &error), "the domain has no tables");
    assert_true(dv_domain_check_refs(NULL, 0, NULL, 0, &error));
    Realm_Bootstrap_Shutdown(&tables);
}

TEST(a_null_string_finds_nothing) {
    dv_table *stages = NEW_TABLE(Stage, NULL);
    dv_table *table = NEW_TABLE(Everything, NULL);
    assert_true(dv_table_load_json(stages, BYTES("{\"world\":\"a\",\"level\":0,\"hard\":false}"),
                                   DV_LOAD_REPLACE, NULL));
    assert_non_null(dv_table_get(stages, (dv_key[]){{0, "a"}, {0, NULL}, {0, NULL}}));
    assert_null(dv_table_get(stages, (dv_key[]){{0, NULL}, {0, NULL}, {0, NULL}}));
    assert_true(dv_table_load_json(table, BYTES("{\"id\":1,\"by_string\":{\"\":1}}"),
                                   DV_LOAD_REPLACE, NULL));
    assert_non_null(Sample_Everything_FindByString(dv_table_at(table, 0), ""));
    assert_null(Sample_Everything_FindByString(dv_table_at(table, 0), NULL));
    assert_null(dv_table_get(table, &(dv_key){((int64_t)1 << 32) + 1, NULL}));
    dv_table_free(stages);
    dv_table_free(table);
}

TEST(the_steps_of_dff) {
    const dv_message *type = &Sample_Everything_schema;
    const dv_field *list = dv_message_find_field(type, BYTES("list_int32"));
    Sample_Everything row = Sample_Everything_INIT;
    dv_arena *arena = dv_arena_new(NULL);
    dv_error error;
    const dv_dff_value *tree = dv_dff_parse(arena, BYTES("1,2"), NULL, &error);
    assert_wrong(dv_dff_parse(NULL, BYTES("1"), NULL, &error), "an argument is NULL*");
    assert_wrong(dv_dff_check(arena, NULL, list, NULL, &error), "an argument is NULL*");
    assert_wrong(dv_dff_check_message(arena, tree, NULL, NULL, &error), "an argument is NULL*");
    assert_wrong(dv_dff_build(arena, tree, type, &row, NULL, &error), "*the wrong step");
    const dv_dff_value *checked = dv_dff_check(arena, tree, list, NULL, &error);
    assert_wrong(dv_dff_build(arena, checked->first, type, &row, NULL, &error), "*the wrong step");
    assert_wrong(dv_dff_build_message(arena, checked, NULL, &error), "*the wrong step");
    assert_null(row.list_int32);
    dv_arena_free(arena);
}

TEST(the_dialects) {
    dv_table *missing = NULL;
    dv_hyve_output out = {0};
    dv_arena *arena = dv_arena_new(NULL);
    dv_error error;
    assert_wrong(dv_hyve_write_domain(&missing, 1, 0, &out, &error), "a table is missing");
    assert_wrong(dv_hyve_write_row(NULL, NULL, 0, &out, &error), "a table is missing");
    assert_wrong(dv_protojson_read(NULL, BYTES("{}"), arena, NULL, &error), "*");
    dv_arena_free(arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loads_and_saves),
        cmocka_unit_test(a_row_that_is_built_wrongly),
        cmocka_unit_test(a_row_that_is_too_large),
        cmocka_unit_test(a_domain),
        cmocka_unit_test(a_null_string_finds_nothing),
        cmocka_unit_test(the_steps_of_dff),
        cmocka_unit_test(the_dialects),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
