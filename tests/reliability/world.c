/* The tables that calls are starved on, and the comparison of their states. */
#include "world.h"

#include "base/memory.h"

#include <stdio.h>

const dv_table_schema *const world_schemas[N_TABLES] = {
    &Realm_TB_Gear_schema, &Realm_TB_Beast_schema, &Realm_TB_Trade_schema,
    &Sample_TB_Everything_schema, &Sample_TB_Legacy_schema};

enum { N_TAGS = 5, N_ZONES = 4, MOST_ROWS = 60, MOST_VERSIONS = 2 };

dv_buffer gear_rows(unsigned first, unsigned end, unsigned version, size_t lore_size) {
    static const char *const elements[] = {"NONE", "FIRE", "ICE"};
    dv_buffer json = new_buffer();
    for (unsigned i = first; i < end; i++) {
        unsigned turn = i + version;
        assert_true(dv_buffer_format(
            &json,
            "{\"id\":%u,\"code\":\"c%u.%u\",\"element\":\"%s\",\"tags\":[\"t%u\",\"t%u\"],"
            "\"stats\":{\"b\":1,\"a\":%u},\"upgrade\":%u,\"lore\":\"",
            i, i, version, elements[turn % 3], turn % N_TAGS, 2 * turn % N_TAGS, turn, i / 2));
        append_times(&json, BYTES(FORTY), lore_size / strlen(FORTY));
        append(&json, BYTES("\"}\n"));
    }
    return json;
}

dv_buffer beast_rows(unsigned first, unsigned end, unsigned version) {
    dv_buffer json = new_buffer();
    for (unsigned i = first; i < end; i++)
        assert_true(dv_buffer_format(
            &json,
            "{\"name\":\"b%u\",\"zone\":%u,\"drops\":[{\"gear\":%u,\"count\":2,\"ticket\":%u}],"
            "\"by_level\":{\"2\":{\"gear\":1,\"ticket\":-%u}},\"rival\":\"b0\"}\n",
            i, (i + version) % N_ZONES, i % FIRST_ROWS, 1000 * version + i, i + 1));
    return json;
}

dv_buffer saved_as(table_name name, dv_buffer json, save_function *save,
                   const dv_options *options) {
    dv_table *plain = dv_table_new(world_schemas[name], NULL);
    dv_table *table = dv_table_new(world_schemas[name], options);
    dv_buffer saved = {0};
    dv_error error;
    assert_succeeded(dv_table_load_json(plain, json.data, json.size, DV_LOAD_REPLACE, &error),
                     &error);
    for (size_t i = 0; i < dv_table_count(plain); i++)
        assert_succeeded(dv_table_load_proto(table, dv_table_at(plain, i), &error), &error);
    assert_succeeded(save(table, &saved, &error), &error);
    dv_table_free(table);
    dv_table_free(plain);
    dv_buffer_free(&json);
    return saved;
}

void write_file(const char *path, const dv_buffer *content) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(content->data, 1, content->size, file), content->size);
    assert_int_equal(fclose(file), 0);
}

/* As base64, which every dialect reads. */
static const dv_buffer *first_rows(table_name name) {
    static dv_buffer saved[BEAST + 1];
    if (!saved[name].data)
        saved[name] = saved_as(
            name, name == GEAR ? gear_rows(0, FIRST_ROWS, 0, 0) : beast_rows(0, FIRST_ROWS, 0),
            dv_table_save_base64, NULL);
    return &saved[name];
}

static void close_world(world *game) {
    Realm_Bootstrap_Shutdown(&game->realm);
    dv_table_free(game->tables[EVERYTHING]);
    dv_table_free(game->tables[LEGACY]);
    dv_buffer_free(&game->out);
    assert_int_equal(game->counter.live_blocks, 0);
}

/* Under a limit, only the scenario's table starts with rows; if it has no room for them, the world
 * is closed again and the result is false. */
static bool open_world(world *game, const scenario *plan, size_t max_table_bytes) {
    *game = (world){.options = plan->options, .out = new_buffer()};
    game->options.allocator = counting_allocator_hooks(&game->counter);
    game->options.max_table_bytes = max_table_bytes;
    append(&game->out, BYTES("earlier output"));
    assert_true(Realm_Bootstrap_Init(&game->realm, &game->options, NULL));
    game->tables[GEAR] = TB_Gear_AsContainer(game->realm.Gear);
    game->tables[BEAST] = TB_Beast_AsContainer(game->realm.Beast);
    game->tables[TRADE] = TB_Trade_AsContainer(game->realm.Trade);
    if (plan->table > TRADE)
        game->tables[plan->table] = dv_table_new(world_schemas[plan->table], &game->options);
    bool ok = true;
    for (table_name name = GEAR; name <= BEAST && plan->table <= BEAST; name++) {
        const dv_buffer *rows = first_rows(name);
        if (!max_table_bytes || name == plan->table)
            ok &= dv_table_load_base64(game->tables[name], rows->data, rows->size, DV_LOAD_REPLACE,
                                       NULL);
    }
    if (plan->starts_with_input)
        ok &= dv_table_load_base64(game->tables[plan->table], plan->input.data, plan->input.size,
                                   DV_LOAD_REPLACE, NULL);
    if (!ok)
        close_world(game);
    return ok;
}

static void describe_row(dv_buffer *state, const void *row) {
    size_t size = row ? protobuf_c_message_get_packed_size(row) : 0;
    append_varint(state, row ? size + 1 : 0);
    assert_true(dv_buffer_reserve(state, size));
    if (row)
        state->size += protobuf_c_message_pack(row, (uint8_t *)state->data + state->size);
}

static void describe_gear(dv_buffer *state, const Realm_Gear *gear) {
    append_u32(state, gear ? (size_t)gear->id + 1 : 0);
}

static void describe_group(dv_buffer *state, TB_Gear_Rows group) {
    for (size_t i = 0; i < group.count; i++)
        describe_gear(state, group.rows[i]);
    describe_gear(state, NULL);
}

/* Asks for the keys and values of every version, so that one left over from a failure shows. */
static void describe_look_ups(dv_buffer *state, const Realm_Tables *realm) {
    char text[32];
    for (unsigned i = 0; i < MOST_ROWS; i++) {
        describe_gear(state, TB_Gear_Get(realm->Gear, (int32_t)i));
        for (unsigned version = 0; version < MOST_VERSIONS; version++) {
            snprintf(text, sizeof text, "c%u.%u", i, version);
            describe_gear(state, TB_Gear_GetByCode(realm->Gear, text));
        }
        snprintf(text, sizeof text, "b%u", i);
        describe_row(state, TB_Beast_Get(realm->Beast, text));
    }
    for (unsigned i = 0; i < N_TAGS; i++) {
        snprintf(text, sizeof text, "t%u", i);
        describe_group(state, TB_Gear_FindByTags(realm->Gear, text));
        describe_group(state, TB_Gear_FindByElement(realm->Gear, (Realm_Element)i));
        describe_group(state, TB_Gear_Codes(realm->Gear, (Realm_Element)i));
        TB_Beast_Rows beasts = TB_Beast_FindByZone(realm->Beast, i);
        for (size_t at = 0; at < beasts.count; at++)
            append(state, beasts.rows[at]->name, strlen(beasts.rows[at]->name) + 1);
    }
}

/* All that a caller can see. It takes nothing from the world's allocator. */
static dv_buffer describe(const world *game, bool with_addresses) {
    dv_buffer state = new_buffer();
    for (size_t i = 0; i < N_TABLES; i++) {
        for (size_t at = 0; game->tables[i] && at < dv_table_count(game->tables[i]); at++) {
            const void *row = dv_table_at(game->tables[i], at);
            describe_row(&state, row);
            append(&state, (const char *)&row, with_addresses ? sizeof row : 0);
        }
        describe_row(&state, NULL);
    }
    if (TB_Gear_Count(game->realm.Gear) || TB_Beast_Count(game->realm.Beast))
        describe_look_ups(&state, &game->realm);
    append(&state, game->out.data, game->out.size);
    return state;
}

static void assert_state(const world *game, bool with_addresses, const dv_buffer *expected) {
    dv_buffer state = describe(game, with_addresses);
    if (state.size != expected->size || memcmp(state.data, expected->data, state.size) != 0)
        fail_msg("wrong state %s, with allocation %lu refused and a limit of %lu",
                 with_addresses ? "after a failure" : "after a success",
                 (unsigned long)game->counter.fail_at,
                 (unsigned long)game->options.max_table_bytes);
    dv_buffer_free(&state);
}

static dv_buffer outcome_of(const scenario *plan, size_t max_table_bytes, bool *keeps_row) {
    world game;
    dv_error error;
    assert_true(open_world(&game, plan, max_table_bytes));
    const void *first = dv_table_at(game.tables[plan->table], 0);
    assert_succeeded(plan->call(&game, plan, &error), &error);
    *keeps_row = first == dv_table_at(game.tables[plan->table], 0);
    dv_buffer state = describe(&game, false);
    close_world(&game);
    return state;
}

bool keeps_first_row(const scenario *plan) {
    bool keeps_row;
    dv_buffer state = outcome_of(plan, 0, &keeps_row);
    dv_buffer_free(&state);
    return keeps_row;
}

/* Returns whether the call worked. */
static bool call_whole_or_not_at_all(world *game, const scenario *plan, const dv_buffer *outcome,
                                     dv_error_code code, const char *message) {
    dv_buffer before = describe(game, true);
    dv_error error;
    bool ok = plan->call(game, plan, &error);
    if (!ok)
        assert_error(&error, code, message);
    assert_state(game, !ok, ok ? outcome : &before);
    dv_buffer_free(&before);
    return ok;
}

static void starve_in_turn(const scenario *plan, const dv_buffer *outcome, bool keeps_failing) {
    size_t failures = 0;
    for (size_t turn = 1, refusals = 1; refusals; turn++) {
        world game;
        assert_true(open_world(&game, plan, 0));
        game.counter.fail_at = game.counter.calls + turn;
        game.counter.keeps_failing = keeps_failing;
        bool ok =
            call_whole_or_not_at_all(&game, plan, outcome, DV_ERROR_MEMORY, "*out of memory*");
        refusals = game.counter.refusals;
        assert_true(ok || refusals);
        game.counter.fail_at = 0;
        if (!ok && !keeps_failing)
            assert_true(call_whole_or_not_at_all(&game, plan, outcome, DV_OK, "success"));
        failures += !ok;
        close_world(&game);
    }
    assert_true(failures > 0);
}

void starve(const scenario *plan) {
    dv_buffer outcome = outcome_of(plan, 0, &(bool){false});
    starve_in_turn(plan, &outcome, false);
    starve_in_turn(plan, &outcome, true);
    dv_buffer_free(&outcome);
}

void squeeze(const scenario *plan) {
    dv_buffer outcome = outcome_of(plan, DV_DEFAULT_MAX_TABLE_BYTES, &(bool){false});
    size_t failures = 0;
    bool ok = false;
    for (size_t limit = 8; !ok; limit += 8) {
        world game;
        if (!open_world(&game, plan, limit)) {
            limit += 256;
            continue;
        }
        ok = call_whole_or_not_at_all(&game, plan, &outcome, DV_ERROR_LIMIT, "*max_table_bytes*");
        failures += !ok;
        close_world(&game);
    }
    assert_true(failures > 0);
    dv_buffer_free(&outcome);
}
