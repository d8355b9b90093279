/* What the two sheet targets share. */
#ifndef TESTS_FUZZ_SHEETS_H
#define TESTS_FUZZ_SHEETS_H

#include "fuzz.h"

/* Opens a file's bytes, and takes each sheet through its header and cells to rows of Everything.
 * The low flag reads cells as --compat does, and the high one finds the header without a schema.
 * FUZZ_NULL, which means nothing to a cell, reads it as `devian schema` does. */
void fuzz_read_book(const char *path, const char *encoding, const char *bytes, size_t size,
                    fuzz_input input);

#endif
