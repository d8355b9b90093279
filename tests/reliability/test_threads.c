/* LoadDirectory on several threads: the same tables and errors as on one, and an allocator that is
 * never called twice at once. */
#include "world.h"

#include "os/scratch.h"

#include <stdatomic.h>
#include <stdlib.h>

#define FOLDER "threaded"

typedef struct watched {
    atomic_int inside;
    atomic_int overlaps;
    int live;
} watched;

static void enter(watched *heap, int change) {
    if (atomic_fetch_add(&heap->inside, 1) != 0)
        atomic_fetch_add(&heap->overlaps, 1);
    for (volatile int spin = 0; spin < 2000; spin++) {
    }
    heap->live += change;
    atomic_fetch_sub(&heap->inside, 1);
}

static void *watched_alloc(void *heap, size_t size) {
    enter(heap, 1);
    return malloc(size);
}

static void watched_free(void *heap, void *memory) {
    enter(heap, -1);
    free(memory);
}

static void write_rows(const char *path, dv_buffer json, const char *last_row) {
    append(&json, last_row, strlen(last_row));
    write_file(path, &json);
    dv_buffer_free(&json);
}

/* Loads the folder on one thread and on three, into tables that have `n_heaps` allocators. */
static void assert_same_outcome(size_t n_heaps, dv_error_code code, const char *message) {
    enum { N_REALM = TRADE + 1 };
    watched heaps[N_REALM] = {0};
    dv_table *alone[N_REALM];
    dv_table *spread[N_REALM];
    for (size_t i = 0; i < N_REALM; i++) {
        dv_allocator allocator = {watched_alloc, watched_free, &heaps[i % n_heaps]};
        alone[i] = dv_table_new(world_schemas[i], NULL);
        spread[i] =
            dv_table_new(world_schemas[i], &(dv_options){.threads = 3, .allocator = allocator});
    }
    dv_error expected;
    dv_error error;
    assert_int_equal(dv_domain_load_directory(alone, N_REALM, FOLDER, &expected), code == DV_OK);
    assert_int_equal(dv_domain_load_directory(spread, N_REALM, FOLDER, &error), code == DV_OK);
    assert_string_equal(error.message, expected.message);
    if (code != DV_OK)
        assert_error(&error, code, message);
    assert_int_equal(dv_table_count(spread[GEAR]) != 0, code == DV_OK);
    for (size_t i = 0; i < N_REALM; i++) {
        assert_true(tables_equal(alone[i], spread[i], COMPARE_EXACTLY, NULL));
        dv_table_free(alone[i]);
        dv_table_free(spread[i]);
    }
    for (size_t i = 0; i < N_REALM; i++) {
        assert_int_equal(atomic_load(&heaps[i].overlaps), 0);
        assert_int_equal(heaps[i].live, 0);
    }
}

TEST(small_and_large_tables_load_as_on_one_thread) {
    make_folder(FOLDER);
    write_rows(FOLDER "/Beast.json", beast_rows(0, 300, 0), "");
    for (size_t lore = 0; lore <= 5000; lore += 5000) {
        write_rows(FOLDER "/Gear.json", gear_rows(0, 300, 0, lore), "");
        assert_same_outcome(1, DV_OK, NULL);
        assert_same_outcome(2, DV_OK, NULL);
    }
}

/* The later table fails sooner. */
TEST(the_error_is_that_of_the_first_bad_table) {
    make_folder(FOLDER);
    write_rows(FOLDER "/Gear.json", gear_rows(0, 300, 0, 0), "{\"id\":true}");
    write_rows(FOLDER "/Beast.json", new_buffer(), "[");
    assert_same_outcome(1, DV_ERROR_VALUE, FOLDER "/Gear.json: line 301: id: *");
    write_rows(FOLDER "/Gear.json", gear_rows(0, 300, 0, 0), "{\"id\":900,\"upgrade\":901}");
    assert_same_outcome(1, DV_ERROR_SYNTAX, FOLDER "/Beast.json: line 1: *");
    write_rows(FOLDER "/Beast.json", new_buffer(), "{\"name\":\"a\",\"rival\":\"b\"}");
    assert_same_outcome(1, DV_ERROR_REFERENCE, FOLDER "/Gear.json: line 301: upgrade: *");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_and_large_tables_load_as_on_one_thread),
        cmocka_unit_test(the_error_is_that_of_the_first_bad_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
