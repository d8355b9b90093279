/* What the row stream shares with the container around it. */
#ifndef DV_PB64_STREAM_H
#define DV_PB64_STREAM_H

#include <devian/stream.h>

/* Reads a row's length at *at, which is before `end`, and moves past it. The error has no row. */
bool dv_stream_read_length(const char **at, const char *end, size_t max_row_bytes, size_t *length,
                           dv_error *error);

#endif
