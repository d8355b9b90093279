/* Threads: a few primitives for Win32 and for POSIX, then the queue of jobs built on them. */
#ifndef _WIN32
#undef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif

#include "base/memory.h"
#include "base/os.h"

enum {
    MAX_THREADS = 256,
    STACK_BYTES = 8 << 20 /* rows are read recursively, and some systems' default is 128 KiB */
};

static void work(dv_job_queue *queue);

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <process.h>
#include <windows.h>

typedef HANDLE os_thread;

/* A lock, and the means to wait for a change in what it guards. */
typedef struct monitor {
    SRWLOCK mutex;
    CONDITION_VARIABLE changed;
} monitor;

#define MUTEX_INIT SRWLOCK_INIT
#define CONDITION_INIT CONDITION_VARIABLE_INIT

static unsigned __stdcall thread_main(void *queue) {
    work(queue);
    return 0;
}

static bool start_thread(os_thread *thread, dv_job_queue *queue) {
    *thread = (HANDLE)_beginthreadex(NULL, STACK_BYTES, thread_main, queue,
                                     STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return *thread != NULL;
}

static void join_thread(os_thread thread) {
    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
}

static void lock(monitor *guard) {
    AcquireSRWLockExclusive(&guard->mutex);
}

static void unlock(monitor *guard) {
    ReleaseSRWLockExclusive(&guard->mutex);
}

static void wait_for_change(monitor *guard) {
    SleepConditionVariableSRW(&guard->changed, &guard->mutex, INFINITE, 0);
}

static void announce_change(monitor *guard) {
    WakeAllConditionVariable(&guard->changed);
}

static void destroy_monitor(monitor *guard) {
    (void)guard;
}

#else

#include <pthread.h>

typedef pthread_t os_thread;

typedef struct monitor {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
} monitor;

#define MUTEX_INIT PTHREAD_MUTEX_INITIALIZER
#define CONDITION_INIT PTHREAD_COND_INITIALIZER

static void *thread_main(void *queue) {
    work(queue);
    return NULL;
}

static bool start_thread(os_thread *thread, dv_job_queue *queue) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool started = pthread_create(thread, &attributes, thread_main, queue) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

static void join_thread(os_thread thread) {
    pthread_join(thread, NULL);
}

static void lock(monitor *guard) {
    pthread_mutex_lock(&guard->mutex);
}

static void unlock(monitor *guard) {
    pthread_mutex_unlock(&guard->mutex);
}

static void wait_for_change(monitor *guard) {
    pthread_cond_wait(&guard->changed, &guard->mutex);
}

static void announce_change(monitor *guard) {
    pthread_cond_broadcast(&guard->changed);
}

static void destroy_monitor(monitor *guard) {
    pthread_cond_destroy(&guard->changed);
    pthread_mutex_destroy(&guard->mutex);
}

#endif

struct dv_job_queue {
    dv_worker *run;
    void *context;
    const dv_allocator *allocator;
    monitor guard; /* of the allocator, and of what follows */
    size_t count;
    size_t next;
    size_t turn;
};

static void *locked_alloc(void *shared, size_t size) {
    dv_job_queue *queue = shared;
    lock(&queue->guard);
    void *memory = dv_alloc(queue->allocator, size);
    unlock(&queue->guard);
    return memory;
}

static void locked_free(void *shared, void *memory) {
    dv_job_queue *queue = shared;
    lock(&queue->guard);
    dv_free(queue->allocator, memory);
    unlock(&queue->guard);
}

static void work(dv_job_queue *queue) {
    const dv_allocator locked = {locked_alloc, locked_free, queue};
    /* A zeroed allocator is malloc, which needs no lock. */
    queue->run(queue->context, queue, queue->allocator->alloc ? &locked : queue->allocator);
}

void dv_os_run_workers(dv_worker *run, void *context, size_t count, unsigned threads,
                       const dv_allocator *allocator) {
    dv_job_queue queue = {run, context, allocator, {MUTEX_INIT, CONDITION_INIT}, count, 0, 0};
    os_thread helpers[MAX_THREADS];
    size_t started = 0;
    while (started + 1 < threads && started + 1 < count && started < MAX_THREADS &&
           start_thread(&helpers[started], &queue))
        started++;
    work(&queue);
    while (started > 0)
        join_thread(helpers[--started]);
    destroy_monitor(&queue.guard);
}

bool dv_jobs_take(dv_job_queue *queue, size_t *index) {
    lock(&queue->guard);
    bool has_job = queue->next < queue->count;
    *index = queue->next;
    queue->next += has_job;
    unlock(&queue->guard);
    return has_job;
}

void dv_jobs_cancel(dv_job_queue *queue) {
    lock(&queue->guard);
    queue->count = queue->next;
    unlock(&queue->guard);
}

void dv_jobs_begin_turn(dv_job_queue *queue, size_t index) {
    lock(&queue->guard);
    while (queue->turn != index)
        wait_for_change(&queue->guard);
    unlock(&queue->guard);
}

void dv_jobs_end_turn(dv_job_queue *queue) {
    lock(&queue->guard);
    queue->turn++;
    announce_change(&queue->guard);
    unlock(&queue->guard);
}

typedef struct job_list {
    dv_job *job;
    void *context;
} job_list;

static void run_each_job(void *context, dv_job_queue *queue, const dv_allocator *allocator) {
    const job_list *jobs = context;
    for (size_t index; dv_jobs_take(queue, &index);)
        jobs->job(jobs->context, index, allocator);
}

void dv_os_run_jobs(dv_job *job, void *context, size_t count, unsigned threads,
                    const dv_allocator *allocator) {
    dv_os_run_workers(run_each_job, &(job_list){job, context}, count, threads, allocator);
}
