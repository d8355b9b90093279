/* Measuring in a process that has done nothing else, as a game's start is. */
#ifndef BENCH_NEW_PROCESS_H
#define BENCH_NEW_PROCESS_H

#include <stddef.h>
#include <stdint.h>

typedef struct measurement {
    double seconds;
    double peak_bytes; /* how far the process's resident memory rose */
    double look_up_seconds;
    uint64_t digest; /* of what was read */
} measurement;

/* Put around the work; they fill in `seconds` and `peak_bytes`. */
measurement start_measuring(void);
void stop_measuring(measurement *running);

typedef measurement trial(const char *folder, size_t which);

/* The first thing in main. In a process that measure_each started, runs the trial and exits. */
void serve_trial(int argc, char **argv, trial *run);

/* Starts this program again for each of `count` trials in turn, several times over, and gives the
 * median of each figure. */
void measure_each(const char *folder, measurement *medians, size_t count);

#endif
