/* Writing JSON's scalars into a growing buffer. The position is passed along by value, so that it
 * stays in a register: each function returns the next one, or NULL with the error filled. */
#ifndef DV_JSON_OUTPUT_H
#define DV_JSON_OUTPUT_H

#include "base/error.h"
#include "message/message.h"

/* The room that a caller leaves for any value of bounded length, and punctuation around it. */
#define DV_VALUE_ROOM 80U

typedef struct dv_output {
    dv_buffer *buffer; /* its size is where the row began */
    char *limit;
    dv_error *error;
} dv_output;

char *dv_output_grow(dv_output *output, const char *at, size_t room);

static inline char *dv_output_reserve(dv_output *output, char *at, size_t room) {
    return DV_LIKELY(room <= (size_t)(output->limit - at)) ? at : dv_output_grow(output, at, room);
}

/* The position after the buffer's content, with DV_VALUE_ROOM. */
char *dv_output_begin(dv_output *output, dv_buffer *buffer, dv_error *error);

/* Makes all up to `at` the buffer's content. */
void dv_output_end(dv_output *output, char *at);

/* These make their own room, and leave a few bytes for punctuation. */
char *dv_output_string(dv_output *output, char *at, const char *text, size_t size);
char *dv_output_base64(dv_output *output, char *at, const ProtobufCBinaryData *bytes);

#endif
