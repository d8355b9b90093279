/* Jobs run once each, side by side, and share the caller's allocator safely. */
#include "scratch.h"

#include "base/memory.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

enum { JOBS = 2000 };

typedef struct ledger {
    atomic_int inside, overlaps;
    int live;
    int runs[JOBS + 1];
    void *kept[JOBS];
} ledger;

static void enter(ledger *book, int change) {
    if (atomic_fetch_add(&book->inside, 1) != 0)
        atomic_fetch_add(&book->overlaps, 1);
    for (volatile int spin = 0; spin < 500; spin++) {
    }
    book->live += change;
    atomic_fetch_sub(&book->inside, 1);
}

static void *counted_alloc(void *book, size_t size) {
    enter(book, 1);
    return malloc(size);
}

static void counted_free(void *book, void *memory) {
    enter(book, -1);
    free(memory);
}

static void allocate(void *context, size_t index, const dv_allocator *allocator) {
    ledger *book = context;
    book->runs[index]++;
    dv_free(allocator, dv_alloc(allocator, 8));
    book->kept[index] = dv_alloc(allocator, 8);
}

static void runs_each_job_once(void **state) {
    (void)state;
    static const unsigned thread_counts[] = {0, 1, 2, 8};
    for (size_t t = 0; t < DV_COUNT(thread_counts); t++) {
        ledger book = {0};
        dv_allocator allocator = {counted_alloc, counted_free, &book};
        dv_os_run_jobs(allocate, &book, 0, thread_counts[t], &allocator);
        dv_os_run_jobs(allocate, &book, JOBS, thread_counts[t], &allocator);
        assert_int_equal(atomic_load(&book.overlaps), 0);
        assert_int_equal(book.live, JOBS);
        assert_int_equal(book.runs[JOBS], 0);
        for (size_t i = 0; i < JOBS; i++) {
            assert_int_equal(book.runs[i], 1);
            free(book.kept[i]);
        }
    }
}

typedef struct meeting {
    atomic_int arrived, met;
} meeting;

static void wait_for_the_other(void *context, size_t index, const dv_allocator *allocator) {
    (void)index;
    (void)allocator;
    meeting *place = context;
    atomic_fetch_add(&place->arrived, 1);
    time_t give_up = time(NULL) + 60;
    while (atomic_load(&place->arrived) < 2)
        if (time(NULL) > give_up)
            return;
    atomic_fetch_add(&place->met, 1);
}

static void runs_jobs_side_by_side(void **state) {
    (void)state;
#ifdef __EMSCRIPTEN__
    skip(); /* built without threads */
#endif
    meeting place = {0};
    dv_allocator standard = {0};
    dv_os_run_jobs(wait_for_the_other, &place, 2, 100000, &standard);
    assert_int_equal(atomic_load(&place.met), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_each_job_once),
        cmocka_unit_test(runs_jobs_side_by_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
