/* From the paths that the user gave, which may be folders, to files. */
#ifndef DV_IMPORT_INPUT_FILES_H
#define DV_IMPORT_INPUT_FILES_H

#include "support/text.h"

typedef struct input_files {
    text_list sheets;
    text_list named_data; /* data files that are named directly */
    text_list found_data; /* data files within the folders */
    bool has_folder;
} input_files;

/* Searches folders at any depth in byte order, skipping hidden, # and lock files. Without
 * `takes_data`, every file that is named directly counts as a sheet. Reports a folder that holds
 * nothing to read. */
input_files find_inputs(const text_list *paths, bool takes_data);

/* The same search, for sheets that are not inputs: it is no error to find none. */
text_list list_sheets(const text_list *paths);

/* Whether both lead to one file under one name. A link with another name is another CSV sheet. */
bool is_same_input(const char *left, const char *right);

#endif
