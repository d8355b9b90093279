/* Writing files so that a reader never sees half of one, and a failure leaves the earlier ones. */
#ifndef DV_OUTPUT_PUBLISH_H
#define DV_OUTPUT_PUBLISH_H

#include "support/text.h"

/* Starts as {0}. */
typedef struct publication {
    struct file_change *changes;
    size_t n_changes;
    bool is_schema; /* it may replace a .proto, which the caller knows to be its own */
    size_t written; /* filled by publish */
    size_t unchanged;
    text_list removed;
} publication;

/* Plans a file. `content` must outlive the publication; NULL removes the file if it exists. */
void publication_add(publication *plan, const char *path, const dv_buffer *content);

/* Writes each file that would change beside its place, and only then renames them all. Makes the
 * folders that it needs, and follows links. Refuses to change a .proto, a sheet, or any file that
 * the command has read (support/inputs.h). False after reporting. */
bool publish(publication *plan);

/* A free name beside `path`, for a library that writes its own file; the caller removes that. Makes
 * the folder. NULL after reporting. */
const char *publish_scratch_path(const char *path);

/* Publishes one file, or prints the content if `path` is NULL or "-". `what` is for the closing
 * line. False after reporting. */
bool publish_result(const char *path, const dv_buffer *content, const char *what);

/* The same for a .proto that takes the place of an earlier one. */
bool publish_schema(const char *path, const dv_buffer *content, const char *what);

#endif
