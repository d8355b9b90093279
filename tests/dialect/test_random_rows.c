/* Random rows come back through each dialect, also while the allocator fails. */
#include "cases.h"

#include "message/message.h"

#include <stdio.h>

#define PROTOJSON ((dv_dialect)-1)

static const dv_dialect dialects[] = {DV_DIALECT_BABOON, DV_DIALECT_BABOON_WRAPPED, DV_DIALECT_HYVE,
                                      DV_DIALECT_BABOON_WRAPPED_HEX};

/* Makes a random row one that the dialect can write, or the one that it should then read. */
typedef struct fitter {
    dv_dialect dialect;
    bool predicts;
    random_source random;
    dv_builder builder;
} fitter;

static void fit_message(fitter *run, const dv_message *type, void *message);

static void fit_format(fitter *run, dv_format format, void *slot) {
    char text[64];
    unsigned long long a = random_next(&run->random);
    unsigned long long b = random_next(&run->random);
    if (format == DV_FORMAT_UUID)
        snprintf(text, sizeof text, "%08llx-%04llx-%04llx-%04llx-%012llx", a >> 32,
                 a >> 16 & 0xFFFF, a & 0xFFFF, b >> 48, b << 16 >> 16);
    else if (format == DV_FORMAT_OFFSET_TIME)
        snprintf(text, sizeof text, "2026-05-02T12:00:00.%03llu%c%02llu:30", a % 1000,
                 a >> 63 ? '+' : '-', b % 24);
    else
        snprintf(text, sizeof text, "%s%llu.%020llu", a % 2 ? "-" : "", a, b);
    dv_slot_set_pointer(slot, dv_arena_copy_text(run->builder.arena, TEXT(text)));
}

static void fit_value(fitter *run, const dv_field *owner, const dv_field *field, void *slot) {
    dv_role role = dv_field_role(field);
    if (role == DV_ROLE_MAP_ENTRY || role == DV_ROLE_WRAPPER) {
        const dv_field *inner = &field->message->fields[field->message->n_fields - 1];
        fit_value(run, owner, inner, dv_field_set(inner, dv_slot_pointer(slot)));
    } else if (field->kind == DV_KIND_MESSAGE && !dv_role_is_scalar(role)) {
        fit_message(run, field->message, dv_slot_pointer(slot));
    } else if (owner->format != DV_FORMAT_NONE && !run->predicts) {
        fit_format(run, owner->format, slot);
    }
}

static bool holds_zero(const dv_field *field, const void *message) {
    if (dv_field_is_repeated(field))
        return dv_list_count(field, message) == 0;
    if (field->kind == DV_KIND_STRING)
        return !*dv_field_value(field, message).string;
    size_t size = field->kind == DV_KIND_BYTES ? sizeof(size_t) : dv_slot_size(field->kind);
    return memcmp(dv_field_slot(field, message), &(uint64_t){0}, size) == 0;
}

static void predict_presence(fitter *run, const dv_message *type, const dv_field *field,
                             void *message) {
    bool is_list = dv_field_is_repeated(field);
    if ((!is_list && !(field->flags & DV_FIELD_IMPLICIT)) || !holds_zero(field, message))
        return;
    if (run->dialect == PROTOJSON) {
        if (!is_list && field->presence_offset)
            memset((char *)message + field->presence_offset, 0, sizeof(protobuf_c_boolean));
        else
            dv_slot_set_pointer((char *)message + field->offset,
                                dv_slot_pointer(dv_field_slot(field, type->defaults)));
    } else if (run->dialect != DV_DIALECT_HYVE && !(field->flags & DV_FIELD_NULLABLE)) {
        assert_true(is_list ? dv_list_new(&run->builder, field, message, 0) != NULL
                            : dv_field_set_default(&run->builder, type, field, message));
    }
}

static void fit_message(fitter *run, const dv_message *type, void *message) {
    if (type == &Exchange_Payment_schema && !dv_field_presence(type->fields, message))
        assert_true(dv_field_set_default(&run->builder, type, type->fields, message));
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        if (dv_field_is_repeated(field)) {
            for (size_t i = 0; i < dv_list_count(field, message); i++)
                fit_value(run, field, field, dv_list_slot(field, message, i));
        } else if (dv_field_is_set(type, field, message) ||
                   (field->format != DV_FORMAT_NONE && (field->flags & DV_FIELD_IMPLICIT))) {
            fit_value(run, field, field, dv_field_set(field, message));
        }
        if (run->predicts)
            predict_presence(run, type, field, message);
    }
}

/* Adds each row to `written`, and what it should come back as to `expected`. */
static void add_rows(dv_dialect dialect, size_t count, dv_table *written, dv_table *expected) {
    const dv_message *type = dv_table_get_schema(written)->row;
    row_maker maker = {.random = {setting_or("DEVIAN_TEST_SEED", 1)}};
    fitter run = {dialect, false, maker.random, {.arena = dv_arena_new(NULL)}};
    for (size_t i = 0; i < count; i++) {
        void *row = random_row(&maker, type, i + 1);
        for (int pass = 0; pass < 2; pass++) {
            dv_error error;
            run.predicts = pass;
            fit_message(&run, type, row);
            assert_succeeded(dv_table_load_proto(pass ? expected : written, row, &error), &error);
        }
        row_maker_release(&maker);
    }
    dv_arena_free(run.builder.arena);
}

static bool pass_rows_as_protojson(const dv_table *from, dv_table *to, const dv_options *options,
                                   dv_error *error) {
    const dv_message *type = dv_table_get_schema(from)->row;
    dv_arena *arena = dv_arena_new(options);
    dv_buffer text = {0};
    bool ok = arena != NULL;
    error->code = DV_ERROR_MEMORY;
    for (size_t i = 0; ok && i < dv_table_count(from); i++) {
        const void *row = NULL;
        if (dv_protojson_write(type, dv_table_at(from, i), options, &text, error))
            row = dv_protojson_read(type, text.data, text.size, arena, options, error);
        ok = row && dv_table_load_proto(to, row, error);
    }
    dv_buffer_free(&text);
    dv_arena_free(arena);
    return ok;
}

static bool pass_rows(const dv_table *from, dv_table *to, const dv_options *options,
                      dv_error *error) {
    if (options->dialect == PROTOJSON)
        return pass_rows_as_protojson(from, to, options, error);
    dv_buffer text = {0};
    dv_hyve_output object = {0};
    bool ok = (options->dialect != DV_DIALECT_HYVE ||
               dv_hyve_write_table(from, options->hyve_parts, &object, error)) &&
              dv_table_save_json(from, &text, error) &&
              dv_table_load_json(to, text.data, text.size, DV_LOAD_REPLACE, error);
    dv_buffer_free(&object.allocated);
    dv_buffer_free(&text);
    return ok;
}

static void assert_rows_come_back(subject it, size_t count, bool fails_allocator) {
    counting_allocator counter = {0};
    it.options.allocator = counting_allocator_hooks(&counter);
    it.options.hyve_parts = DV_HYVE_META | DV_HYVE_VALUE | DV_HYVE_SCOPE;
    it.options.threads = fails_allocator ? 1 : 2;
    dv_table *written = dv_table_new(it.schema, &it.options);
    dv_table *found = dv_table_new(it.schema, &it.options);
    dv_table *expected = dv_table_new(it.schema, NULL);
    add_rows(it.options.dialect, count, written, expected);
    assert_int_equal(dv_table_count(expected), count);

    size_t blocks = counter.live_blocks;
    dv_error error;
    for (size_t nth = 1;; nth++) {
        counter.refusals = 0;
        counter.fail_at = fails_allocator ? counter.calls + nth : 0;
        bool ok = pass_rows(written, found, &it.options, &error);
        if (!counter.refusals) {
            assert_succeeded(ok, &error);
            assert_int_equal(nth > 1, fails_allocator);
            break;
        }
        assert_false(ok);
        assert_int_equal(error.code, DV_ERROR_MEMORY);
        dv_table_clear(found);
        assert_int_equal(counter.live_blocks, blocks);
    }
    row_difference difference;
    if (!tables_equal(found, expected, COMPARE_EXACTLY, &difference))
        fail_msg("%s in dialect %d differs at %s", it.schema->name, (int)it.options.dialect,
                 difference.path);
    dv_table_free(written);
    dv_table_free(found);
    dv_table_free(expected);
}

static void assert_all_come_back(const dv_table_schema *schema, size_t count,
                                 bool fails_allocator) {
    for (size_t i = 0; i < COUNT(dialects); i++)
        assert_rows_come_back(subject_of(schema, dialects[i]), count, fails_allocator);
    assert_rows_come_back(subject_of(schema, PROTOJSON), count, fails_allocator);
}

TEST(random_rows_come_back) {
    const dv_table_schema *const schemas[] = {SCHEMA(Everything), SCHEMA(Legacy), SCHEMA(Order),
                                              SCHEMA(Stage), SCHEMA(Line)};
    for (size_t i = 0; i < COUNT(schemas); i++)
        assert_all_come_back(schemas[i], (size_t)setting_or("DEVIAN_TEST_ROWS", 150), false);
}

TEST(any_allocation_may_fail) {
    assert_all_come_back(SCHEMA(Everything), 2, true);
    assert_all_come_back(SCHEMA(Order), 4, true);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_rows_come_back),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
