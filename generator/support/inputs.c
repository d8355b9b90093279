/* The list of the files that the command has read. */
#include "support/inputs.h"

static input_notes notes;

void input_note(const char *path, input_kind kind) {
    *PUSH(notes.inputs, notes.count) =
        (noted_input){alloc_string(path), kind, os_stat(path).version};
}

input_notes inputs_noted(void) {
    return notes;
}

void inputs_forget(void) {
    notes = (input_notes){0};
}
