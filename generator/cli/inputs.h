/* From the paths of a call, which may be folders, to files. */
#ifndef DV_CLI_INPUTS_H
#define DV_CLI_INPUTS_H

#include "call.h"

typedef struct input_files {
    text_list sheets;
    text_list named_data; /* data files that the call names */
    text_list found_data; /* data files within its folders */
} input_files;

/* Walks folders at any depth in byte order, past hidden, # and lock files. Without `takes_data`,
 * every file that the call names counts as a sheet. Reports a folder that holds nothing of use. */
input_files find_inputs(const command_call *call, bool takes_data);

#endif
