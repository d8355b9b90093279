/* What went wrong, and where. */
#ifndef DEVIAN_ERROR_H
#define DEVIAN_ERROR_H

#include <stddef.h>

typedef enum dv_error_code {
    DV_OK = 0,
    DV_ERROR_MEMORY,    /* the allocator returned NULL */
    DV_ERROR_IO,        /* a file or folder cannot be read */
    DV_ERROR_ARGUMENT,  /* the call itself is wrong */
    DV_ERROR_SYNTAX,    /* invalid JSON, DFF or text encoding */
    DV_ERROR_FORMAT,    /* damaged base64, asset, DVGB, row stream or protobuf */
    DV_ERROR_FIELD,     /* an unknown or repeated field, or two members of a oneof */
    DV_ERROR_VALUE,     /* a value of the wrong type, or out of its type's range */
    DV_ERROR_KEY,       /* a missing, empty or repeated row key */
    DV_ERROR_RULE,      /* required, min, max, unique or path */
    DV_ERROR_REFERENCE, /* a ref that matches no row */
    DV_ERROR_LIMIT      /* a limit of dv_options */
} dv_error_code;

/* Filled by every function that takes one; needs no initializing or freeing, and may be NULL.
 * Its texts are NUL-terminated UTF-8, shortened if they do not fit. */
typedef struct dv_error {
    dv_error_code code;
    size_t line;        /* 1-based line, or row of a stream or table; 0 if there is none */
    char path[256];     /* the field, as in rewards[2].rarity; "" if there is none */
    char reason[512];   /* the cause, without the place */
    char message[1280]; /* file, line, path and reason, ready to print */
} dv_error;

#endif
