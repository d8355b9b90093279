/* The fast paths against the readers of record. */
#ifndef TESTS_FUZZ_FAST_PATHS_H
#define TESTS_FUZZ_FAST_PATHS_H

#include "fuzz.h"
#include "io/block_reader.h"

/* Requires the same rows and the same faults from both. Returns how many rows were sound. */
size_t fuzz_compare_paths(const dv_table *table, fuzz_input input, const dv_framing *framing);

#endif
