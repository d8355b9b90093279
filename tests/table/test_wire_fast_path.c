/* The protobuf fast path against protobuf-c, on sound rows and on changed ones. This runs twice,
 * with the vector code and with its portable twin. */
#include "formats/helpers.h"
#include "pb64/pb64.h"

#include <stdlib.h>

static const dv_message *const types[] = {&Sample_Everything_schema, &Sample_Item_schema,
                                          &Sample_Legacy_schema, &Sample_Account_schema};

static void append_packed(dv_buffer *out, const void *message) {
    assert_true(dv_buffer_reserve(out, protobuf_c_message_get_packed_size(message)));
    out->size += protobuf_c_message_pack(message, (uint8_t *)out->data + out->size);
}

static void append_random_row(dv_buffer *out, const dv_message *type, random_source *random) {
    row_maker maker = {.random = {random_next(random)}};
    append_packed(out, random_row(&maker, type, 1));
    row_maker_release(&maker);
}

/* Packing shows what rows_equal leaves out: unknown fields, and which parts of a time are set. */
static void assert_same_rows(const dv_message *type, const void *ours, const void *reference) {
    row_difference difference;
    if (!rows_equal(type, ours, reference, COMPARE_EXACTLY, &difference))
        fail_msg("the rows differ at %s", difference.path);
    dv_buffer packed = new_buffer();
    append_packed(&packed, ours);
    size_t size = packed.size;
    append_packed(&packed, reference);
    assert_int_equal(packed.size, 2 * size);
    assert_memory_equal(packed.data, packed.data + size, size);
    dv_buffer_free(&packed);
}

/* Returns whether the fast path took the row. What it takes, protobuf-c must read alike. */
static bool compare(const dv_message *type, const char *row, size_t size, dv_options options) {
    options = dv_options_resolve(&options);
    dv_arena arena = dv_arena_make(&options);
    dv_error error;
    dv_builder builder = {&arena, &options, &error};
    char *padded =
        memset(malloc(size + DV_WIRE_PADDING), size % 2 ? 0x81 : 1, size + DV_WIRE_PADDING);
    const void *ours = dv_wire_fast_path_read(&builder, type, memcpy(padded, row, size), size);
    free(padded);
    if (ours) {
        const void *reference = dv_wire_unpack(&builder, type, row, size);
        assert_succeeded(reference != NULL, &error);
        assert_same_rows(type, ours, dv_message_copy(&builder, type, reference));
    }
    dv_arena_release(&arena);
    return ours != NULL;
}

TEST(it_takes_every_row_that_a_save_writes) {
    random_source random = {setting_or("DEVIAN_TEST_SEED", 1)};
    for (size_t round = 0; round < 400; round++) {
        dv_buffer row = new_buffer();
        const dv_message *type = types[round % COUNT(types)];
        append_random_row(&row, type, &random);
        assert_true(compare(type, row.data, row.size, (dv_options){0}));
        dv_buffer_free(&row);
    }
}

TEST(it_takes_the_rows_of_a_later_schema) {
    /* An unknown field of each wire type, around a known one and a reserved one. */
    static const char row[] = "\xF8\x07\x81\x01\x08\x01\xF9\x07"
                              "12345678\x48\x01\xFA\x07\x02hi\xFD\x07"
                              "1234";
    assert_true(compare(&Sample_Item_schema, BYTES(row), (dv_options){0}));
    assert_true(
        compare(&Sample_Item_schema, BYTES(row), (dv_options){.allow_unknown_fields = true}));
}

static void mutate(dv_buffer *row, const dv_message *type, random_source *random) {
    static const uint8_t bytes[] = {0, 1, 2, 8, 0x0A, 0x10, 0x12, 0x7F, 0x80, 0xC3, 0xFF};
    size_t at = random_below(random, row->size);
    uint8_t *byte = (uint8_t *)row->data + at;
    switch (random_below(random, 5)) {
    case 0:
        *byte ^= (uint8_t)(1U << random_below(random, 8));
        break;
    case 1:
        *byte = bytes[random_below(random, COUNT(bytes))];
        break;
    case 2:
        memset(byte, 0xFF, row->size - at < 9 ? row->size - at : 9);
        break;
    case 3:
        row->size = at + 1;
        break;
    default:
        append_random_row(row, type, random);
    }
}

TEST(it_agrees_with_protobuf_c_on_changed_rows) {
    random_source random = {setting_or("DEVIAN_TEST_SEED", 2)};
    size_t rounds = (size_t)setting_or("DEVIAN_TEST_ROWS", 6000);
    size_t taken = 0;
    for (size_t round = 0; round < rounds; round++) {
        dv_buffer row = new_buffer();
        /* Now and then the row is read as another type, which makes many fields unknown. */
        const dv_message *type = types[round % COUNT(types)];
        append_random_row(&row, round % 11 ? type : types[0], &random);
        mutate(&row, type, &random);
        dv_options options = {.allow_unknown_fields = round % 3 == 0,
                              .max_depth = round % 7 ? 0 : 2};
        taken += compare(type, row.data, row.size, options);
        dv_buffer_free(&row);
    }
    assert_in_range(taken, rounds / 10, rounds - rounds / 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_takes_every_row_that_a_save_writes),
        cmocka_unit_test(it_takes_the_rows_of_a_later_schema),
        cmocka_unit_test(it_agrees_with_protobuf_c_on_changed_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
