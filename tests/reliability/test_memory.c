/* Memory runs out at each allocation of each call in turn. world.h says what must then hold. */
#include "world.h"

#include "base/error.h"
#include "base/memory.h"
#include "os/scratch.h"
#include "pb64/gzip.h"

#include <devian/dff.h>
#include <devian/dialect.h>

typedef struct format {
    save_function *save;
    load_function *load;
    dv_dialect dialect;
} format;

static const format formats[] = {{dv_table_save_json, dv_table_load_json, DV_DIALECT_DEVIAN},
                                 {dv_table_save_base64, dv_table_load_base64, DV_DIALECT_DEVIAN},
                                 {dv_table_save_asset, dv_table_load_asset, DV_DIALECT_DEVIAN},
                                 {dv_table_save_json, dv_table_load_json, DV_DIALECT_BABOON},
                                 {dv_table_save_json, dv_table_load_json, DV_DIALECT_HYVE}};
enum { JSON, BASE64, ASSET, BABOON, HYVE };

static bool load(world *game, const scenario *plan, dv_error *error) {
    return plan->load(game->tables[plan->table], plan->input.data, plan->input.size, plan->mode,
                      error);
}

static scenario load_of(table_name table, dv_buffer json, const format *form, dv_load_mode mode) {
    scenario plan = {load, {.dialect = form->dialect}, table, form->load, .mode = mode};
    plan.input = saved_as(table, json, form->save, &plan.options);
    return plan;
}

static void run(void (*sweep)(const scenario *), scenario plan) {
    sweep(&plan);
    dv_buffer_free(&plan.input);
}

static dv_buffer text_of(const char *text, size_t size) {
    dv_buffer copy = new_buffer();
    append(&copy, text, size);
    return copy;
}

static dv_buffer random_rows(table_name name, uint64_t seed, size_t count) {
    dv_table *table = dv_table_new(world_schemas[name], NULL);
    dv_buffer json = {0};
    add_random_rows(table, &(row_maker){.random = {seed}}, count);
    assert_true(dv_table_save_json(table, &json, NULL));
    dv_table_free(table);
    return json;
}

static bool init(world *game, const scenario *plan, dv_error *error) {
    (void)plan;
    Realm_Tables tables;
    memset(&tables, 0xA5, sizeof tables);
    bool ok = Realm_Bootstrap_Init(&tables, &game->options, error);
    assert_true(ok ? tables.Gear && tables.Beast && tables.Trade
                   : !tables.Gear && !tables.Beast && !tables.Trade);
    Realm_Bootstrap_Shutdown(&tables);
    return ok;
}

TEST(init_makes_all_tables_or_none) {
    starve(&(scenario){.call = init});
}

TEST(a_replace_in_each_format) {
    for (const format *form = formats; form < formats + COUNT(formats); form++) {
        run(starve, load_of(GEAR, gear_rows(5, 30, 1, 0), form, DV_LOAD_REPLACE));
        run(starve, load_of(BEAST, beast_rows(0, 20, 1), form, DV_LOAD_REPLACE));
        run(starve, load_of(EVERYTHING, random_rows(EVERYTHING, 1, 4), form, DV_LOAD_REPLACE));
        run(starve, load_of(LEGACY, random_rows(LEGACY, 1, 9), form, DV_LOAD_REPLACE));
    }
}

/* Enough rows that a merge's own arrays come straight from the allocator. */
static dv_buffer bare_gear(unsigned first, unsigned end) {
    dv_buffer json = new_buffer();
    for (unsigned id = first; id < end; id++)
        assert_true(dv_buffer_format(&json, "{\"id\":%u}\n", id));
    return json;
}

static void check_merge(void (*sweep)(const scenario *), table_name table, dv_buffer json,
                        const format *form, bool is_in_place) {
    scenario plan = load_of(table, json, form, DV_LOAD_MERGE);
    assert_int_equal(keeps_first_row(&plan), is_in_place);
    run(sweep, plan);
}

TEST(a_merge_in_place) {
    for (const format *form = formats; form <= formats + ASSET; form++) {
        check_merge(starve, GEAR, gear_rows(9, 15, 1, 0), form, true);
        check_merge(starve, BEAST, beast_rows(9, 15, 1), form, true);
    }
    /* So many new rows that every array and index must grow. */
    check_merge(starve, GEAR, gear_rows(FIRST_ROWS, 60, 1, 600), &formats[JSON], true);
    check_merge(starve, GEAR, bare_gear(FIRST_ROWS, 300), &formats[JSON], true);
    check_merge(starve, BEAST, beast_rows(FIRST_ROWS, 60, 1), &formats[JSON], true);
}

TEST(a_merge_that_copies_the_table) {
    check_merge(starve, GEAR, gear_rows(3, 20, 1, 1000), &formats[JSON], false);
    check_merge(starve, BEAST, beast_rows(3, 60, 1), &formats[BASE64], false);
    check_merge(starve, GEAR, bare_gear(0, 300), &formats[JSON], false);
}

TEST(a_merge_past_the_table_limit) {
    check_merge(squeeze, GEAR, gear_rows(FIRST_ROWS, 18, 1, 0), &formats[JSON], true);
    check_merge(squeeze, BEAST, beast_rows(10, 16, 1), &formats[BASE64], true);
}

/* Rows that take more memory than the text after them, so that the limit falls within that. */
#define BALLAST "{\"id\":-1}\n{\"id\":-2}\n"
#define EACH_KIND                                                                                  \
    "\"one_string\":\"\\u00e9\",\"one_bytes\":\"Chs=\",\"one_message\":{\"note\":\"a\"},"          \
    "\"list_string\":[\"a\",\"b\"],\"list_message\":[{}],\"by_string\":{\"b\":1,\"a\":2},"         \
    "\"by_int64\":{\"1\":{}},\"time\":\"2026-03-01T00:00:00Z\",\"duration\":\"1s\","               \
    "\"variant\":{\"s\":\"a\"},\"boxed_string\":\"a\",\"tree\":{\"link\":{\"marks\":[1]}}"
#define DFF_ROW                                                                                    \
    "{\"id\":1,\"list_string\":\"a,'b\\\\,c'\",\"list_bytes\":\"hex:0a,b64:Chs=\","                \
    "\"by_string\":\"b=1; a=2\",\"list_variant\":\"s:a\",\"list_boxed\":\"1\","                    \
    "\"tree\":\"next.seen=2026-03-01; children=[label=a]; named.a.link=\\\"value=1\\\"\"}"

TEST(each_object_of_a_row_may_be_the_one_that_does_not_fit) {
    for (const format *form = formats; form <= formats + BASE64; form++)
        run(squeeze, load_of(EVERYTHING, text_of(BYTES(BALLAST "{\"id\":1," EACH_KIND "}")), form,
                             DV_LOAD_REPLACE));
    /* The fast path gives a row with a whole number like 1.0 to the reader of record. */
    scenario plan = {load,
                     {.allow_unknown_fields = true, .allow_dff_text = true},
                     EVERYTHING,
                     .load = dv_table_load_json};
    plan.input = text_of(BYTES(BALLAST "{\"\\u0078\":0,\"id\":1.0," EACH_KIND "}"));
    run(squeeze, plan);
    plan.input = text_of(BYTES(BALLAST DFF_ROW));
    run(squeeze, plan);
    run(squeeze, load_of(EVERYTHING, text_of(BYTES(BALLAST "{\"id\":1," EACH_KIND "}")),
                         &formats[HYVE], DV_LOAD_REPLACE));
    /* A message that occurs twice, and a field that is unknown, and kept. */
    plan = (scenario){load, .table = EVERYTHING, .load = load_row};
    plan.input = text_of(BYTES("\xF2\x04\x04\x32\x02\x08\x01\xF2\x04\x04\x32\x02\x40\x02"
                               "\xF8\x07\x01"));
    run(squeeze, plan);
}

TEST(input_in_its_rarer_forms) {
    static const struct {
        load_function *load;
        const char *text;
        size_t size;
    } inputs[] = {
        {dv_table_load_json, BYTES(DFF_ROW)},
        {dv_table_load_json, BYTES("{\"\\u0078\":[0.5],\"id\":1," EACH_KIND "}")},
        {dv_table_load_json, BYTES("{\"\\u0078\":[0.5],\"id\":1.0," EACH_KIND "}")},
        {dv_table_load_json, BYTES("\xFF\xFE{\0\"\0i\0d\0\"\0:\0001\0}\0")},
        {dv_table_load_asset, BYTES("TextAsset:\n  m_Script: \"Ag\\\n    gB\\n\"\n")},
        /* A message that occurs twice, a map's entry without its value, and an unknown field. */
        {load_row, BYTES("\xF2\x04\x04\x32\x02\x08\x01\xF2\x04\x04\x32\x02\x40\x02"
                         "\x82\x03\x02\x08\x01\xF8\x07\x01")}};
    scenario plan = {
        load, {.allow_unknown_fields = true, .allow_dff_text = true}, .table = EVERYTHING};
    for (size_t i = 0; i < COUNT(inputs); i++) {
        plan.load = inputs[i].load;
        plan.input = text_of(inputs[i].text, inputs[i].size);
        run(starve, plan);
    }
}

TEST(unknown_protobuf_fields_that_are_kept) {
    scenario plan = {load, .table = EVERYTHING, .load = load_row, .input = new_buffer()};
    append(&plan.input, BYTES("\xFA\x07\xA0\x06"));
    append_times(&plan.input, BYTES(FORTY), 20);
    append_times(&plan.input, BYTES("\xF8\x07\x01"), 50);
    run(starve, plan);
}

static bool load_proto(world *game, const scenario *plan, dv_error *error) {
    return dv_table_load_proto(game->tables[plan->table], plan->row, error);
}

TEST(a_row_of_the_callers) {
    char *tags[] = {"t1", "a new tag"};
    Realm_Gear gear = Realm_Gear_INIT;
    gear.code = "c0.1";
    gear.n_tags = COUNT(tags);
    gear.tags = tags;
    for (gear.id = FIRST_ROWS - 1; gear.id <= FIRST_ROWS; gear.id++)
        starve(&(scenario){load_proto, .table = GEAR, .row = &gear});
    row_maker maker = {.random = {2}};
    scenario plan = {load_proto, .table = EVERYTHING,
                     .row = random_row(&maker, &Sample_Everything_schema, 0)};
    starve(&plan);
    squeeze(&plan);
    row_maker_release(&maker);
}

static bool save(world *game, const scenario *plan, dv_error *error) {
    return plan->save(game->tables[plan->table], &game->out, error);
}

static scenario save_of(table_name table, dv_buffer json, const format *form) {
    return (scenario){save,
                      {.dialect = form->dialect},
                      table,
                      .save = form->save,
                      .input = saved_as(table, json, dv_table_save_base64, NULL),
                      .starts_with_input = true};
}

TEST(a_save_in_each_format) {
    for (const format *form = formats; form < formats + COUNT(formats); form++) {
        run(starve, save_of(EVERYTHING, random_rows(EVERYTHING, 3, 6), form));
        run(starve, save_of(BEAST, beast_rows(0, 20, 0), form));
        run(starve, save_of(GEAR, new_buffer(), form));
    }
    /* Enough rows for a save to guess its size. */
    run(starve, save_of(GEAR, gear_rows(0, 600, 0, 0), &formats[JSON]));
}

static bool decode(world *game, const scenario *plan, dv_error *error) {
    return dv_stream_from_asset(plan->input.data, plan->input.size, &game->options, &game->out,
                                error);
}

TEST(a_stream_without_a_schema) {
    scenario plan = load_of(GEAR, gear_rows(0, 3, 0, 0), &formats[ASSET], DV_LOAD_REPLACE);
    plan.call = decode;
    run(starve, plan);
}

static void starve_on_two_threads(scenario plan) {
    plan.options.threads = 2;
    run(starve, plan);
}

/* A load is cut in blocks of 128 KiB, and an asset in blocks of a mebibyte. */
TEST(two_threads) {
    const size_t lore = 70000;
    starve_on_two_threads(load_of(GEAR, gear_rows(9, 15, 1, lore), &formats[JSON], DV_LOAD_MERGE));
    starve_on_two_threads(
        load_of(GEAR, gear_rows(0, 4, 1, lore), &formats[BASE64], DV_LOAD_REPLACE));
    starve_on_two_threads(
        load_of(GEAR, gear_rows(0, 3, 1, 5 * lore), &formats[ASSET], DV_LOAD_REPLACE));
    starve_on_two_threads(save_of(GEAR, gear_rows(0, 3, 1, 5 * lore), &formats[ASSET]));
}

static bool write_hyve_domain(world *game, const scenario *plan, dv_error *error) {
    (void)plan;
    dv_hyve_output out = {.allocated = game->out};
    bool ok =
        dv_hyve_write_domain(game->tables, TRADE + 1, DV_HYVE_META | DV_HYVE_SCOPE, &out, error);
    game->out = out.allocated;
    return ok;
}

static bool write_hyve_table(world *game, const scenario *plan, dv_error *error) {
    dv_hyve_output out = {.allocated = game->out};
    bool ok =
        dv_hyve_write_table(game->tables[plan->table], DV_HYVE_VALUE | DV_HYVE_SCOPE, &out, error);
    game->out = out.allocated;
    return ok;
}

TEST(hyve_objects) {
    starve(&(scenario){.call = write_hyve_domain});
    starve(&(scenario){write_hyve_table, .table = BEAST});
}

static bool load_dff(world *game, const scenario *plan, dv_error *error) {
    static const char text[] = "id=1; one_string='a\\,b'; one_bytes=b64:Chs=; tree.next.value=2";
    const dv_options *options = &game->options;
    dv_arena *arena = dv_arena_new(options);
    if (!arena)
        return dv_fail_memory(error);
    const dv_dff_value *value = dv_dff_parse(arena, BYTES(text), options, error);
    if (value)
        value = dv_dff_check_message(arena, value, &Sample_Everything_schema, options, error);
    void *row = value ? dv_dff_build_message(arena, value, options, error) : NULL;
    bool ok = row && dv_table_load_proto(game->tables[plan->table], row, error);
    dv_arena_free(arena);
    return ok;
}

TEST(the_steps_of_dff) {
    starve(&(scenario){load_dff, .table = EVERYTHING});
    squeeze(&(scenario){load_dff, .table = EVERYTHING});
}

/* Where libdeflate reads the sound blocks, only a damaged one reaches zlib and its allocations. */
TEST(zlib_tells_lack_of_memory_from_damage) {
    dv_buffer member = new_buffer();
    char plain[sizeof FORTY];
    assert_true(dv_gzip_deflate(FORTY, sizeof plain, &member));
    size_t refusals = 1;
    for (size_t turn = 1; refusals; turn++) {
        counting_allocator counter = {.fail_at = turn};
        dv_allocator allocator = counting_allocator_hooks(&counter);
        dv_gzip_status status = dv_gzip_inflate_with_zlib(member.data, member.size / 2, plain,
                                                          sizeof plain, &allocator);
        refusals = counter.refusals;
        assert_int_equal(status, refusals ? DV_GZIP_MEMORY : DV_GZIP_CUT);
        assert_int_equal(counter.live_blocks, 0);
    }
    dv_buffer_free(&member);
}

#define FOLDER "starved"

static bool reload(world *game, const scenario *plan, dv_error *error) {
    (void)plan;
    return Realm_Bootstrap_LoadDirectory(&game->realm, FOLDER, error);
}

static bool load_file(world *game, const scenario *plan, dv_error *error) {
    return TB_Gear_LoadFile(game->realm.Gear, FOLDER "/pb64/Gear.asset", plan->mode, error);
}

static bool check_refs(world *game, const scenario *plan, dv_error *error) {
    (void)plan;
    return Realm_Bootstrap_CheckRefs(&game->realm, NULL, 0, error);
}

TEST(a_reload_replaces_all_tables_or_none) {
    dv_buffer gear = saved_as(GEAR, gear_rows(0, 20, 1, 0), dv_table_save_asset, NULL);
    dv_buffer beasts = beast_rows(0, 5, 1);
    append(&beasts, BYTES("{\"name\":\"wolf\",\"icon\":\"wolf\"}\n"));
    make_folder(FOLDER);
    make_folder(FOLDER "/pb64");
    make_folder(FOLDER "/ndjson");
    make_folder(FOLDER "/icons");
    make_file(FOLDER "/icons/wolf.png", "");
    write_file(FOLDER "/pb64/Gear.asset", &gear);
    write_file(FOLDER "/ndjson/Beast.json", &beasts);
    starve(&(scenario){reload, .options = {.asset_root = FOLDER}});
    starve(&(scenario){reload, .options = {.asset_root = FOLDER, .threads = 2}});
    starve(&(scenario){load_file, .mode = DV_LOAD_REPLACE});
    starve(&(scenario){load_file, .mode = DV_LOAD_MERGE});
    starve(&(scenario){.call = check_refs});
    dv_buffer_free(&gear);
    dv_buffer_free(&beasts);
}

/* The file is told by its content, whatever its name. */
TEST(a_file_of_several_blocks) {
    make_folder(FOLDER);
    make_folder(FOLDER "/pb64");
    for (const format *form = formats; form <= formats + BASE64; form++) {
        dv_buffer file = saved_as(GEAR, gear_rows(0, 3, 1, 50000), form->save, NULL);
        write_file(FOLDER "/pb64/Gear.asset", &file);
        starve(&(scenario){load_file, .mode = DV_LOAD_REPLACE});
        dv_buffer_free(&file);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(init_makes_all_tables_or_none),
        cmocka_unit_test(a_replace_in_each_format),
        cmocka_unit_test(a_merge_in_place),
        cmocka_unit_test(a_merge_that_copies_the_table),
        cmocka_unit_test(a_merge_past_the_table_limit),
        cmocka_unit_test(each_object_of_a_row_may_be_the_one_that_does_not_fit),
        cmocka_unit_test(input_in_its_rarer_forms),
        cmocka_unit_test(unknown_protobuf_fields_that_are_kept),
        cmocka_unit_test(a_row_of_the_callers),
        cmocka_unit_test(a_save_in_each_format),
        cmocka_unit_test(a_stream_without_a_schema),
        cmocka_unit_test(two_threads),
        cmocka_unit_test(hyve_objects),
        cmocka_unit_test(the_steps_of_dff),
        cmocka_unit_test(zlib_tells_lack_of_memory_from_damage),
        cmocka_unit_test(a_reload_replaces_all_tables_or_none),
        cmocka_unit_test(a_file_of_several_blocks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
