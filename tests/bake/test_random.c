/* Baked random rows beside the same rows loaded from their files: every look-up and every save must
 * give the same answer. The questions come from the rows, and from other random rows. */
#include "bake/domains.h"
#include "support/support.h"
#include "support/unit.h"
#include "table/search.h"

#include <devian/dialect.h>

typedef struct table_pair {
    const dv_table *loaded;
    const dv_table *baked;
    const dv_message *type;
    size_t n_found; /* rows in the answers so far */
} table_pair;

typedef void table_check(table_pair *pair);

/* Returns how many rows the answers held. */
static size_t check_each_table(table_check *check) {
    const both_domains baked = {*Sample_Bootstrap_Baked(), *Indexed_Bootstrap_Baked()};
    both_domains loaded = {0};
    assert_true(init_domains(&loaded));
    assert_true(Sample_Bootstrap_LoadDirectory(&loaded.sample, BAKED_ROWS "/Sample", NULL));
    assert_true(Indexed_Bootstrap_LoadDirectory(&loaded.indexed, BAKED_ROWS "/Indexed", NULL));
    dv_table *lists[2][N_TABLES];
    list_tables(&loaded, lists[0]);
    list_tables(&baked, lists[1]);
    size_t n_found = 0;
    for (size_t i = 0; i < N_TABLES; i++) {
        const dv_table_schema *schema = dv_table_get_schema(lists[0][i]);
        assert_ptr_equal(dv_table_get_schema(lists[1][i]), schema);
        assert_true(dv_table_count(lists[0][i]) > 0 || schema == &Indexed_TB_Empty_schema);
        table_pair pair = {lists[0][i], lists[1][i], schema->row, 0};
        check(&pair);
        n_found += pair.n_found;
    }
    free_domains(&loaded);
    return n_found;
}

static size_t position_of(const dv_table *table, const void *row) {
    size_t position = 0;
    while (dv_table_at(table, position) && dv_table_at(table, position) != row)
        position++;
    return position;
}

static void assert_same_row(table_pair *pair, const void *loaded, const void *baked) {
    assert_ptr_equal(baked, dv_table_at(pair->baked, position_of(pair->loaded, loaded)));
    pair->n_found += loaded != NULL;
}

static void assert_same_rows(table_pair *pair, dv_rows loaded, dv_rows baked) {
    assert_int_equal(baked.count, loaded.count);
    for (size_t i = 0; i < loaded.count; i++)
        assert_same_row(pair, loaded.rows[i], baked.rows[i]);
}

#define ASK_ROW(pair, function, ...)                                                               \
    assert_same_row(pair, function((pair)->loaded, __VA_ARGS__),                                   \
                    function((pair)->baked, __VA_ARGS__))
#define ASK_ROWS(pair, function, ...)                                                              \
    assert_same_rows(pair, function((pair)->loaded, __VA_ARGS__),                                  \
                     function((pair)->baked, __VA_ARGS__))

typedef void question(table_pair *pair, const void *row);

static void ask_about_rows(table_pair *pair, question *ask) {
    for (size_t i = 0; i < dv_table_count(pair->loaded); i++)
        ask(pair, dv_table_at(pair->loaded, i));
    row_maker maker = {.random = {99}};
    for (size_t i = 0; i < 30; i++)
        ask(pair, random_row(&maker, pair->type, 5000 + i));
    row_maker_release(&maker);
}

/* rows_equal passes over unset fields, which a game may still read. */
static void assert_same_unset_values(const dv_message *type, const void *loaded,
                                     const void *baked) {
    assert_ptr_equal(((const ProtobufCMessage *)baked)->descriptor, type->descriptor);
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        const void *expected = dv_field_slot(field, loaded);
        const void *found = dv_field_slot(field, baked);
        if (field->shape != DV_SHAPE_SINGLE)
            continue;
        if (dv_has_field(type, field, loaded)) {
            if (field->kind == DV_KIND_MESSAGE)
                assert_same_unset_values(field->message, dv_slot_pointer(expected),
                                         dv_slot_pointer(found));
        } else if (field->kind == DV_KIND_BYTES) {
            const ProtobufCBinaryData *bytes[] = {expected, found};
            assert_int_equal(bytes[1]->len, bytes[0]->len);
            assert_memory_equal(bytes[1]->data, bytes[0]->data, bytes[0]->len);
        } else {
            assert_memory_equal(found, expected, dv_slot_size(field->kind));
        }
    }
}

static void check_rows(table_pair *pair) {
    row_difference difference;
    if (!tables_equal(pair->loaded, pair->baked, COMPARE_EXACTLY, &difference))
        fail_msg("%s differs at %s", pair->type->name, difference.path);
    assert_same_rows(pair, dv_table_all(pair->loaded), dv_table_all(pair->baked));
    for (size_t i = 0; i < dv_table_count(pair->loaded); i++)
        assert_same_unset_values(pair->type, dv_table_at(pair->loaded, i),
                                 dv_table_at(pair->baked, i));
}

TEST(the_rows_are_the_same) {
    assert_true(check_each_table(check_rows) > 100);
}

static void ask_by_key(table_pair *pair, const void *row) {
    dv_key parts[3];
    size_t n_parts = 0;
    for (size_t i = 0; i < pair->type->n_fields; i++) {
        if (pair->type->fields[i].flags & DV_FIELD_KEY)
            parts[n_parts++] = dv_field_value(&pair->type->fields[i], row);
    }
    if (n_parts > 0)
        ASK_ROW(pair, dv_table_get, parts);
    if (n_parts == 1 && parts[0].string) {
        ASK_ROW(pair, dv_table_get_string, parts[0].string);
    } else if (n_parts == 1) {
        ASK_ROW(pair, dv_table_get_integer, parts[0].integer);
        ASK_ROW(pair, dv_table_get_integer, parts[0].integer ^ 1);
    }
}

static void check_keys(table_pair *pair) {
    ask_about_rows(pair, ask_by_key);
}

TEST(keys_find_the_same_rows) {
    assert_true(check_each_table(check_keys) > 100);
}

static void ask_by_values(table_pair *pair, const void *row) {
    const dv_message *type = pair->type;
    for (const dv_field *field = type->fields; field < DV_END(type->fields, type->n_fields);
         field++) {
        if (!(field->flags & (DV_FIELD_INDEX | DV_FIELD_UNIQUE)))
            continue;
        for (size_t i = 0; i < dv_readable_count(type, field, row); i++) {
            dv_key value = dv_item_key(dv_value_at(field, row, i));
            ASK_ROWS(pair, dv_table_find_by, field->number, value);
            ASK_ROW(pair, dv_table_get_by, field->number, value);
        }
    }
}

static void check_values(table_pair *pair) {
    ask_about_rows(pair, ask_by_values);
}

TEST(indexed_values_find_the_same_rows) {
    assert_true(check_each_table(check_values) > 100);
}

static dv_sort_key sort_key_of(const dv_field *field, const void *row) {
    const void *slot = dv_field_slot(field, row);
    if (field->kind == DV_KIND_MESSAGE)
        return dv_time_sort_key(dv_slot_pointer(slot));
    if (field->kind == DV_KIND_FLOAT)
        return dv_real_sort_key((double)*(const float *)slot);
    if (field->kind == DV_KIND_DOUBLE)
        return dv_real_sort_key(*(const double *)slot);
    return dv_plain_sort_key(dv_field_value(field, row));
}

static void ask_in_order(table_pair *pair, const void *row) {
    const dv_table_schema *schema = dv_table_get_schema(pair->loaded);
    const void *other = dv_table_at(pair->loaded, pair->n_found % 7);
    for (size_t which = 0; which < schema->n_sorted; which++) {
        const dv_sorted_schema *sorted = &schema->sorted[which];
        const dv_field *last = &pair->type->fields[sorted->fields[sorted->n_fields - 1]];
        dv_sort_key values[4];
        for (size_t i = 0; i < sorted->n_fields; i++)
            values[i] = sort_key_of(&pair->type->fields[sorted->fields[i]], row);
        values[sorted->n_fields] = sort_key_of(last, other ? other : row);
        ASK_ROWS(pair, dv_table_sorted, which, values);
        ASK_ROWS(pair, dv_table_between, which, values);
        ASK_ROW(pair, dv_table_at_most, which, values);
        ASK_ROW(pair, dv_table_at_least, which, values);
    }
}

static void check_orders(table_pair *pair) {
    ask_about_rows(pair, ask_in_order);
}

TEST(sorted_look_ups_find_the_same_rows) {
    assert_true(check_each_table(check_orders) > 100);
}

static bool save_hyve(const dv_table *table, dv_buffer *out, dv_error *error) {
    dv_hyve_output object = {0};
    bool ok = dv_hyve_write_table(table, DV_HYVE_META | DV_HYVE_VALUE, &object, error);
    *out = object.allocated;
    return ok;
}

static void check_saves(table_pair *pair) {
    static bool (*const saves[])(const dv_table *, dv_buffer *, dv_error *) = {
        dv_table_save_json, dv_table_save_base64, dv_table_save_asset, save_hyve};
    for (size_t i = 0; i < COUNT(saves); i++) {
        dv_buffer expected = {0};
        dv_buffer found = {0};
        bool is_saved = saves[i](pair->loaded, &expected, NULL);
        assert_true(is_saved || saves[i] == save_hyve);
        assert_int_equal(saves[i](pair->baked, &found, NULL), is_saved);
        assert_int_equal(found.size, expected.size);
        assert_memory_equal(found.data, expected.data, expected.size);
        pair->n_found += is_saved ? dv_table_count(pair->baked) : 0;
        dv_buffer_free(&expected);
        dv_buffer_free(&found);
    }
}

TEST(saves_give_the_same_bytes) {
    assert_true(check_each_table(check_saves) > 100);
}

TEST(baked_tables_cannot_be_changed) {
    Sample_Tables tables = *Sample_Bootstrap_Baked();
    size_t count = TB_Item_Count(tables.Item);
    dv_error error;
    assert_false(Sample_Bootstrap_LoadDirectory(&tables, BAKED_ROWS "/Sample", &error));
    assert_int_equal(error.code, DV_ERROR_ARGUMENT);
    assert_true(Sample_Bootstrap_CheckRefs(&tables, NULL, 0, &error));
    TB_Item_Clear(tables.Item);
    Sample_Bootstrap_Shutdown(&tables);
    assert_int_equal(TB_Item_Count(Sample_Bootstrap_Baked()->Item), count);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rows_are_the_same),
        cmocka_unit_test(keys_find_the_same_rows),
        cmocka_unit_test(indexed_values_find_the_same_rows),
        cmocka_unit_test(sorted_look_ups_find_the_same_rows),
        cmocka_unit_test(saves_give_the_same_bytes),
        cmocka_unit_test(baked_tables_cannot_be_changed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
