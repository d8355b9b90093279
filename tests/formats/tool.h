/* A command over generated tables, for tests that are scripts:
 *
 *   TOOL load TABLE FILE FORMAT        loads a file, and prints the table
 *   TOOL folder TABLE FOLDER FORMAT    loads the tables from a folder, and prints one
 *   TOOL random TABLE COUNT FORMAT     prints seeded rows
 *   TOOL half                          prints 0.5 as the C library does in this locale
 *
 * FORMAT is json, base64 or asset. A refusal goes to standard error, with exit status 1. */
#ifndef TESTS_FORMATS_TOOL_H
#define TESTS_FORMATS_TOOL_H

#include <devian/devian.h>

/* Returns the exit status, having freed the tables. */
int run_tool(int argc, char **argv, dv_table *const *tables, size_t count);

#endif
