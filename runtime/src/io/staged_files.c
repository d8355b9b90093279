/* Each step is first done for many tables at once, a table to a thread, with no error kept. Then
 * one thread goes through the tables in order, and does what is left: what failed, to get its
 * error, and the large files, each of which uses all threads by itself. */
#include "io/staged_files.h"

#include "base/os.h"
#include "base/sort.h"
#include "io/load.h"
#include "table/definition.h"

/* A smaller file has too few blocks to keep several threads busy. */
enum { SMALLEST_SHARED_FILE = 1 << 20 };

typedef struct task {
    dv_staged_file *file;
    bool is_done;
    bool ran_out_of_memory;
} task;

typedef struct staging {
    size_t count;
    task *tasks;             /* in the order of the tables */
    void **largest_first;    /* the same tasks, so that no long one starts last */
    const dv_store **stores; /* the targets of references */
    uint64_t total_size;
    unsigned threads;
    const dv_allocator *allocator;
} staging;

static bool read_file(dv_staged_file *file, dv_error *error) {
    return !file->path.size || (dv_store_read_file(&file->store, file->path.data, error) &&
                                dv_store_index(&file->store, NULL, error));
}

static bool is_large(const staging *work, const dv_staged_file *file) {
    return file->size >= SMALLEST_SHARED_FILE && file->size > work->total_size / work->threads / 2;
}

static void read_job(void *context, size_t index, const dv_allocator *allocator) {
    const staging *work = context;
    task *own = work->largest_first[index];
    if (is_large(work, own->file))
        return;
    /* Read for a copy of the table that has this thread's allocator, and no further threads. The
     * store is on the stack, where no other thread's writes share its cache lines. */
    const dv_table *table = own->file->store.table;
    dv_table copy = *table;
    copy.options.allocator = *allocator;
    copy.options.threads = 1;
    dv_staged_file file = {dv_store_make(&copy, "row"), own->file->path, own->file->size};
    dv_error error;
    own->is_done = read_file(&file, &error);
    own->ran_out_of_memory = !own->is_done && error.code == DV_ERROR_MEMORY;
    if (!own->is_done)
        dv_store_release(&file.store);
    file.store.table = table;
    file.store.arena.allocator = table->options.allocator;
    own->file->store = file.store;
}

static bool check_refs(const staging *work, const task *own, dv_error *error) {
    return dv_store_check_refs(&own->file->store, work->stores, work->count, NULL, error);
}

static void check_refs_job(void *context, size_t index, const dv_allocator *allocator) {
    (void)allocator;
    const staging *work = context;
    task *own = work->largest_first[index];
    own->is_done = check_refs(work, own, NULL);
}

static void try_on_threads(staging *work, dv_job *job) {
    if (work->threads > 1)
        dv_os_run_jobs(job, work, work->count, work->threads, work->allocator);
}

static bool run_steps(staging *work, dv_error *error) {
    task *const end = work->tasks + work->count;
    try_on_threads(work, read_job);
    for (task *own = work->tasks; own < end; own++) {
        if (own->ran_out_of_memory ? !dv_fail_memory(error)
                                   : !own->is_done && !read_file(own->file, error))
            return dv_error_in_source(error, own->file->path.data);
        own->is_done = false;
    }
    try_on_threads(work, check_refs_job);
    for (task *own = work->tasks; own < end; own++) {
        if (!own->is_done && !check_refs(work, own, error))
            return dv_error_in_source(error, own->file->path.data);
    }
    return true;
}

/* The fewest that any table allows. One lock can guard only one allocator, so tables with different
 * ones take turns. */
static unsigned shared_threads(const dv_staged_file *files, size_t count) {
    const dv_options *first = &files[0].store.table->options;
    unsigned threads = first->threads;
    for (size_t i = 1; i < count; i++) {
        const dv_options *other = &files[i].store.table->options;
        if (other->allocator.alloc != first->allocator.alloc ||
            other->allocator.free != first->allocator.free ||
            other->allocator.allocator_data != first->allocator.allocator_data)
            return 1;
        threads = other->threads < threads ? other->threads : threads;
    }
    return threads;
}

static int compare_sizes(const void *context, const void *left, const void *right) {
    (void)context;
    uint64_t left_size = ((const task *)left)->file->size;
    uint64_t right_size = ((const task *)right)->file->size;
    return (left_size < right_size) - (left_size > right_size);
}

/* False if out of memory. */
static bool plan_tasks(staging *work, dv_staged_file *files, dv_arena *scratch) {
    work->tasks = dv_arena_alloc_array(scratch, work->count, sizeof *work->tasks);
    work->largest_first = dv_arena_alloc_array(scratch, work->count, sizeof(void *));
    work->stores = dv_arena_alloc_array(scratch, work->count, sizeof(dv_store *));
    if (!work->tasks || !work->largest_first || !work->stores)
        return false;
    for (size_t i = 0; i < work->count; i++) {
        work->tasks[i] = (task){.file = &files[i]};
        work->largest_first[i] = &work->tasks[i];
        work->stores[i] = &files[i].store;
        work->total_size += files[i].size;
    }
    return dv_sort(work->largest_first, work->count, compare_sizes, NULL, scratch);
}

bool dv_stage_files(dv_staged_file *files, size_t count, dv_error *error) {
    const dv_options *options = &files[0].store.table->options;
    staging work = {
        .count = count, .threads = shared_threads(files, count), .allocator = &options->allocator};
    dv_arena scratch = dv_arena_make(options);
    scratch.max_bytes = SIZE_MAX;
    bool ok = plan_tasks(&work, files, &scratch) ? run_steps(&work, error) : dv_fail_memory(error);
    dv_arena_release(&scratch);
    return ok;
}
