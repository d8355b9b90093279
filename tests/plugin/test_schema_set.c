/* Reading .proto files without protoc. */
#include "Legacy.g.h"
#include "Shop.g.h"
#include "same_schema.h"
#include "support/unit.h"

#include <stdio.h>
#include <string.h>

static dv_schema_set *load(const char *const *paths, size_t n_paths, const char *text) {
    const dv_schema_text source = {"memory.proto", text, text ? strlen(text) : 0};
    const dv_schema_request request = {.paths = paths,
                                       .n_paths = n_paths,
                                       .texts = &source,
                                       .n_texts = text ? 1 : 0,
                                       .domain = "Fallback"};
    dv_schema_set *set = dv_schema_set_load(&request);
    assert_non_null(set);
    return set;
}

static dv_schema_set *load_well(const char *const *paths, size_t n_paths, const char *text) {
    dv_schema_set *set = load(paths, n_paths, text);
    if (set->errors)
        fail_msg("%s", set->errors);
    return set;
}

static const dv_schema_type *find_type(const dv_schema_set *set, const char *full_name) {
    for (size_t i = 0; i < set->n_types; i++) {
        if (strcmp(set->types[i].full_name, full_name) == 0)
            return &set->types[i];
    }
    return NULL;
}

static const char *const all_paths[] = {SCHEMAS "/shop.proto", SCHEMAS "/legacy.proto"};

TEST(builds_the_tables_that_the_plugin_prints) {
    const dv_table_schema *const printed[] = {&Base_TB_Currency_schema, &Shop_TB_Item_schema,
                                              &Shop_TB_Loot_schema, &Shop_TB_Note_schema,
                                              &Legacy_TB_Setting_schema};
    dv_schema_set *set = load_well(all_paths, 2, NULL);
    assert_int_equal(set->n_tables, COUNT(printed));
    for (size_t i = 0; i < COUNT(printed); i++) {
        const dv_table_schema *twin = find_twin(set, printed[i]);
        assert_non_null(twin);
        assert_true(same_schema(printed[i], twin));
    }
    assert_false(same_schema(&Shop_TB_Note_schema, &Base_TB_Currency_schema));
    dv_schema_set_free(set);
}

TEST(protobuf_c_unpacks_with_the_defaults) {
    dv_schema_set *set = load_well(all_paths, 2, NULL);
    const dv_message *type = find_type(set, "legacy.Setting")->message;
    const uint8_t id_and_none[] = {0x08, 0x07, 0xa2, 0x01, 0x00};
    ProtobufCMessage *message =
        protobuf_c_message_unpack(type->descriptor, NULL, sizeof id_and_none, id_and_none);
    const Legacy_Setting *setting = (const Legacy_Setting *)message;
    assert_int_equal(setting->id, 7);
    assert_int_equal(setting->choice_case, Legacy_Setting_ChoiceCase_none);
    assert_int_equal(setting->mode, Legacy_Mode_SECOND);
    assert_true(setting->least64 == INT64_MIN);
    assert_int_equal(setting->salt.len, 3);
    assert_string_equal(setting->motto, Legacy_Setting_motto_default);
    assert_int_equal(protobuf_c_message_get_packed_size(message), sizeof id_and_none);
    protobuf_c_message_free_unpacked(message, NULL);
    dv_schema_set_free(set);
}

TEST(lists_files_types_and_what_is_reserved) {
    dv_schema_set *set = load_well(all_paths, 1, NULL);
    assert_int_equal(set->n_files, 2);
    assert_string_equal(set->files[0].name, "base.proto");
    assert_false(set->files[0].listed);
    assert_true(set->files[1].listed);

    const dv_schema_type *item = find_type(set, "studio.shop.Item");
    assert_string_equal(item->file->path, all_paths[0]);
    assert_string_equal(item->file->package, "studio.shop");
    assert_string_equal(item->file->domain, "Shop");
    assert_string_equal(item->file->time_zone, "-03:30");
    assert_ptr_equal(item->table->row, item->message);
    assert_int_equal(item->n_reserved_ranges, 2);
    assert_memory_equal(item->reserved_ranges, ((dv_schema_range[]){{30, 30}, {40, 49}}), 16);
    assert_string_equal(item->reserved_names[0], "weight");

    const dv_schema_type *rarity = find_type(set, "studio.shop.Rarity");
    assert_string_equal(rarity->enumeration->name, "Rarity");
    assert_memory_equal(rarity->reserved_ranges, ((dv_schema_range[]){{5, 5}, {7, 9}}), 16);
    assert_string_equal(rarity->reserved_names[0], "JUNK");
    assert_null(find_type(set, "studio.shop.Item.Price")->table);
    assert_null(find_type(set, "studio.shop.Item.StatsEntry"));
    dv_schema_set_free(set);
}

TEST(a_text_imports_files_and_takes_the_fallback_domain) {
    dv_schema_set *set =
        load_well(all_paths, 1,
                  "syntax = 'proto3'; import 'base.proto';\n"
                  "import 'devian/options.proto';\n"
                  "message Spot { studio.base.Point at = 1;\n"
                  "  int32 id = 2 [(devian.field) = {pk: true, ref: 'Absent'}]; }");
    const dv_schema_type *spot = find_type(set, "Spot");
    assert_string_equal(spot->table->domain, "Fallback");
    assert_string_equal(spot->table->time_zone, "+09:00");
    assert_ptr_equal(spot->message->fields[0].message,
                     find_type(set, "studio.base.Point")->message);
    assert_string_equal(spot->message->fields[1].ref_domain, "Fallback");
    dv_schema_set_free(set);
}

TEST(a_file_is_read_once_however_it_is_named) {
    const char *const paths[] = {SCHEMAS "/../schemas/base.proto", SCHEMAS "/shop.proto",
                                 SCHEMAS "/base.proto",
                                 SCHEMAS "/../../../proto/devian/options.proto"};
    const char *const above[] = {SCHEMAS "/.."};
    const dv_schema_request request = {
        .paths = paths, .n_paths = COUNT(paths), .import_dirs = above, .n_import_dirs = 1};
    dv_schema_set *set = dv_schema_set_load(&request);
    assert_null(set->errors);
    assert_int_equal(set->n_files, 2);
    assert_string_equal(set->files[0].name, "schemas/base.proto");
    dv_schema_set_free(set);
}

TEST(errors_name_their_place) {
    const struct {
        const char *path;
        const char *text;
        const char *start;
    } cases[] = {
        {"absent.proto", NULL, "absent.proto: cannot be read: "},
        {SCHEMAS, NULL, SCHEMAS ": cannot be read: "},
        {NULL, "syntax = 'proto3';\nmessage A { int32 = 1; }", "memory.proto:2:19: Expected"},
        {NULL, "syntax = 'proto3';\nmessage A {\n B b = 1; }", "memory.proto:3:2: \"B\" is not"},
        {NULL, "syntax = 'proto3';\nimport 'lost.proto';",
         "lost.proto: not found; name its folder with -I\nmemory.proto:2:1: Import"},
        {NULL,
         "syntax = 'proto3'; import 'google/protobuf/any.proto';\n"
         "message A { google.protobuf.Any a = 1; }",
         "memory.proto:2:13: a: google.protobuf.Any is not supported"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        dv_schema_set *set = load(&cases[i].path, cases[i].path ? 1 : 0, cases[i].text);
        assert_non_null(set->errors);
        if (strncmp(set->errors, cases[i].start, strlen(cases[i].start)) != 0)
            fail_msg("%s", set->errors);
        assert_int_equal(set->n_types, 0);
        dv_schema_set_free(set);
    }
}

TEST(finds_each_of_ten_thousand_enum_values) {
    enum { VALUES = 10000 };
    static char text[VALUES * 24];
    int size = sprintf(text, "syntax = 'proto2'; enum Big {");
    for (int i = 0; i < VALUES; i++)
        size += sprintf(text + size, "%c%d = %d;", "aB_"[i % 3], i, 15000 - 3 * i);
    sprintf(text + size, "}");
    dv_schema_set *set = load_well(NULL, 0, text);
    const dv_enum *big = set->types[0].enumeration;
    for (int i = 0; i < VALUES; i++) {
        size = sprintf(text, "%c%d", "aB_"[i % 3], i);
        assert_int_equal(dv_enum_find_name(big, text, (size_t)size)->number, 15000 - 3 * i);
        assert_string_equal(dv_enum_name(big, 15000 - 3 * i), text);
    }
    dv_schema_set_free(set);
}

TEST(an_empty_request_gives_an_empty_set) {
    dv_schema_set *set = load_well(NULL, 0, NULL);
    assert_int_equal(set->n_files, 0);
    dv_schema_set_free(set);
    dv_schema_set_free(NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(builds_the_tables_that_the_plugin_prints),
        cmocka_unit_test(protobuf_c_unpacks_with_the_defaults),
        cmocka_unit_test(lists_files_types_and_what_is_reserved),
        cmocka_unit_test(a_text_imports_files_and_takes_the_fallback_domain),
        cmocka_unit_test(a_file_is_read_once_however_it_is_named),
        cmocka_unit_test(errors_name_their_place),
        cmocka_unit_test(finds_each_of_ten_thousand_enum_values),
        cmocka_unit_test(an_empty_request_gives_an_empty_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
