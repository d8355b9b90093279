/* Reading the files of several tables aside, so that all can be committed or none. */
#ifndef DV_IO_STAGED_FILES_H
#define DV_IO_STAGED_FILES_H

#include "table/store.h"

typedef struct dv_staged_file {
    dv_store store;
    dv_buffer path; /* empty if the table has no file */
    uint64_t size;  /* 0 if not known */
} dv_staged_file;

/* Reads and indexes each file, and checks the references among them. `count` is at least 1. The
 * tables are spread over their threads, and the error is the one that one thread would give. */
bool dv_stage_files(dv_staged_file *files, size_t count, dv_error *error);

#endif
