/* Each rule, through each way into a table. */
#include "Shop.g.h"
#include "formats/helpers.h"
#include "os/scratch.h"

#include <math.h>

#define HELD "{\"id\":100,\"name\":\"held\",\"code\":\"taken\"}\n"
#define WARE(fields) "{\"id\":1,\"name\":\"a\"," fields "}\n"

/* Merges the rows of a table without rules, one at a time, as a caller's own structs. */
static bool load_protos(dv_table *table, const dv_table *rows, dv_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < dv_table_count(rows); i++) {
        uint8_t packed[512];
        size_t size = protobuf_c_message_pack(dv_table_at(rows, i), packed);
        ProtobufCMessage *row =
            protobuf_c_message_unpack(&Shop_Ware_descriptor, NULL, size, packed);
        ok = dv_table_load_proto(table, row, error);
        protobuf_c_message_free_unpacked(row, NULL);
    }
    return ok;
}

typedef enum way { BY_JSON, BY_ASSET, BY_BASE64, BY_PROTO, WAYS } way;

static bool merge_by(way route, dv_table *table, const char *json, dv_error *error) {
    static save_function *const saves[] = {dv_table_save_json, dv_table_save_asset,
                                           dv_table_save_base64};
    static load_function *const loads[] = {dv_table_load_json, dv_table_load_asset,
                                           dv_table_load_base64};
    dv_table *rows = NEW_TABLE(AnyWare, NULL);
    dv_buffer text = {0};
    assert_succeeded(dv_table_load_json(rows, TEXT(json), DV_LOAD_REPLACE, error), error);
    if (route != BY_PROTO)
        assert_succeeded(saves[route](rows, &text, error), error);
    bool ok = route == BY_PROTO ? load_protos(table, rows, error)
                                : loads[route](table, text.data, text.size, DV_LOAD_MERGE, error);
    dv_buffer_free(&text);
    dv_table_free(rows);
    return ok;
}

/* With a NULL `path` the row must load. */
static void expect(const char *json, const char *path, const char *reason) {
    for (way route = BY_JSON; route < WAYS; route++) {
        dv_table *table = NEW_TABLE(Ware, &(dv_options){.asset_root = "rules-assets"});
        dv_error error;
        assert_loads(table, dv_table_load_json, TEXT(HELD), HELD);
        bool ok = merge_by(route, table, json, &error);
        if (path) {
            assert_false(ok);
            assert_int_equal(error.code, DV_ERROR_RULE);
            assert_string_equal(error.path, path);
            assert_string_equal(error.reason, reason);
            assert_int_equal(error.line > 0, route != BY_PROTO || strstr(reason, "unique"));
            assert_saves_as(table, HELD);
        } else {
            assert_succeeded(ok, &error);
            assert_int_equal(dv_table_count(table), 2);
        }
        dv_table_free(table);
    }
}

static void expect_to_load(const char *json) {
    expect(json, NULL, NULL);
}

TEST(required_holds_at_any_depth) {
    const char *missing = "a value is required, but it is missing";
    expect("{\"id\":1}\n", "name", missing);
    expect(WARE("\"part\":{}"), "part.count", missing);
    expect(WARE("\"part\":{\"count\":1,\"parts\":[{\"count\":0},{}]}"), "part.parts[1].count",
           missing);
    expect_to_load("{\"id\":1,\"name\":\"\"}\n");
}

TEST(min_and_max_include_their_bounds) {
    expect_to_load(WARE("\"stock\":-5"));
    expect_to_load(WARE("\"stock\":100"));
    expect(WARE("\"stock\":-6"), "stock", "-6 is below the minimum of -5");
    expect(WARE("\"stock\":101"), "stock", "101 is above the maximum of 100");
}

TEST(min_and_max_reach_lists_maps_and_wrappers) {
    expect(WARE("\"rates\":[0.5,0.25]"), "rates[1]", "0.25 is below the minimum of 0.5");
    expect(WARE("\"cap\":\"9\""), "cap", "9 is below the minimum of 10");
    expect_to_load(WARE("\"cap\":\"18446744073709551615\""));
    expect_to_load(WARE("\"prices\":{\"eu\":\"9007199254740992\"}"));
    expect(WARE("\"prices\":{\"eu\":\"9007199254740993\"}"), "prices[\"eu\"]",
           "9007199254740993 is above the maximum of 9007199254740992");
}

TEST(a_float_is_compared_at_its_own_width) {
    expect_to_load(WARE("\"part\":{\"share\":0.1,\"count\":1}"));
    expect(WARE("\"part\":{\"share\":0.10000001,\"count\":1}"), "part.share",
           "0.10000001 is above the maximum of 0.1");
}

TEST(nan_is_within_no_range) {
    TB_Ware *table = TB_Ware_New(NULL);
    Shop_Ware row = Shop_Ware_INIT;
    row.name = "a";
    row.n_rates = 1;
    row.rates = (double[]){NAN};
    dv_error error;
    assert_false(TB_Ware_LoadProto(table, &row, &error));
    assert_error(&error, DV_ERROR_RULE, "rates[0]: NaN is below the minimum of 0.5");
    TB_Ware_Free(table);
}

TEST(unique_holds_against_the_table_and_at_any_depth) {
    expect(WARE("\"code\":\"taken\""), "code",
           "duplicate value \"taken\" in a unique field: the table's row 1 already has it");
    dv_table *table = NEW_TABLE(Ware, NULL);
    assert_loads(table, dv_table_load_json, TEXT(HELD), HELD);
    assert_refused(table, dv_table_load_json,
                   TEXT("{\"id\":1,\"name\":\"\",\"part\":{\"count\":1,\"serial\":\"x\"}}\n\n"
                        "{\"id\":2,\"name\":\"\",\"part\":{\"count\":1,\"parts\":"
                        "[{\"count\":1,\"serial\":\"x\"}]}}\n"),
                   DV_ERROR_RULE,
                   "line 3: part.parts[0].serial: duplicate value \"x\" in a unique field: line 1 "
                   "already has it");
    dv_table_free(table);
}

TEST(a_merge_may_swap_unique_values) {
    TB_Ware *table = TB_Ware_New(NULL);
    dv_error error;
    const char *before = "{\"id\":1,\"name\":\"\",\"code\":\"a\"}\n"
                         "{\"id\":2,\"name\":\"\",\"code\":\"b\"}\n";
    const char *after = "{\"id\":2,\"name\":\"\",\"code\":\"a\"}\n"
                        "{\"id\":1,\"name\":\"\",\"code\":\"b\"}\n";
    assert_succeeded(TB_Ware_LoadFromJson(table, TEXT(before), DV_LOAD_MERGE, &error), &error);
    assert_succeeded(TB_Ware_LoadFromJson(table, TEXT(after), DV_LOAD_MERGE, &error), &error);
    assert_int_equal(TB_Ware_GetByCode(table, "a")->id, 2);
    assert_int_equal(TB_Ware_GetByCode(table, "b")->id, 1);
    assert_null(TB_Ware_GetByCode(table, "c"));
    assert_null(TB_Ware_GetByCode(table, NULL));
    TB_Ware_Free(table);
}

TEST(path_demands_the_file_in_its_exact_case) {
    make_folder("rules-assets");
    make_folder("rules-assets/icons");
    make_file("rules-assets/icons/Axe.png", "");
    expect_to_load(WARE("\"icon\":\"Axe\""));
    expect_to_load(WARE("\"icon\":\"\""));
    expect(WARE("\"icon\":\"Bow\""), "icon",
           "no file \"icons/Bow.png\" under the asset root \"rules-assets\"");
    expect(WARE("\"icon\":\"axe\""), "icon",
           "no file \"icons/axe.png\": upper and lower case must match (did you mean "
           "\"icons/Axe.png\"?)");
    expect(WARE("\"icon\":\"../icons/Axe\""), "icon",
           "the path \"icons/../icons/Axe.png\" must stay inside the asset root: use forward "
           "slashes, and no \"..\" or \":\"");

    dv_table *rootless = NEW_TABLE(Ware, NULL);
    const char *row = WARE("\"icon\":\"Bow\"");
    assert_loads(rootless, dv_table_load_json, TEXT(row), row);
    dv_table_free(rootless);
}

TEST(a_protobuf_row_may_leave_out_a_required_zero) {
    const char *filled = "{\"id\":7,\"seat\":0,\"holder\":\"\"}\n";
    dv_table *table = NEW_TABLE(Ticket, NULL);
    assert_loads(table, load_row, BYTES("\x08\x07"), filled);
    assert_refused(table, dv_table_load_json, TEXT("{\"id\":7,\"holder\":\"\"}"), DV_ERROR_RULE,
                   "line 1: seat: a value is required, but it is missing");
    dv_table_clear(table);
    Shop_Ticket row = Shop_Ticket_INIT;
    row.id = 7;
    assert_true(dv_table_load_proto(table, &row, NULL));
    assert_saves_as(table, filled);
    dv_table_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(required_holds_at_any_depth),
        cmocka_unit_test(min_and_max_include_their_bounds),
        cmocka_unit_test(min_and_max_reach_lists_maps_and_wrappers),
        cmocka_unit_test(a_float_is_compared_at_its_own_width),
        cmocka_unit_test(nan_is_within_no_range),
        cmocka_unit_test(unique_holds_against_the_table_and_at_any_depth),
        cmocka_unit_test(a_merge_may_swap_unique_values),
        cmocka_unit_test(path_demands_the_file_in_its_exact_case),
        cmocka_unit_test(a_protobuf_row_may_leave_out_a_required_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
