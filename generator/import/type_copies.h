/* Copies of message types, to be changed: one for each original, so that recursion ends. */
#ifndef DV_IMPORT_TYPE_COPIES_H
#define DV_IMPORT_TYPE_COPIES_H

#include "support/alloc.h"

typedef struct type_copy {
    const dv_message *original;
    dv_message *copy;
} type_copy;

/* Starts as {0}. */
typedef struct type_copies {
    type_copy *types; /* in the order in which they were first asked for */
    size_t count;
} type_copies;

/* A new copy still shares the original's fields. */
static inline const dv_message *type_copy_of(type_copies *known, const dv_message *original) {
    for (size_t i = 0; i < known->count; i++)
        if (known->types[i].original == original)
            return known->types[i].copy;
    dv_message *copy = alloc(1, sizeof *copy);
    *copy = *original;
    *PUSH(known->types, known->count) = (type_copy){original, copy};
    return copy;
}

#endif
