/* The files that the command has read, so that it never writes over one, and can tell when one has
 * changed. For the main thread. */
#ifndef DV_SUPPORT_INPUTS_H
#define DV_SUPPORT_INPUTS_H

#include "support/os.h"

DV_BEGIN_DECLS

typedef enum input_kind {
    INPUT_ROWS,    /* a sheet or a data file */
    INPUT_SETTINGS /* a .proto, a place where an import was looked for, or the project file */
} input_kind;

typedef struct noted_input {
    const char *path;
    input_kind kind;
    uint64_t version; /* os_stat's, from before it was read */
} noted_input;

typedef struct input_notes {
    noted_input *inputs;
    size_t count;
} input_notes;

/* Called before a file is read. It need not exist. */
void input_note(const char *path, input_kind kind);

/* All notes so far, in alloc() memory. */
input_notes inputs_noted(void);
void inputs_forget(void);

DV_END_DECLS

#endif
