/* Files cut at every byte, and with every byte changed. None may crash, a refusal leaves the table,
 * and whatever has a checksum loads as its own rows or not at all. */
#include "world.h"

#include "base/memory.h"

typedef enum promise {
    NO_CRASH,   /* without a checksum, a changed value can be another sound value */
    FIRST_ONES, /* the file's first rows, if any: a file cut between rows is a sound one */
    SAME_ROWS
} promise;

typedef struct victim {
    dv_table *table;
    dv_table *whole;
    load_function *load;
    dv_buffer file;
    size_t refusals;
} victim;

static void restore(victim *own) {
    dv_error error;
    assert_succeeded(own->load(own->table, own->file.data, own->file.size, DV_LOAD_REPLACE, &error),
                     &error);
}

static void assert_first_rows(const victim *own, size_t count) {
    const dv_message *type = dv_table_get_schema(own->table)->row;
    assert_int_equal(dv_table_count(own->table), count);
    for (size_t i = 0; i < count; i++)
        assert_true(rows_equal(type, dv_table_at(own->table, i), dv_table_at(own->whole, i),
                               COMPARE_EXACTLY, NULL));
}

static void load_damaged(victim *own, size_t size, promise expected) {
    const void *first = dv_table_at(own->table, 0);
    dv_error error;
    if (!load_exact_copy(own->table, own->load, own->file.data, size, DV_LOAD_REPLACE, &error)) {
        assert_true(error.code != DV_OK && error.code != DV_ERROR_MEMORY && error.reason[0]);
        assert_ptr_equal(dv_table_at(own->table, 0), first);
        assert_first_rows(own, dv_table_count(own->whole));
        own->refusals++;
    } else if (expected == NO_CRASH) {
        /* A save reads every value, and may refuse one. */
        dv_buffer saved = {0};
        if (!dv_table_save_json(own->table, &saved, &error))
            assert_true(error.code == DV_ERROR_VALUE || error.code == DV_ERROR_FIELD);
        dv_buffer_free(&saved);
    } else {
        assert_first_rows(own, dv_table_count(expected == SAME_ROWS ? own->whole : own->table));
    }
}

static void cut_everywhere(victim *own, promise expected) {
    /* No bytes at all are a stream without rows. */
    for (size_t size = 1; size < own->file.size; size++) {
        size_t refusals = own->refusals;
        load_damaged(own, size, expected);
        if (own->refusals == refusals)
            restore(own);
    }
}

static void change_byte(victim *own, size_t at, unsigned mask, promise expected) {
    size_t refusals = own->refusals;
    own->file.data[at] = (char)(own->file.data[at] ^ (char)mask);
    load_damaged(own, own->file.size, expected);
    own->file.data[at] = (char)(own->file.data[at] ^ (char)mask);
    if (own->refusals == refusals)
        restore(own);
}

/* Where there is a checksum, every bit; else a bit of each byte. Each byte also gets some other
 * value; DEVIAN_TEST_ROUNDS=255 gives it all of them. */
static void change_everywhere(victim *own, promise expected) {
    random_source random = {setting_or("DEVIAN_TEST_SEED", 1)};
    uint64_t rounds = setting_or("DEVIAN_TEST_ROUNDS", 1);
    for (size_t at = 0; at < own->file.size; at++) {
        size_t start = random_below(&random, 255);
        for (size_t bit = 0; bit < (expected == SAME_ROWS ? 8U : 1U); bit++)
            change_byte(own, at, 1U << (start + bit) % 8, expected);
        for (size_t round = 0; round < rounds; round++)
            change_byte(own, at, (unsigned)(1 + (start + round) % 255), expected);
    }
}

static void damage(table_name name, dv_dialect dialect, load_function *load, dv_buffer file,
                   promise when_cut, promise when_changed) {
    dv_options options = {.dialect = dialect};
    victim own = {dv_table_new(world_schemas[name], &options),
                  dv_table_new(world_schemas[name], &options), load, file, 0};
    assert_true(load(own.whole, file.data, file.size, DV_LOAD_REPLACE, NULL));
    assert_true(dv_table_count(own.whole) > 0);
    restore(&own);
    cut_everywhere(&own, when_cut);
    change_everywhere(&own, when_changed);
    assert_true(own.refusals > file.size);
    dv_table_free(own.table);
    dv_table_free(own.whole);
    dv_buffer_free(&file);
}

static const table_name names[] = {BEAST, EVERYTHING, LEGACY};

static dv_buffer rows_of(table_name name) {
    if (name == BEAST)
        return beast_rows(0, 3, 0);
    dv_table *table = dv_table_new(world_schemas[name], NULL);
    dv_buffer json = {0};
    add_random_rows(table, &(row_maker){.random = {setting_or("DEVIAN_TEST_SEED", 1)}},
                    name == LEGACY ? 2 : 1);
    assert_true(dv_table_save_json(table, &json, NULL));
    dv_table_free(table);
    return json;
}

static dv_buffer stream_of(table_name name, bool has_json_rows) {
    dv_buffer text = saved_as(name, rows_of(name),
                              has_json_rows ? dv_table_save_asset : dv_table_save_base64, NULL);
    dv_buffer stream = {0};
    assert_true((has_json_rows ? dv_stream_from_asset
                               : dv_stream_from_base64)(text.data, text.size, NULL, &stream, NULL));
    dv_buffer_free(&text);
    return stream;
}

static dv_buffer as_utf16(dv_buffer ascii) {
    dv_buffer wide = new_buffer();
    append(&wide, BYTES("\xFF\xFE"));
    for (size_t i = 0; i < ascii.size; i++)
        append(&wide, (char[]){ascii.data[i], 0}, 2);
    dv_buffer_free(&ascii);
    return wide;
}

TEST(ndjson) {
    for (size_t i = 0; i < COUNT(names); i++)
        damage(names[i], DV_DIALECT_DEVIAN, dv_table_load_json, rows_of(names[i]), FIRST_ONES,
               NO_CRASH);
    damage(BEAST, DV_DIALECT_DEVIAN, dv_table_load_json, as_utf16(rows_of(BEAST)), FIRST_ONES,
           NO_CRASH);
}

TEST(dialects) {
    for (dv_dialect dialect = DV_DIALECT_BABOON; dialect <= DV_DIALECT_HYVE; dialect++) {
        for (table_name name = BEAST; name <= LEGACY; name += LEGACY - BEAST)
            damage(name, dialect, dv_table_load_json,
                   saved_as(name, rows_of(name), dv_table_save_json,
                            &(dv_options){.dialect = dialect}),
                   FIRST_ONES, NO_CRASH);
    }
}

TEST(bare_streams_and_their_base64) {
    for (size_t i = 0; i < COUNT(names); i++) {
        table_name name = names[i];
        damage(name, DV_DIALECT_DEVIAN, load_binary, stream_of(name, false), FIRST_ONES, NO_CRASH);
        damage(name, DV_DIALECT_DEVIAN, dv_table_load_base64,
               saved_as(name, rows_of(name), dv_table_save_base64, NULL), FIRST_ONES, NO_CRASH);
    }
    damage(BEAST, DV_DIALECT_DEVIAN, load_binary, stream_of(BEAST, true), FIRST_ONES, NO_CRASH);
}

/* Damage to the word DVGB makes it a bare stream, which must not happen to be a sound one. Tables
 * that take a row without any field have the least to refuse it for. */
TEST(a_container_loads_as_its_own_rows_or_not_at_all) {
    for (table_name name = GEAR; name <= BEAST; name++) {
        dv_table *table = dv_table_new(world_schemas[name], NULL);
        dv_buffer json = name == GEAR ? gear_rows(0, 3, 0, 0) : rows_of(name);
        assert_true(dv_table_load_json(table, json.data, json.size, DV_LOAD_REPLACE, NULL));
        damage(name, DV_DIALECT_DEVIAN, load_binary, save_container(table), SAME_ROWS, SAME_ROWS);
        dv_buffer_free(&json);
        dv_table_free(table);
    }
}

TEST(an_asset_loads_as_its_own_rows_or_not_at_all) {
    damage(BEAST, DV_DIALECT_DEVIAN, dv_table_load_asset,
           saved_as(BEAST, rows_of(BEAST), dv_table_save_asset, NULL), SAME_ROWS, SAME_ROWS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ndjson),
        cmocka_unit_test(dialects),
        cmocka_unit_test(bare_streams_and_their_base64),
        cmocka_unit_test(a_container_loads_as_its_own_rows_or_not_at_all),
        cmocka_unit_test(an_asset_loads_as_its_own_rows_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
