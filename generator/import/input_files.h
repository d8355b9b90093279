/* From the paths of a call, which may be folders, to files. */
#ifndef DV_IMPORT_INPUT_FILES_H
#define DV_IMPORT_INPUT_FILES_H

#include "cli/arguments.h"

typedef struct input_files {
    text_list sheets;
    text_list named_data; /* data files that the call names */
    text_list found_data; /* data files within its folders */
} input_files;

/* Walks folders at any depth in byte order, past hidden, # and lock files. Without `takes_data`,
 * every file that the call names counts as a sheet. Reports a folder that holds nothing of use. */
input_files find_inputs(const command_call *call, bool takes_data);

#endif
