/* The [Skip] lines: why a sheet gives no files, or no asset. Devian's builder prints the same, and
 * teams search their logs for them, so their words must not change. */
#ifndef DV_OUTPUT_SKIP_LOG_H
#define DV_OUTPUT_SKIP_LOG_H

#include "import/imported_table.h"

void log_keyless_sheet(input_sheet *sheet);

/* For a sheet whose rows were read. Logs nothing if every row has its key. */
void log_empty_keys(const imported_table *imported, bool had_errors);

#endif
