/* Starting the benchmark again for each measurement. It relies on Linux's /proc. */
#include "new_process.h"

#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { USUAL_ROUNDS = 9, RECLAIMED_BYTES = 256 << 20 };

static double memory_figure(const char *name) {
    char line[256];
    double kibibytes = 0;
    FILE *status = fopen("/proc/self/status", "r");
    require(status, "/proc/self/status");
    while (fgets(line, sizeof line, status)) {
        if (strncmp(line, name, strlen(name)) == 0)
            kibibytes = strtod(line + strlen(name), NULL);
    }
    fclose(status);
    return kibibytes * 1024;
}

measurement start_measuring(void) {
    double resident = memory_figure("VmRSS:");
    return (measurement){.seconds = now(), .peak_bytes = resident};
}

void stop_measuring(measurement *running) {
    running->seconds = now() - running->seconds;
    running->peak_bytes = memory_figure("VmHWM:") - running->peak_bytes;
}

void serve_trial(int argc, char **argv, trial *run) {
    if (argc != 4 || strcmp(argv[2], "--trial") != 0)
        return;
    measurement result = run(argv[1], strtoul(argv[3], NULL, 10));
    _exit(write(STDOUT_FILENO, &result, sizeof result) != sizeof result);
}

/* A virtual machine gives its free memory to its host, and whichever trial then happens to get such
 * pages takes twice as long. Using some and freeing it gives each trial the same kind. */
static void reclaim_free_memory(void) {
    char *memory =
        mmap(NULL, RECLAIMED_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(memory != MAP_FAILED, "memory");
    (void)madvise(memory, RECLAIMED_BYTES, MADV_HUGEPAGE);
    memset(memory, 1, RECLAIMED_BYTES);
    munmap(memory, RECLAIMED_BYTES);
}

static measurement measure_once(const char *folder, size_t which) {
    char number[32];
    int ends[2];
    snprintf(number, sizeof number, "%zu", which);
    require(pipe(ends) == 0, "pipe");
    if (fork() == 0) {
        dup2(ends[1], STDOUT_FILENO);
        execl("/proc/self/exe", "bench", folder, "--trial", number, (char *)NULL);
        _exit(1);
    }
    close(ends[1]);
    measurement result;
    require(read(ends[0], &result, sizeof result) == sizeof result, "a trial in a new process");
    close(ends[0]);
    wait(NULL);
    return result;
}

static int compare_figures(const void *left, const void *right) {
    double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

static double median(double *figures, size_t count) {
    qsort(figures, count, sizeof *figures, compare_figures);
    return figures[count / 2];
}

void measure_each(const char *folder, measurement *medians, size_t count) {
    size_t rounds = (size_t)rounds_to_run(USUAL_ROUNDS);
    struct {
        double seconds[MOST_ROUNDS], peak_bytes[MOST_ROUNDS], look_up_seconds[MOST_ROUNDS];
    } *all = calloc(count, sizeof *all);
    require(all, "memory");
    for (size_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < count; i++) {
            reclaim_free_memory();
            measurement once = measure_once(folder, i);
            require(round == 0 || once.digest == medians[i].digest, "each round reads the same");
            medians[i].digest = once.digest;
            all[i].seconds[round] = once.seconds;
            all[i].peak_bytes[round] = once.peak_bytes;
            all[i].look_up_seconds[round] = once.look_up_seconds;
        }
    }
    for (size_t i = 0; i < count; i++) {
        medians[i].seconds = median(all[i].seconds, rounds);
        medians[i].peak_bytes = median(all[i].peak_bytes, rounds);
        medians[i].look_up_seconds = median(all[i].look_up_seconds, rounds);
    }
    free(all);
}
